!> What the methods for shallow water share in the engine: the waves, friction and a channel's ends.
!> A state's components are (h, hu, z), or (h, x momentum, y momentum, z) in 2D. If there is
!> friction, Manning's n comes after them. A level bed without friction is left out.
module shallow_water_steppers
  use Global, only: dbl
  use shallow_water, only: fastest_waves, all_slower
  use channel_ends, only: is_smooth, admit_discharge, impose_depth, let_nothing_in
  use friction, only: backward_friction, trapezoidal_friction, fall_outside
  use domains, only: left, right, linear_ghost
  use extremes, only: largest_size, positive_range
  use spans, only: span, span_method, waves
  implicit none
  private

  !> What an end gives, beside the rules of module domains. A wall gives a discharge of zero.
  integer, parameter, public :: gives_discharge = 1, gives_depth = 2, gives_nothing = 3

  type, extends(waves), public :: water
    real(dbl) :: g = 0  !< gravity [m/s**2]
    integer :: dimensions = 1
    real(dbl) :: spacing(2) = 1  !< dx and dy [m]
    real(dbl) :: dry = 0  !< water no deeper than this does not move [m]
    logical :: must_be_wet = .false.
    logical :: flat = .false.  !< the bed is known to be level
  contains
    procedure :: rates
  end type water

  !> A span's arrays, by the names that they have in the formulas. In 1D hv is zero.
  type, public :: channel
    real(dbl), pointer, contiguous :: h0(:), hu0(:), hv0(:), h(:), hu(:), hv(:)
    real(dbl), pointer, contiguous :: z(:), manning(:), zero(:)
  end type channel

  !> A method along one axis.
  type, extends(span_method), abstract, public :: water_method
    real(dbl) :: g = 0, dry = 0
    logical :: flat = .false., rough = .false.
    integer :: along = 2, across = 0  !< the components that hu and hv are; 0 if there is no hv
    integer :: ends(left:right) = 0
    integer :: order = 1  !< in time, which its friction must match
  contains
    procedure(update), deferred :: update
    procedure :: step
    procedure, non_overridable :: set_axis, is_closed, guard_ghosts, slow_step
  end type water_method

  abstract interface
    !> Updates h, hu and hv, with r = dt/dx. No water may pass a closed end.
    subroutine update(self, p, c, r)
      import :: dbl, span, channel, water_method
      implicit none
      class(water_method), intent(in) :: self
      type(span), intent(in) :: p
      type(channel), intent(in) :: c
      real(dbl), intent(in) :: r
    end subroutine update
  end interface

