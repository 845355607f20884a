!> Sweeps a block of the grid along one axis, span by span.
!>
!> A level is an array (node, component), in which node (i, j) has the number i + (j - 1) nx. Most
!> spans are read and written where they lie. Along x they run on from one row into the next, which
!> spoils the nodes near the sides. Those are done again on a tray: a small copy of some grid lines,
!> side by side, with room for ghost nodes.
module span_sweeps
  use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc
  use Global, only: dbl
  use domains, only: domain, left, right
  use patches, only: grid_node
  use spans, only: span, span_method
  implicit none
  private
  public :: line_start

  integer, parameter :: edge = 3  !< the nodes at an end that can feel it within one sweep
  integer, parameter, public :: bundle = 8  !< the numbers in a cache line
  integer, parameter :: tray_points = 640
  integer, parameter :: rows_at_once = 8  !< in a span along y that is read where it lies

  !> Which sweep of a step this is.
  type, public :: sweep_plan
    integer :: axis = 1
    real(dbl) :: dt = 0
    integer :: level = 0  !< that the step starts from, counted as the boundary values are
    real(dbl) :: when(0:1) = [0, 1]  !< its start and end, as shares of the step
  end type sweep_plan

  !> One thread's tray and scratch arrays.
  type, public :: sweeper
    real(dbl), pointer, contiguous :: ground(:, :) => null()  !< of the whole grid
    real(dbl), pointer, contiguous, private :: storage(:) => null(), given(:, :, :, :) => null()
    real(dbl), pointer, contiguous, private :: before(:, :) => null(), after(:, :) => null()
    real(dbl), pointer, contiguous, private :: work(:, :) => null()
  contains
    procedure :: reserve, release, sweep
  end type sweeper

