!> Joins the formulas of modules heat and heat_2d to the engine. Module implicit_heat_2d does that
!> for the two methods that solve a five-point system.
module heat_steppers
  use Global, only: dbl
  ! allow(use-all)
  use heat
  use heat_2d, only: ftcs_2d => ftcs, adi_first_right_side, adi_second_right_side, &
                     factored_first_right_side, factored_second_right_side
  use domains, only: domain, left, right, bottom, wrap_ghost
  use patches, only: patch
  use boundaries, only: fill_ghosts
  use steppers, only: stepper, whole_grid
  use plane_updates, only: plane_update, update_by, cross
  use implicit_lines, only: implicit_system
  implicit none
  private
  public :: heat_method

  type, extends(stepper) :: diffusion_method
    procedure(step), pointer :: stages => null()
    real(dbl) :: rates(2) = 0
    real(dbl) :: theta = 0  !< the share of the diffusion that is taken at level n+1
    type(plane_update) :: update = plane_update()
    type(implicit_system) :: systems(2) = implicit_system()
  contains
    procedure :: prepare
    procedure :: step
  end type diffusion_method

contains

  !> The method of that name, for rates = alpha/dx**2, and alpha/dy**2 in 2D.
  subroutine heat_method(name, rates, method)
    character(len=*), intent(in) :: name
    real(dbl), intent(in) :: rates(:)
    class(stepper), allocatable, intent(out) :: method
    type(diffusion_method) :: new

    select case (name)
    case ("ftcs")
      new = diffusion_method(stages=explicit_step, source_levels=1)
      if (size(rates) == 1) new%formula => ftcs
    case ("btcs")
      new = diffusion_method(stages=theta_step, theta=1.0_dbl, reach=whole_grid)
    case ("crank-nicolson")
      new = diffusion_method(stages=theta_step, theta=0.5_dbl, reach=whole_grid)
    case ("adi")
      new = diffusion_method(stages=peaceman_rachford, theta=0.5_dbl, reach=whole_grid, work=1)
    case default
      return
    end select
    new%rate = rates(1)
    new%rates(1:size(rates)) = rates
    allocate (method, source=new)
  end subroutine heat_method

  subroutine explicit_step(self, p)
    class(diffusion_method), intent(in) :: self
    type(patch), intent(inout) :: p

    if (size(p%sides) == 2) then
      call ftcs(p%nx, self%rate*p%dt, p%q0(0:, 1, 1), p%q(0:, 1, 1))
    else
      call self%update%apply(p)
    end if
    call p%add_source(p%q, [1, p%first], [p%nx, p%last], p%dt, when=0.0_dbl)
  end subroutine explicit_step

  !> BTCS and Crank-Nicolson: in 1D, or factored in 2D.
  subroutine theta_step(self, p)
    class(diffusion_method), intent(in) :: self
    type(patch), intent(inout) :: p
    real(dbl), allocatable :: kept(:, :, :)
    real(dbl) :: r(2)

    r = self%rates*p%dt
    if (size(p%sides) == 2) then
      call implicit_right_side(p%nx, self%theta, r(1), p%q0(0:, 1, 1), p%q(1:, 1, 1))
      call p%add_source(p%q, [1, 1], [p%nx, 1], p%dt, when=self%theta)
      call self%systems(1)%solve(p, when=1.0_dbl)
      return
    end if
    associate (q0 => p%q0(0:, 0:, 1), d => p%q(1:p%nx, 1:p%ny, 1))
      call factored_first_right_side(p%nx, p%ny, self%theta, r(1), r(2), q0, d)
      call p%add_source(p%q, [1, 1], [p%nx, p%ny], p%dt, when=self%theta)
      call give_values_for_half(p, 1.0_dbl, self%theta*r(2), kept)
      call self%systems(1)%solve(p, when=1.0_dbl)
      call restore_values(p, kept)
      call factored_second_right_side(p%nx, p%ny, self%theta, r(2), q0, d)
      call self%systems(2)%solve(p, when=1.0_dbl)
    end associate
  end subroutine theta_step

  subroutine peaceman_rachford(self, p)
    class(diffusion_method), intent(in) :: self
    type(patch), intent(inout) :: p
    real(dbl), pointer, contiguous :: half(:, :, :)
    real(dbl), allocatable :: kept(:, :, :)

    call give_values_for_half(p, 0.5_dbl, self%rates(2)*p%dt/4, kept)
    call adi_first_right_side(p%nx, p%ny, self%rates(2)*p%dt, p%q0(0:, 0:, 1), &
                              p%q(1:p%nx, 1:p%ny, 1))
    call p%add_source(p%q, [1, p%first], [p%nx, p%last], p%dt/2, when=0.5_dbl)
    call self%systems(1)%solve(p, when=0.5_dbl)

    half => p%q
    p%q => p%work
    p%work => half
    call fill_ghosts(p%sides, half, 1, when=0.5_dbl)
    call restore_values(p, kept)
    call adi_second_right_side(p%nx, p%ny, self%rates(1)*p%dt, half(0:, 0:, 1), &
                               p%q(1:p%nx, 1:p%ny, 1))
    call p%add_source(p%q, [1, p%first], [p%nx, p%last], p%dt/2, when=0.5_dbl)
    call self%systems(2)%solve(p, when=1.0_dbl)
  end subroutine peaceman_rachford

  !> `half` is not the solution at any time, so it has boundary values of its own on the left and
  !> right: those at `when` in the step, less `weight` times the second difference of their change.
  pure subroutine give_values_for_half(p, when, weight, kept)
    type(patch), intent(inout) :: p
    real(dbl), intent(in) :: when, weight
    real(dbl), allocatable, intent(out) :: kept(:, :, :)
    integer :: k, j, i

    allocate (kept(0:p%ny+1, 0:1, left:right))
    do k = left, right
      kept(:, :, k) = p%sides(k)%now(0:p%ny+1, 1, :)
      do j = 1, p%ny
        i = merge(j, max(2, min(j, p%ny - 1)), p%sides(bottom)%ghost_rule(1) == wrap_ghost)
        associate (change => kept(i-1:i+1, 1, k) - kept(i-1:i+1, 0, k))
          p%sides(k)%now(j, 1, :) = (1 - when)*kept(j, 0, k) + when*kept(j, 1, k) &
                                    - weight*(change(1) - 2*change(2) + change(3))
        end associate
      end do
    end do
  end subroutine give_values_for_half

  pure subroutine restore_values(p, kept)
    type(patch), intent(inout) :: p
    real(dbl), intent(in) :: kept(:, :, :)
    integer :: k

    do k = left, right
      p%sides(k)%now(0:p%ny+1, 1, :) = kept(:, :, k)
    end do
  end subroutine restore_values

  subroutine prepare(self, grid, dt)
    class(diffusion_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt
    real(dbl) :: r(2), unit
    integer :: axis

    self%dt = dt
    if (associated(grid%source)) nullify (self%formula)
    if (self%reach /= whole_grid) then
      ! Rounded to the precision of their sum, the weights add up to exactly 1, and no heat drifts.
      r = self%rates*dt
      unit = spacing(1 + 2*r(1) + 2*r(2))/2
      if (size(grid%sides) == 4) self%update = update_by(ftcs_2d, unit*anint(r/unit), cross)
      return
    end if
    do axis = 1, size(grid%sides)/2
      call self%systems(axis)%assemble(grid, axis, dt, &
                                       implicit_row(self%theta, self%rates(axis)*dt), self%singular)
      if (self%singular) return
    end do
  end subroutine prepare

  subroutine step(self, p)
    class(diffusion_method), intent(in) :: self
    type(patch), intent(inout) :: p

    call self%stages(p)
  end subroutine step
end module heat_steppers
