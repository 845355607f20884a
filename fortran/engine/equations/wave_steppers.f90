!> Joins the formulas of module wave to the engine.
module wave_steppers
  use Global, only: dbl
  ! allow(use-all)
  use wave
  use domains, only: domain
  use patches, only: patch
  use steppers, only: stepper
  use plane_updates, only: plane_update, update_by, leaping_cross
  use wave_system_steppers, only: wave_system_method
  implicit none
  private
  public :: wave_method

  type, extends(stepper) :: leapfrog_method
    real(dbl) :: rates(2) = 0
    logical :: is_start = .false.
    type(plane_update) :: update
  contains
    procedure :: prepare
    procedure :: step
  end type leapfrog_method

contains

  !> The method of that name, for rates = v/dx, and v/dy in 2D.
  subroutine wave_method(name, rates, method)
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: rates(:)
    class(stepper), allocatable, intent(out) :: method
    type(leapfrog_method) :: new

    select case (name)
    case ("leapfrog")
      if (size(rates) == 1) new%formula => leapfrog
    case ("leapfrog-start")
      new%is_start = .true.
    case default
      call wave_system_method(name, rates, method)
      return
    end select
    new%rate = rates(1)
    new%rates(1:size(rates)) = rates
    allocate (method, source=new)
  end subroutine wave_method

  subroutine prepare(self, grid, dt)
    class(leapfrog_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt

    call self%stepper%prepare(grid, dt)
    if (size(grid%sides) == 4) self%update = update_by(leapfrog_2d, self%rates*dt, leaping_cross)
  end subroutine prepare

  subroutine step(self, p)
    class(leapfrog_method), intent(in) :: self
    type(patch), intent(inout) :: p
    real(dbl) :: c(2)

    c = self%rates*p%dt
    if (size(p%sides) == 2 .and. self%is_start) then
      call first_step(p%nx, c(1), p%dt, p%q0(0:, 1, 1), p%q(0:, 1, 1))
    else if (size(p%sides) == 2) then
      call leapfrog(p%nx, c(1), p%q0(0:, 1, 1), p%q(0:, 1, 1))
    else if (self%is_start) then
      call first_step_2d(p%nx, p%last - p%first + 1, c(1), c(2), p%dt, p%q0(0:, p%first-1:, 1), &
                         p%q(0:, p%first-1:, 1))
    else
      call self%update%apply(p)
    end if
  end subroutine step
end module wave_steppers