contains

  subroutine reserve(self, method, grid)
    class(sweeper), intent(out) :: self
    class(span_method), intent(in) :: method
    type(domain), intent(in) :: grid
    integer :: tray, scratch, lines, components, at

    components = method%fields + method%grounds
    if (grid%nodes(2) == 1) then
      lines = 1
      tray = min(tray_points, grid%nodes(1) + 2*edge)
      scratch = max(tray, min(method%longest, grid%nodes(1)) + 2*edge)
    else
      lines = tray_points/(1 + 2*method%reach)
      tray = tray_points
      scratch = max(tray, min(method%longest, product(grid%nodes)) + 2*edge)
      if (.not. method%narrow) scratch = scratch + (rows_at_once + 2*method%reach)*grid%nodes(1)
    end if
    ! Each array holds an odd number of cache lines, so that they do not compete for one place.
    tray = bundle*ior(tray/bundle + 1, 1)
    scratch = bundle*ior(scratch/bundle + 3, 1)
    allocate (self%storage(2*components*(tray + 2*lines) + scratch*method%work + bundle), &
              source=0.0_dbl)
    at = line_start(self%storage)
    self%work(1:scratch, 1:method%work) => self%storage(at:)
    at = at + size(self%work)
    self%before(1:tray, 1:components) => self%storage(at:)
    self%after(1:tray, 1:components) => self%storage(at+tray*components:)
    self%given(1:lines, 1:components, 0:1, left:right) => self%storage(at+2*tray*components:)
  end subroutine reserve

  !> The first element that begins a cache line. Vectors that straddle two lines take longer.
  integer function line_start(array)
    real(dbl), intent(in), target :: array(:)

    line_start = 1 + int(modulo(-transfer(c_loc(array(1)), 0_c_intptr_t)/8, 1_c_intptr_t*bundle))
  end function line_start

  subroutine release(self)
    class(sweeper), intent(inout) :: self

    deallocate (self%storage)
  end subroutine release

  !> Updates nodes lo..hi, from one level into another. In 2D they are whole rows, and along y
  !> `from` holds the rows within reach too, even those past the end of a periodic axis.
  subroutine sweep(self, method, grid, plan, from, to, lo, hi)
    class(sweeper), intent(in) :: self
    class(span_method), intent(in) :: method
    type(domain), intent(in), target :: grid
    type(sweep_plan), intent(in) :: plan
    real(dbl), intent(in), pointer, contiguous :: from(:, :), to(:, :)
    integer, intent(in) :: lo(2), hi(2)
    type(span) :: p
    integer :: axis, last, stride(2), inner_lo(2), inner_hi(2)

    axis = plan%axis
    last = grid%nodes(axis)
    stride = [1, grid%nodes(1)]
    p%dt = plan%dt
    p%sides => grid%sides(2*axis-1:2*axis)
    p%given => self%given
    if (axis == 2 .and. method%narrow) then
      call on_trays(lo(axis), hi(axis), bundle)
    else if (last <= 2*edge .or. hi(axis) - lo(axis) + 1 + 2*method%reach &
             <= tray_points/(hi(3-axis) - lo(3-axis) + 1)) then
      call on_trays(lo(axis), hi(axis), tray_points)
    else
      inner_lo = lo
      inner_hi = hi
      inner_lo(axis) = max(lo(axis), 1 + edge)
      inner_hi(axis) = min(hi(axis), last - edge)
      call where_they_lie(1 + sum((inner_lo - 1)*stride), 1 + sum((inner_hi - 1)*stride))
      if (lo(axis) == 1) call on_trays(1, edge, tray_points)
      if (hi(axis) == last) call on_trays(last - edge + 1, last, tray_points)
    end if

  contains

    subroutine where_they_lie(first, final)
      integer, intent(in) :: first, final
      integer :: start, most

      call set_stride(stride(axis))
      most = max(method%longest, rows_at_once*p%s)
      start = first
      do while (start <= final)
        ! A few points may go first, so that the rest begin a cache line of the level.
        p%n = modulo(1 - start, bundle)
        p%n = min(merge(p%n, most, p%n > 0), final - start + 1)
        p%q0(lbound(from, 1)-start+1:, 1:) => from
        p%q(lbound(to, 1)-start+1:, 1:) => to
        p%ground(lbound(self%ground, 1)-start+1:, 1:) => self%ground
        call method%step(p)
        start = start + p%n
      end do
    end subroutine where_they_lie

    !> Nodes first..final of every line, with up to `most` lines on a tray.
    subroutine on_trays(first, final, most)
      integer, intent(in) :: first, final, most
      integer :: line, lines, c, e

      p%bounded = [first == 1, final == last] .and. .not. grid%is_periodic(axis)
      lines = min(most, tray_points/(final - first + 1 + 2*method%reach))
      do line = lo(3-axis), hi(3-axis), lines
        call set_stride(min(lines, hi(3-axis) - line + 1))
        p%n = (final - first + 1)*p%s
        p%q0(1-method%reach*p%s:, 1:) => self%before
        p%q(1-method%reach*p%s:, 1:) => self%after
        p%ground(1-method%reach*p%s:, 1:) => self%before(:, method%fields+1:)
        call load(from, method%fields, p%q0, line, first, final, wraps=axis == 1)
        call load(self%ground, method%grounds, p%ground, line, first, final, wraps=.true.)
        do e = left, right
          if (.not. p%bounded(e)) cycle
          call load_values(e, line)
          call p%fill_ghosts(e, p%q0, size(p%q0, 2), method%reach, when=0)
        end do
        call method%step(p)
        call p%set_ends(method%fields)
        do c = 1, method%fields
          call copy(p%s, final - first + 1, p%q(1:, c), [1, p%s], &
                    to(node(first, line):, c), [stride(3-axis), stride(axis)])
        end do
      end do
    end subroutine on_trays

    !> The point from which most stages write begins a cache line.
    subroutine set_stride(s)
      integer, intent(in) :: s

      p%s = s
      p%work(1-(method%reach-1)*s-(s+bundle-1)/bundle*bundle:, 1:) => self%work
    end subroutine set_stride

    pure integer function node(k, line)
      integer, intent(in) :: k, line

      node = 1 + (k - 1)*stride(axis) + (line - 1)*stride(3-axis)
    end function node

    !> Copies nodes first..final to the tray, with those within reach.
    subroutine load(level, components, tray, line, first, final, wraps)
      real(dbl), intent(in), pointer, contiguous :: level(:, :), tray(:, :)
      integer, intent(in) :: components, line, first, final
      logical, intent(in) :: wraps  !< the nodes past a periodic end are found at the other end
      integer :: k, image, count, c

      k = merge(first, first - method%reach, p%bounded(left))
      do while (k <= merge(final, final + method%reach, p%bounded(right)))
        count = merge(final, final + method%reach, p%bounded(right)) - k + 1
        image = k
        if (wraps) image = grid_node(grid, axis, k)
        if (wraps) count = min(count, last - image + 1)
        do c = 1, components
          call copy(p%s, count, level(node(image, line):, c), [stride(3-axis), stride(axis)], &
                    tray(1+(k-first)*p%s:, c), [1, p%s])
        end do
        k = k + count
      end do
    end subroutine load

    subroutine load_values(e, line)
      integer, intent(in) :: e, line
      integer :: l, c, old, new

      old = min(plan%level, ubound(p%sides(e)%values, 3))
      new = min(plan%level + 1, ubound(p%sides(e)%values, 3))
      do l = 0, 1
        do c = 1, method%fields
          call blend(p%s, plan%when(l), p%sides(e)%values(line:, c, old), &
                     p%sides(e)%values(line:, c, new), p%given(:, c, l, e))
        end do
      end do
    end subroutine load_values
  end subroutine sweep

  pure subroutine blend(n, share, old, new, between)
    integer, intent(in) :: n
    real(dbl), intent(in) :: share, old(:), new(:)
    real(dbl), intent(out) :: between(n)

    between = (1 - share)*old(:n) + share*new(:n)
  end subroutine blend

  !> Copies some nodes of some lines. Each pair of strides leads to the next line and the next node.
  pure subroutine copy(lines, nodes, from, a, to, b)
    integer, intent(in) :: lines, nodes, a(2), b(2)
    real(dbl), intent(in) :: from(0:(lines-1)*a(1)+(nodes-1)*a(2))
    real(dbl), intent(inout) :: to(0:(lines-1)*b(1)+(nodes-1)*b(2))
    integer :: k, line

    if (lines == 1 .and. a(2) == 1 .and. b(2) == 1) then
      to(:nodes-1) = from(:nodes-1)
    else if (lines == bundle .and. a(1) == 1 .and. b(1) == 1) then  ! one vector for each node
      do k = 0, nodes - 1
        to(k*b(2):k*b(2)+bundle-1) = from(k*a(2):k*a(2)+bundle-1)
      end do
    else if (a(1) == 1 .and. b(1) == 1) then
      do k = 0, nodes - 1
        to(k*b(2):k*b(2)+lines-1) = from(k*a(2):k*a(2)+lines-1)
      end do
    else
      do k = 0, nodes - 1
        do line = 0, lines - 1
          to(line*b(1)+k*b(2)) = from(line*a(1)+k*a(2))
        end do
      end do
    end if
  end subroutine copy
end module span_sweeps
