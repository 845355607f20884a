!> What a method for a nonlinear equation works on: a span of n points that lie one after another in
!> memory, each with its neighbours s places before and after it.
!>
!> Along x, s is 1. Along y, a span holds s grid lines side by side, and so a formula runs across
!> them. Either way, the neighbours of q(1:n) are q(1-s:n-s) and q(1+s:n+s).
module spans
  use Global, only: dbl
  use copies, only: copy => copy_values
  use domains, only: side, left, right, free_end, given_end
  use boundaries, only: ghost_values, end_value
  implicit none
  private
  public :: whole_vectors

  type, public :: span
    integer :: n = 0, s = 1
    real(dbl) :: dt = 0
    !> (point, component). A step reads q0 and the ground, up to its reach beyond the span, and
    !> writes the fields of q. The scratch arrays reach as far, and are zero until they are written.
    real(dbl), pointer, contiguous :: q0(:, :) => null(), q(:, :) => null()
    real(dbl), pointer, contiguous :: ground(:, :) => null(), work(:, :) => null()
    !> Whether its first and last s points are end nodes. Beyond those lie ghost nodes.
    logical :: bounded(left:right) = .false.
    type(side), pointer :: sides(:) => null()
    !> (line, component, 0:1, end): the boundary values at the start and the end of the step.
    real(dbl), pointer, contiguous :: given(:, :, :, :) => null()
  contains
    procedure, non_overridable :: end_node, inward, fill_ghosts, set_ends
  end type span

  !> A method along one axis.
  type, abstract, public :: span_method
    integer :: fields = 1  !< the components that it changes
    integer :: grounds = 0  !< the components after those that it reads, such as a bed
    integer :: reach = 1  !< how many nodes away a step can be felt; at most 3
    integer :: work = 0  !< the scratch arrays that it needs
    integer :: longest = 8192  !< points in a span: fewer, if stages must share the nearest cache
    logical :: narrow = .false.  !< it has too many arrays to take whole rows at once along y
    logical :: monotone = .false.  !< up to a CFL number of 1, it makes no wave faster
    real(dbl) :: rate = 0  !< one over the spacing
  contains
    procedure(step), deferred :: step
  end type span_method

  !> The waves of an equation.
  type, abstract, public :: waves
  contains
    procedure(largest_rates), deferred :: rates
  end type waves

  abstract interface
    subroutine step(self, p)
      import :: span, span_method
      implicit none
      class(span_method), intent(in) :: self
      type(span), intent(in) :: p
    end subroutine step

    !> The largest wave speed over the spacing, along x and y, among nodes lo..hi of a level
    !> q(node, component). It is `huge` if the method cannot go on from there, as when a value is
    !> not finite. It may be given as zero if it is below `harmless` along both axes.
    pure function largest_rates(self, n, components, q, lo, hi, harmless) result(rates)
      import :: dbl, waves
      implicit none
      class(waves), intent(in) :: self
      integer, intent(in) :: n, components, lo, hi
      real(dbl), intent(in) :: q(n, components), harmless(2)
      real(dbl) :: rates(2)
    end function largest_rates
  end interface

contains

  !> n points, rounded up to fill their last vector, which is a cache line.
  pure integer function whole_vectors(n)
    integer, intent(in) :: n

    whole_vectors = (n + 7)/8*8
  end function whole_vectors

  !> The point that is end e of one of the span's lines, 1..s.
  pure integer function end_node(p, e, line)
    class(span), intent(in) :: p
    integer, intent(in) :: e, line

    end_node = merge(line, p%n - p%s + line, e == left)
  end function end_node

  !> The stride from end e to the next node.
  pure integer function inward(p, e)
    class(span), intent(in) :: p
    integer, intent(in) :: e

    inward = merge(p%s, -p%s, e == left)
  end function inward

  !> Fills `depth` ghost nodes beyond end e, for the first components of a level that belongs to the
  !> start (0) or the end (1) of the step.
  subroutine fill_ghosts(p, e, level, components, depth, when)
    class(span), intent(in) :: p
    integer, intent(in) :: e, components, depth, when
    real(dbl), intent(in), pointer, contiguous :: level(:, :)
    integer :: c, k, i, outside, inside

    i = p%end_node(e, 1)
    do k = 1, depth
      outside = i - k*p%inward(e)
      inside = i + min(k, p%n/p%s - 1)*p%inward(e)
      do c = 1, components
        call ghost_values(p%sides(e)%ghost_rule(c), k, p%s, level(i:, c), level(inside:, c), &
                          p%given(:, c, when, e), p%sides(e)%robin, level(outside:, c))
      end do
    end do
  end subroutine fill_ghosts

  !> Sets the end nodes of the new level's fields. Given values go last.
  subroutine set_ends(p, fields)
    class(span), intent(in) :: p
    integer, intent(in) :: fields
    integer :: e, c, line, i, s, rule

    do c = 1, fields
      do e = left, right
        rule = p%sides(e)%end_rule(c)
        if (.not. p%bounded(e) .or. rule == free_end .or. rule == given_end) cycle
        s = p%inward(e)
        do line = 1, p%s
          i = p%end_node(e, line)
          p%q(i, c) = end_value(rule, p%q(i+s, c), p%q(i+2*s, c), p%q0(i, c), p%q0(i+s, c), &
                                p%given(line, c, 1, e), p%sides(e)%rate*p%dt)
        end do
      end do
      do e = left, right
        if (.not. p%bounded(e) .or. p%sides(e)%end_rule(c) /= given_end) cycle
        call copy(p%s, p%given(:, c, 1, e), p%q(p%end_node(e, 1):, c))
      end do
    end do
  end subroutine set_ends
end module spans
