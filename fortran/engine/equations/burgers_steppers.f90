!> Joins the formulas of module burgers to the engine.
module burgers_steppers
  use Global, only: dbl
  ! allow(use-all)
  use burgers
  use limiters, only: limited_slopes
  use extremes, only: largest_size
  use line_loops, only: line_formula
  use steppers, only: stepper
  use spans, only: span, span_method, waves
  implicit none
  private
  public :: burgers_method, burgers_stepper

  type, extends(span_method) :: plain_method
    procedure(line_formula), pointer, nopass :: formula => null()
  contains
    procedure :: step => plain_step
  end type plain_method

  type, extends(span_method) :: muscl_method
    integer :: limiter = 0
  contains
    procedure :: step => muscl_step
  end type muscl_method

  type, extends(waves), public :: burgers_waves
    real(dbl) :: dx
  contains
    procedure :: rates
  end type burgers_waves

contains

  !> The method of that name. An unknown name leaves `method` unallocated.
  subroutine burgers_method(name, dx, limiter, method)
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: dx
    integer, intent(in) :: limiter
    class(span_method), allocatable, intent(out) :: method
    type(plain_method) :: plain
    type(stepper) :: named

    named = burgers_stepper(name)
    plain%formula => named%formula
    plain%rate = 1/dx
    plain%monotone = name == "lax-friedrichs" .or. name == "godunov" &
                     .or. name == "upwind-nonconservative"
    if (associated(plain%formula)) then
      allocate (method, source=plain)
    else if (name == "muscl") then
      allocate (method, source=muscl_method(reach=2, work=2, longest=1024, rate=1/dx, &
                                            limiter=limiter))
    end if
  end subroutine burgers_method

  !> For a spacing of 1. It has no formula unless the method of that name is just one.
  function burgers_stepper(name) result(plain)
    character(len=*), intent(in) :: name
    type(stepper) :: plain

    plain%rate = 1
    select case (name)
    case ("lax-friedrichs")
      plain%formula => lax_friedrichs
    case ("lax-wendroff")
      plain%formula => lax_wendroff
    case ("maccormack")
      plain%formula => maccormack
    case ("godunov")
      plain%formula => godunov
    case ("upwind-nonconservative")
      plain%formula => upwind_nonconservative
    case default
      plain%formula => null()
    end select
  end function burgers_stepper

  subroutine plain_step(self, p)
    class(plain_method), intent(in) :: self
    type(span), intent(in) :: p

    call self%formula(p%n, self%rate*p%dt, p%q0(0:, 1), p%q(0:, 1))
  end subroutine plain_step

  subroutine muscl_step(self, p)
    class(muscl_method), intent(in) :: self
    type(span), intent(in) :: p

    call limited_slopes(self%limiter, p%n + 2, p%q0(-1:, 1), p%q0(0:, 1), p%q0(1:, 1), &
                        p%work(0:, 1))
    call muscl(p%n, self%rate*p%dt, p%q0(-1:, 1), p%work(0:, 1), p%work(0:, 2), p%q(0:, 1))
  end subroutine muscl_step

  !> The wave speed is u.
  pure function rates(self, n, components, q, lo, hi, harmless)
    class(burgers_waves), intent(in) :: self
    integer, intent(in) :: n, components, lo, hi
    real(dbl), intent(in) :: q(n, components), harmless(2)
    real(dbl) :: rates(2), fastest

    fastest = largest_size(hi - lo + 1, q(lo:hi, 1))
    rates = huge(fastest)
    if (fastest < huge(fastest)) rates = [fastest/self%dx, 0.0_dbl]
    if (all(rates < min(harmless, huge(fastest)))) rates = 0
  end function rates
end module burgers_steppers
