!> Joins the formulas of modules shallow_water_faces and shallow_water_cells to the engine, as the
!> methods hll and muscl. Face i lies between node i and the next. An array from 1 holds the nodes
!> of a span; those from w and e hold their neighbours, and that from ww the nodes before w's.
!>
!> On a level bed the depth serves as the surface level, and there are no steps and no weirs.
!>
!> A stage within the scratch arrays may run on past its last point, to `whole_vectors`, which is
!> quicker than to take the last few one by one.
module upwind_water_steppers
  use Global, only: dbl
  use limiters, only: limited_slopes, level_weirs
  use shallow_water_faces, only: primitives, half_step, bed_steps, wave_speeds, hll, carry
  use shallow_water_cells, only: overdrawn, affordable, ration, speed_limits, level_speed_limits, &
                                 update_cells, update_across, limit_speed
  use friction, only: slow_faces
  use domains, only: left, right
  use spans, only: span, whole_vectors
  use shallow_water_steppers, only: water_method, channel
  implicit none
  private
  public :: upwind_method

  ! The scratch arrays of the cells come in four groups. Each holds the depth h, the surface level
  ! eta = h + z, and the velocities u and v, at these offsets.
  integer, parameter :: at_node = 1, slope = 5, at_west = 9, at_east = 13
  integer, parameter :: depth = 0, level = 1, along = 2, across = 3
  ! Those of the faces take over arrays that are done with, to stay in the cache. `push`, `above`
  ! and `speed` are pairs, for the two sides of a face.
  integer, parameter :: mass = 5, push = 6, fastest = 8, above = 17, speed = 19, momentum = 21
  integer, parameter :: share = 19, carried = 19, allowed = 20, unlimited = 17

  type, extends(water_method) :: upwind
    integer :: limiter = 0  !< none for hll
  contains
    procedure :: update
  end type upwind