contains

  pure function rates(self, n, components, q, lo, hi, harmless)
    class(water), intent(in) :: self
    integer, intent(in) :: n, components, lo, hi
    real(dbl), intent(in) :: q(n, components), harmless(2)
    real(dbl) :: rates(2), along_x, along_y, shallowest, speeds(2)
    logical :: finite

    rates = 0
    associate (h => q(lo:hi, 1), hu => q(lo:hi, 2), hv => q(lo:hi, self%dimensions+1))
      if (all(harmless > 0)) then
        speeds = min(harmless*self%spacing, sqrt(huge(speeds)))
        if (are_all_slow(size(h), self%dimensions, self%g, h, hu, hv, speeds)) return
        if (all_slower(size(h), self%g, h, hu, hv, speeds(1), speeds(self%dimensions))) return
      end if
      call fastest_waves(size(h), self%g, self%dry, h, hu, hv, along_x, along_y, shallowest, finite)
    end associate
    rates = [along_x, merge(along_y, 0.0_dbl, self%dimensions == 2)]/self%spacing
    if (.not. finite .or. (self%must_be_wet .and. shallowest <= 0)) rates = huge(rates)
  end function rates

  !> Whether the waves would be slower than these even if all the extremes met at one node.
  pure logical function are_all_slow(n, dimensions, g, h, hu, hv, speeds)
    integer, intent(in) :: n, dimensions
    real(dbl), intent(in) :: g, h(n), hu(n), hv(n), speeds(2)
    real(dbl) :: depths(2), most(2)

    depths = positive_range(n, h)
    are_all_slow = depths(1) > 0 .and. depths(2) < huge(g)
    if (.not. are_all_slow) return
    most = min((speeds - sqrt(g*depths(2)))*depths(1), huge(g))
    are_all_slow = largest_size(n, hu) < most(1)
    if (dimensions == 1 .or. .not. are_all_slow) return
    are_all_slow = largest_size(n, hv) < most(2)
  end function are_all_slow

  pure subroutine set_axis(self, law, axis, ends, components)
    class(water_method), intent(inout) :: self
    type(water), intent(in) :: law
    integer, intent(in) :: axis, ends(:)  !< what each side of the grid gives
    integer, intent(in) :: components  !< of a state

    self%g = law%g
    self%dry = law%dry
    self%flat = law%flat
    self%rate = 1/law%spacing(axis)
    self%along = 1 + axis
    self%across = merge(4 - axis, 0, law%dimensions == 2)
    self%ends = ends(2*axis-1:2*axis)
    self%fields = 1 + law%dimensions
    self%rough = components > self%fields + 1
    self%grounds = merge(2, merge(0, 1, self%flat), self%rough)
    self%narrow = self%narrow .or. self%rough
    self%work = self%work + merge(2, 1, law%dimensions == 1)  ! zeros, and in 1D the new hv
  end subroutine set_axis

  subroutine step(self, p)
    class(water_method), intent(in) :: self
    type(span), intent(in) :: p
    type(channel) :: c
    integer :: e

    c%zero(lbound(p%work, 1):) => p%work(:, self%work)
    c%h0(lbound(p%q0, 1):) => p%q0(:, 1)
    c%hu0(lbound(p%q0, 1):) => p%q0(:, self%along)
    c%h(lbound(p%q, 1):) => p%q(:, 1)
    c%hu(lbound(p%q, 1):) => p%q(:, self%along)
    if (self%across > 0) then
      c%hv0(lbound(p%q0, 1):) => p%q0(:, self%across)
      c%hv(lbound(p%q, 1):) => p%q(:, self%across)
    else
      c%hv0 => c%zero
      c%hv(lbound(p%work, 1):) => p%work(:, self%work-1)
    end if
    c%z => c%zero
    if (.not. self%flat) c%z(lbound(p%ground, 1):) => p%ground(:, 1)
    if (self%rough) c%manning(lbound(p%ground, 1):) => p%ground(:, 2)

    do e = left, right
      if (.not. p%bounded(e)) cycle
      call self%guard_ghosts(p, e, p%q0, size(p%q0, 2))
      if (self%rough .and. self%ends(e) == gives_nothing) call continue_bed(self, p, c, e)
    end do
    call self%update(p, c, self%rate*p%dt)
    do e = left, right
      if (p%bounded(e) .and. self%ends(e) > 0) call finish_end(self, p, c, e)
    end do
  end subroutine step

  !> The friction of the whole step.
  subroutine slow_step(self, p, c)
    class(water_method), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c

    if (self%order == 1) then
      call backward_friction(p%n, p%dt, self%g, self%dry, c%manning(1:), c%h(1:), c%hu(1:), &
                             c%hv(1:))
    else
      call trapezoidal_friction(p%n, p%dt, self%g, self%dry, c%manning(1:), c%h0(1:), c%hu0(1:), &
                                c%hv0(1:), c%h(1:), c%hu(1:), c%hv(1:))
    end if
  end subroutine slow_step

  !> Lays the bed under the ghost nodes of open end e.
  subroutine continue_bed(self, p, c, e)
    class(water_method), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    integer, intent(in) :: e
    real(dbl) :: fall
    integer :: i, k, inward

    if (self%flat) return
    inward = p%inward(e)
    do i = p%end_node(e, 1), p%end_node(e, p%s)
      fall = fall_outside(1/self%rate, self%dry, c%manning(i), c%h0(i), -sign(1, inward)*c%hu0(i), &
                          c%hv0(i), c%z(i+inward) - c%z(i))
      do k = 1, self%reach
        c%z(i-k*inward) = c%z(i) - k*fall
      end do
    end do
  end subroutine continue_bed

  !> Whether only a given discharge passes end e. Its node then stands for half a cell.
  pure logical function is_closed(self, p, e)
    class(water_method), intent(in) :: self
    type(span), intent(in) :: p
    integer, intent(in) :: e

    is_closed = p%bounded(e) .and. self%ends(e) == gives_discharge
  end function is_closed

  !> Where the ghost nodes of end e cannot lie on a straight line, they copy the end node instead.
  subroutine guard_ghosts(self, p, e, level, components)
    class(water_method), intent(in) :: self
    type(span), intent(in) :: p
    integer, intent(in) :: e, components
    real(dbl), intent(in), pointer, contiguous :: level(:, :)
    integer :: i, k, c, inward

    if (p%sides(e)%ghost_rule(1) /= linear_ghost) return
    inward = p%inward(e)
    do i = p%end_node(e, 1), p%end_node(e, p%s)
      if (is_smooth(level(i, 1), level(i+inward, 1), level(i+2*inward, 1))) cycle
      do c = 1, components
        do k = 1, self%reach
          level(i-k*inward, c) = level(i, c)
        end do
      end do
    end do
  end subroutine guard_ghosts

  !> Lets what end e gives act on its nodes, once the scheme has updated them.
  subroutine finish_end(self, p, c, e)
    class(water_method), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    integer, intent(in) :: e
    real(dbl) :: outward, hu
    integer :: line, i

    outward = merge(-1, 1, e == left)
    do line = 1, p%s
      i = p%end_node(e, line)
      hu = outward*c%hu(i)
      select case (self%ends(e))
      case (gives_discharge)
        call admit_discharge(self%rate*p%dt, self%g, self%dry, &
                             outward*p%given(line, self%along, 0, e), &
                             outward*p%given(line, self%along, 1, e), c%h0(i), outward*c%hu0(i), &
                             c%h(i), hu, c%hv(i))
      case (gives_depth)
        call impose_depth(self%g, self%dry, p%given(line, 1, 1, e), c%h(i), hu, c%hv(i))
      case default
        call let_nothing_in(self%g, self%dry, c%h0(i), outward*c%hu0(i), c%h(i), hu, c%hv(i))
      end select
      c%hu(i) = outward*hu
    end do
  end subroutine finish_end
end module shallow_water_steppers
