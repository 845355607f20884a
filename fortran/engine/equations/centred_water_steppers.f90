!> Joins the course's schemes, in module shallow_water, to the engine. An array from 1 holds the
!> nodes of a span, and those from w and e hold their neighbours to the west and the east.
module centred_water_steppers
  use Global, only: dbl
  use shallow_water, only: F, lax_friedrichs, whole_step, maccormack_corrector, add_slope, &
                           average_surface, lax_friedrichs_moves
  use channel_ends, only: half_cell
  use friction, only: backward_friction, refund
  use domains, only: left, right
  use spans, only: span
  use shallow_water_steppers, only: water_method, channel
  implicit none
  private
  public :: centred_method

  integer, parameter :: spare = 4  !< the scratch array after the three of a stage

  type, extends(water_method) :: centred
    procedure(update), pointer :: scheme => null()
  contains
    procedure :: update
  end type centred

contains

  !> The method of that name. An unknown name leaves `method` unallocated.
  subroutine centred_method(name, method)
    character(len=*), intent(in) :: name
    class(water_method), allocatable, intent(out) :: method
    type(centred) :: new

    select case (name)
    case ("lax-friedrichs")
      new%scheme => lax_friedrichs_step
    case ("lax-wendroff")
      new%scheme => lax_wendroff_step
    case ("maccormack")
      new%scheme => maccormack_step
    case default
      return
    end select
    new%order = merge(1, 2, name == "lax-friedrichs")
    new%work = merge(0, spare, name == "lax-friedrichs")
    new%longest = 4096
    allocate (method, source=new)
  end subroutine centred_method

  subroutine lax_friedrichs_step(self, p, c, r)
    class(centred), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    real(dbl), intent(in) :: r
    integer :: side, line, i, j

    associate (n => p%n, w => 1 - p%s, e => 1 + p%s, g => self%g)
      call lax_friedrichs(n, r, g, c%h0(w:), c%hu0(w:), c%hv0(w:), c%h0(e:), c%hu0(e:), c%hv0(e:), &
                          c%h(1:), c%hu(1:), c%hv(1:))
      if (.not. self%flat) then
        call average_surface(n, c%z(w:), c%z(1:), c%z(e:), c%h(1:))
        call add_slope(n, r/2, g, c%h0(w:), c%h0(e:), c%z(w:), c%z(e:), c%hu(1:))
      end if

      do side = left, right
        do line = 1, merge(p%s, 0, self%is_closed(p, side))
          i = inner_face(p, side, line)
          j = i + p%s
          call close_end(p, c, side, line, &
                         lax_friedrichs_moves(r, g, c%h0(i), c%hu0(i), c%hv0(i), c%z(i), &
                                              c%h0(j), c%hu0(j), c%hv0(j), c%z(j)))
        end do
      end do
    end associate
  end subroutine lax_friedrichs_step

  !> half(i) is the half step between node i and the next.
  subroutine lax_wendroff_step(self, p, c, r)
    class(centred), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    real(dbl), intent(in) :: r
    real(dbl), pointer, contiguous :: half(:, :)
    integer :: side, line, i

    half => p%work
    associate (n => p%n, faces => p%n + p%s, w => 1 - p%s, e => 1 + p%s, g => self%g, &
               hu => self%along, hv => 5 - self%along)
      call lax_friedrichs(faces, r, g, c%h0(w:), c%hu0(w:), c%hv0(w:), &
                          c%h0(1:), c%hu0(1:), c%hv0(1:), half(w:, 1), half(w:, hu), half(w:, hv))
      if (.not. self%flat) then
        call add_slope(faces, r/2, g, c%h0(w:), c%h0(1:), c%z(w:), c%z(1:), half(w:, hu))
      end if
      if (self%rough) then
        call average(faces, c%manning(w:), c%manning(1:), half(w:, spare))
        call backward_friction(faces, p%dt/2, g, self%dry, half(w:, spare), &
                               half(w:, 1), half(w:, hu), half(w:, hv))
      end if

      call whole_step(n, r, g, c%h0(1:), c%hu0(1:), c%hv0(1:), &
                      half(w:, 1), half(w:, hu), half(w:, hv), &
                      half(1:, 1), half(1:, hu), half(1:, hv), c%h(1:), c%hu(1:), c%hv(1:))
      if (.not. self%flat) then
        call add_slope(n, r/2, g, half(w:, 1), half(1:, 1), c%z(w:), c%z(e:), c%hu(1:))
      end if

      do side = left, right
        do line = 1, merge(p%s, 0, self%is_closed(p, side))
          i = inner_face(p, side, line)
          call close_end(p, c, side, line, r*F(g, half(i, 1), half(i, hu), half(i, hv)))
        end do
      end do
    end associate
  end subroutine lax_wendroff_step

  !> The predictor is needed at the nodes, and at the one before them.
  subroutine maccormack_step(self, p, c, r)
    class(centred), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    real(dbl), intent(in) :: r
    real(dbl), pointer, contiguous :: guess(:, :)
    integer :: side, line, i, j

    guess => p%work
    associate (n => p%n, points => p%n + p%s, w => 1 - p%s, g => self%g, &
               hu => self%along, hv => 5 - self%along)
      call whole_step(points, r, g, c%h0(w:), c%hu0(w:), c%hv0(w:), &
                      c%h0(w:), c%hu0(w:), c%hv0(w:), c%h0(1:), c%hu0(1:), c%hv0(1:), &
                      guess(w:, 1), guess(w:, hu), guess(w:, hv))
      if (.not. self%flat) then
        call add_slope(points, r, g, c%h0(w:), c%h0(1:), c%z(w:), c%z(1:), guess(w:, hu))
      end if
      if (self%rough) then
        guess(1:n, spare) = guess(1:n, hu)
        call backward_friction(points, p%dt, g, self%dry, c%manning(w:), &
                               guess(w:, 1), guess(w:, hu), guess(w:, hv))
      end if
      if (p%bounded(left)) then
        call p%fill_ghosts(left, guess, self%fields, depth=1, when=1)
        call self%guard_ghosts(p, left, guess, self%fields)
      end if

      call maccormack_corrector(n, r, g, c%h0(1:), c%hu0(1:), c%hv0(1:), &
                                guess(w:, 1), guess(w:, hu), guess(w:, hv), &
                                guess(1:, 1), guess(1:, hu), guess(1:, hv), &
                                c%h(1:), c%hu(1:), c%hv(1:))
      if (.not. self%flat) then
        call add_slope(n, r/2, g, guess(w:, 1), guess(1:, 1), c%z(w:), c%z(1:), c%hu(1:))
      end if
      if (self%rough) call refund(n, guess(1:, spare), guess(1:, hu), c%hu(1:))

      do side = left, right
        do line = 1, merge(p%s, 0, self%is_closed(p, side))
          i = inner_face(p, side, line)
          j = i + p%s
          call close_end(p, c, side, line, r*(F(g, c%h0(j), c%hu0(j), c%hv0(j)) &
                                              + F(g, guess(i, 1), guess(i, hu), guess(i, hv)))/2)
        end do
      end do
    end associate
  end subroutine maccormack_step

  pure subroutine average(n, a, b, mean)
    integer, intent(in) :: n
    real(dbl), intent(in) :: a(n), b(n)
    real(dbl), intent(out) :: mean(n)

    mean = (a + b)/2
  end subroutine average

  !> The node to the west of the face between a line's end node and its neighbour.
  pure integer function inner_face(p, side, line)
    type(span), intent(in) :: p
    integer, intent(in) :: side, line

    inner_face = merge(line, p%n - 2*p%s + line, side == left)
  end function inner_face

  !> `moved` is the h, hu and hv that have passed that face, from left to right.
  subroutine close_end(p, c, side, line, moved)
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    integer, intent(in) :: side, line
    real(dbl), intent(in) :: moved(3)

    associate (i => p%end_node(side, line), outward => merge(-1, 1, side == left))
      c%h(i) = half_cell(c%h0(i), outward*moved(1))
      c%hu(i) = half_cell(c%hu0(i), outward*moved(2))
      c%hv(i) = half_cell(c%hv0(i), outward*moved(3))
    end associate
  end subroutine close_end

  subroutine update(self, p, c, r)
    class(centred), intent(in) :: self
    type(span), intent(in) :: p
    type(channel), intent(in) :: c
    real(dbl), intent(in) :: r

    call self%scheme(p, c, r)
    if (self%rough) call self%slow_step(p, c)
  end subroutine update
end module centred_water_steppers