contains

  !> The method of that name. An unknown name leaves `method` unallocated.
  subroutine upwind_method(name, limiter, method)
    character(len=*), intent(in) :: name
    integer, intent(in) :: limiter
    class(water_method), allocatable, intent(out) :: method
    type(upwind) :: new

    select case (name)
    case ("hll")
      new%reach = 2
    case ("muscl")
      new%reach = 3
      new%order = 2
      new%limiter = limiter
    case default
      return
    end select
    new%work = momentum
    new%longest = 512
    new%narrow = .true.
    allocate (method, source=new)
  end subroutine upwind_method

  subroutine update(self, p, c, r)
    class(upwind), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    real(dbl), intent(in) :: r
    real(dbl), pointer, contiguous :: a(:, :), push_w(:), push_e(:)
    integer :: n, s, ww, w, e, first, west, east, surface, limit

    a => p%work
    n = p%n
    s = p%s
    ww = 1 - 2*s
    w = 1 - s
    e = 1 + s
    first = 1 - self%reach*s
    west = merge(at_west, at_node, self%limiter > 0)
    east = merge(at_east, at_node, self%limiter > 0)
    surface = merge(depth, level, self%flat)
    call primitives(n + 2*self%reach*s, self%dry, c%h0(first:), c%hu0(first:), c%hv0(first:), &
                    c%z(first:), a(first:, at_node+depth), a(first:, at_node+level), &
                    a(first:, at_node+along), a(first:, at_node+across))
    if (self%limiter > 0) call reconstruct(self, p, c, r)
    call find_fluxes(whole_vectors(n + 3*s))
    call close_ends(mass)
    if (overdrawn(n + 2*s, r, a(w:, at_node+depth), a(ww:, mass), a(w:, mass))) then
      call affordable(n + 2*s, r, a(w:, at_node+depth), a(ww:, mass), a(w:, mass), a(w:, share))
      if (p%bounded(left)) a(w:0, share) = 1  ! the water out there never runs out
      if (p%bounded(right)) a(n+1:n+s, share) = 1
      call ration(n + s, a(w:, share), a(1:, share), a(w:, mass))
      call close_ends(mass)
    end if

    if (self%flat) then
      call level_speed_limits(n, a(w:, at_node+along), a(e:, at_node+along), a(w:, fastest), &
                              a(1:, fastest), a(1:, allowed))
    else
      call speed_limits(n, self%g, c%z(w:), c%z(1:), c%z(e:), a(w:, at_node+along), &
                        a(e:, at_node+along), a(w:, fastest), a(1:, fastest), a(1:, allowed))
    end if
    ! A long step down a slope gains far more speed than friction leaves, so the limit must wait.
    limit = merge(unlimited, allowed, self%rough)
    if (self%rough) a(1:n, unlimited) = huge(r)
    call update_cells(n, r, self%g, self%dry, c%h0(1:), c%hu0(1:), a(w:, mass), a(1:, mass), &
                      a(w:, momentum), a(1:, momentum), push_w, push_e, &
                      a(1:, west+depth), a(1:, west+surface), &
                      a(1:, east+depth), a(1:, east+surface), a(1:, limit), c%h(1:), c%hu(1:))
    if (self%across > 0) then
      call carry(whole_vectors(n + s), a(w:, mass), a(w:, east+across), a(1:, west+across), &
                 a(w:, carried))
      call close_ends(carried)
      call update_across(n, r, self%dry, c%hv0(1:), a(w:, carried), a(1:, carried), &
                         a(w:, at_node+across), a(1:, at_node+across), a(e:, at_node+across), &
                         a(1:, fastest), c%h(1:), c%hv(1:))
    end if
    if (.not. self%rough) return

    call self%slow_step(p, c)
    call limit_speed(n, self%dry, c%h(1:), a(1:, allowed), c%hu(1:))

  contains

    !> Through that many faces from ww on.
    subroutine find_fluxes(faces)
      integer, intent(in) :: faces
      real(dbl), pointer, contiguous :: h_l(:), h_r(:), c_r(:)

      h_l => a(ww:, east+depth)
      h_r => a(w:, west+depth)
      c_r => a(ww:, speed+1)
      if (self%flat) then
        if (self%limiter > 0) then
          call wave_speeds(faces, self%g, h_l, a(ww:, speed))
          call wave_speeds(faces, self%g, h_r, c_r)
        else  ! a cell has one speed at both its faces
          call wave_speeds(whole_vectors(n + 4*s), self%g, h_l, a(ww:, speed))
          c_r => a(w:, speed)
        end if
        push_w => c%zero
        push_e => c%zero
      else
        call bed_steps(faces, r, self%g, h_l, a(ww:, east+level), a(ww:, east+along), &
                       h_r, a(w:, west+level), a(w:, west+along), a(ww:, above), a(ww:, above+1), &
                       a(ww:, speed), c_r, a(ww:, push), a(ww:, push+1))
        h_l => a(ww:, above)
        h_r => a(ww:, above+1)
        push_w => a(w:, push+1)
        push_e => a(1:, push)
      end if
      call hll(faces, self%g, h_l, a(ww:, speed), a(ww:, east+along), h_r, c_r, &
               a(w:, west+along), a(ww:, mass), a(ww:, momentum), a(ww:, fastest))
    end subroutine find_fluxes

    !> At a closed end the flux is odd, so that none passes the end node itself.
    subroutine close_ends(flux)
      integer, intent(in) :: flux
      integer :: i

      do i = 1, merge(s, 0, self%is_closed(p, left))
        a(i-s, flux) = -a(i, flux)
      end do
      do i = n - s + 1, merge(n, 0, self%is_closed(p, right))
        a(i, flux) = -a(i-s, flux)
      end do
    end subroutine close_ends
  end subroutine update

  !> The water at the west and east faces of the cells, and of two more at each end, half a step on.
  subroutine reconstruct(self, p, c, r)
    class(upwind), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    real(dbl), intent(in) :: r
    real(dbl), pointer, contiguous :: a(:, :)
    integer :: n, k, i, w, e, surface

    a => p%work
    n = p%n + 4*p%s
    i = 1 - 2*p%s
    w = i - p%s
    e = i + p%s
    surface = merge(depth, level, self%flat)
    do k = depth, merge(across, along, self%across > 0)
      if (k == level .and. self%flat) cycle
      call limited_slopes(self%limiter, whole_vectors(n), a(w:, at_node+k), a(i:, at_node+k), &
                          a(e:, at_node+k), a(i:, slope+k))
    end do
    if (.not. self%flat) then
      call level_weirs(n, c%z(w:), c%z(i:), c%z(e:), a(w:, at_node+depth), a(i:, at_node+depth), &
                       a(e:, at_node+depth), a(i:, slope+depth), a(i:, slope+level))
    end if
    call half_step(whole_vectors(n), r, self%g, a(i:, at_node+depth), a(i:, at_node+surface), &
                   a(i:, at_node+along), a(i:, at_node+across), &
                   a(i:, slope+depth), a(i:, slope+surface), &
                   a(i:, slope+along), a(i:, slope+across), &
                   a(i:, at_west+depth), a(i:, at_west+level), &
                   a(i:, at_west+along), a(i:, at_west+across), &
                   a(i:, at_east+depth), a(i:, at_east+level), &
                   a(i:, at_east+along), a(i:, at_east+across))
    if (.not. self%rough) return

    call slow_faces(n, p%dt/2, self%g, self%dry, c%manning(i:), a(i:, at_west+depth), &
                    a(i:, at_east+depth), a(i:, at_node+across), a(i:, at_west+along), &
                    a(i:, at_east+along))
  end subroutine reconstruct
end module upwind_water_steppers
