!> Joins the formulas of module advection_2d to the engine.
module advection_2d_steppers
  use Global, only: dbl
  ! allow(use-all)
  use advection_2d
  use domains, only: domain, open_ghost
  use patches, only: patch
  use steppers, only: stepper
  use plane_updates, only: plane_update, plane_formula, update_by, apply_formula, as_written, box
  implicit none
  private
  public :: advection_2d_method

  type, extends(stepper) :: unsplit_method
    procedure(plane_formula), pointer, nopass :: scheme => null()
    integer :: pattern = as_written
    type(plane_update) :: update
    real(dbl) :: rates(2) = 0
    logical :: upwind_sides = .false.  !< the scheme is unstable on an open side, so upwind serves
  contains
    procedure :: prepare
    procedure :: step
  end type unsplit_method

contains

  !> The method of that name, for rates = (v/dx, w/dy).
  subroutine advection_2d_method(name, rates, method)
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: rates(2)
    class(stepper), allocatable, intent(out) :: method
    type(unsplit_method) :: new

    select case (name)
    case ("ftcs")
      new%scheme => ftcs
    case ("upwind")
      new%scheme => upwind
    case ("lax-friedrichs")
      new%scheme => lax_friedrichs
    case ("leapfrog")
      new%scheme => leapfrog
      new%upwind_sides = .true.
    case ("lax-wendroff")
      new%scheme => lax_wendroff
      new%pattern = box
    case default
      return
    end select
    new%rates = rates
    allocate (method, source=new)
  end subroutine advection_2d_method

  subroutine prepare(self, grid, dt)
    class(unsplit_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt

    call self%stepper%prepare(grid, dt)
    self%update = update_by(self%scheme, self%rates*dt, self%pattern)
  end subroutine prepare

  subroutine step(self, p)
    class(unsplit_method), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: k

    call self%update%apply(p)
    if (.not. self%upwind_sides) return
    do k = 1, size(p%sides)
      associate (s => p%sides(k))
        if (.not. s%bounded .or. s%ghost_rule(1) /= open_ghost) cycle
        call apply_formula(upwind, self%update%numbers, p, s%lo, s%hi)
      end associate
    end do
  end subroutine step
end module advection_2d_steppers
