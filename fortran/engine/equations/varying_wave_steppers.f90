!> Joins the formulas of module wave_varying to the engine: leapfrog with a speed that varies, with
!> damping or with a source.
module varying_wave_steppers
  use Global, only: dbl
  use wave, only: uniform_leapfrog => leapfrog, uniform_leapfrog_2d => leapfrog_2d
  use wave_varying, only: leapfrog, leapfrog_2d, damp_before, damp_after
  use domains, only: domain, sommerfeld_end
  use patches, only: patch
  use boundaries, only: end_value
  use steppers, only: stepper
  use plane_updates, only: plane_update, update_by, leaping_cross
  use media, only: medium, medium_of
  implicit none
  private
  public :: varying_wave_method

  type, extends(stepper) :: leapfrog_method
    type(medium) :: medium
    logical :: is_start = .false.
    type(plane_update) :: uniform  !< for one speed in 2D
  contains
    procedure :: prepare
    procedure :: step
  end type leapfrog_method

contains

  !> The method of that name, for the table of module media.
  subroutine varying_wave_method(name, table, method)
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: table(:, :)
    class(stepper), allocatable, intent(out) :: method
    type(leapfrog_method), allocatable :: new

    if (name /= "leapfrog" .and. name /= "leapfrog-start") return
    allocate (new)
    new%medium = medium_of(table)
    new%is_start = name == "leapfrog-start"
    call move_alloc(new, method)
  end subroutine varying_wave_method

  subroutine prepare(self, grid, dt)
    class(leapfrog_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt

    self%dt = dt
    call self%medium%lay_on(grid)
    if (self%medium%axes == 1 .or. self%medium%k_array(1) > 0) return
    self%uniform = update_by(uniform_leapfrog_2d, sqrt(self%medium%k)*dt, leaping_cross)
  end subroutine prepare

  subroutine step(self, p)
    class(leapfrog_method), intent(in) :: self
    type(patch), intent(inout) :: p

    associate (q => p%q(1:p%nx, p%first:p%last, 1))
      if (self%is_start) q = -2*p%dt*q
      call damp(damp_before, self%medium, p)
      call leap(self%medium, self%uniform, p)
      call self%medium%add_side_flux(p, p%dt**2)
      call p%add_source(p%q, [1, p%first], [p%nx, p%last], p%dt**2, when=0.0_dbl)
      if (self%is_start) then
        q = q/2
      else
        call damp(damp_after, self%medium, p)
      end if
    end associate
    if (self%medium%k_array(1) > 0) call let_out(self%medium, p)
  end subroutine step

  subroutine damp(formula, through, p)
    procedure(damp_before) :: formula
    type(medium), intent(in) :: through
    type(patch), intent(inout) :: p
    real(dbl) :: factor(1)
    integer :: j

    associate (array => through%second_array(1), b => through%second(1:1))
      if (array == 0 .and. b(1) <= 0) return
      factor = 1
      call formula(1, p%dt, b, factor)  ! all that a uniform damping does
      do j = p%first, p%last
        if (array == 0) then
          call scale_row(p%nx, factor(1), p%q(1:, j, 1))
        else
          call formula(p%nx, p%dt, p%material(1:, j, array), p%q(1:, j, 1))
        end if
      end do
    end associate
  end subroutine damp

  pure subroutine scale_row(m, factor, q)
    integer, intent(in) :: m
    real(dbl), intent(in) :: factor
    real(dbl), intent(inout) :: q(m)

    q = factor*q
  end subroutine scale_row

  subroutine leap(through, uniform, p)
    type(medium), intent(in) :: through
    type(plane_update), intent(in) :: uniform
    type(patch), intent(inout) :: p
    real(dbl) :: c(2)
    integer :: rows, j

    c = sqrt(through%k)*p%dt
    rows = p%last - p%first + 1
    j = p%first - 1
    associate (array => through%k_array)
      if (through%axes == 1 .and. array(1) == 0) then
        call uniform_leapfrog(p%nx, c(1), p%q0(0:, 1, 1), p%q(0:, 1, 1))
      else if (through%axes == 1) then
        call leapfrog(p%nx, p%dt, p%material(0:, 1, array(1)), p%q0(0:, 1, 1), p%q(0:, 1, 1))
      else if (array(1) == 0) then
        call uniform%apply(p)
      else
        call leapfrog_2d(p%nx, rows, p%dt, p%material(0:, j:, array(1)), &
                         p%material(0:, j:, array(2)), p%q0(0:, j:, 1), p%q(0:, j:, 1))
      end if
    end associate
  end subroutine leap

  !> Sommerfeld's rule at each end node's own speed. Such a side comes as a mirror with a rate, and
  !> stays a mirror where the speed is zero.
  subroutine let_out(through, p)
    type(medium), intent(in) :: through
    type(patch), intent(inout) :: p
    real(dbl) :: cfl
    integer :: s, i, j, step_in(2)

    do s = 1, size(p%sides)
      associate (side => p%sides(s))
        if (.not. side%bounded .or. side%rate <= 0) cycle
        step_in = 0
        step_in((s+1)/2) = sign(1, side%inward)
        do j = side%lo(2), side%hi(2)
          do i = side%lo(1), side%hi(1)
            cfl = sqrt(through%at_side(p, s, [i, j]))*p%dt
            if (cfl <= 0) cycle
            p%q(i, j, 1) = end_value(sommerfeld_end, p%q(i+step_in(1), j+step_in(2), 1), 0.0_dbl, &
                                     p%q0(i, j, 1), p%q0(i+step_in(1), j+step_in(2), 1), 0.0_dbl, &
                                     cfl)
          end do
        end do
      end associate
    end do
  end subroutine let_out
end module varying_wave_steppers
