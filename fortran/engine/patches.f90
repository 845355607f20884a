!> A patch is the piece of grid on which a scheme works: all of a small grid, or one tile of a large
!> one. It has its own nodes (1:nx, 1:ny), room for ghost nodes around them, and two time levels.
module patches
  use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc
  use, intrinsic :: iso_fortran_env, only: int64
  use Global, only: dbl
  use sources, only: add_to => add_source
  use copies, only: copy => copy_values
  use domains, only: domain, side, left, right, bottom
  implicit none
  private
  public :: gather, grid_node

  !> The room for ghost nodes along x: one cache line.
  integer, parameter, public :: pad = 8

  type, extends(side), public :: patch_side
    logical :: bounded = .false.  !< on the grid's boundary, and not a cut through the grid
    integer :: lo(2) = 0, hi(2) = 0  !< its first and last node
    integer :: corner = 0  !< the index of its first node, when a component is seen as a flat array
    integer :: count = 0  !< its number of nodes
    integer :: along = 0, inward = 0  !< the strides to the next node
    !> (node along the side, component, 0:1): its values at the start and the end of this step.
    real(dbl), allocatable :: now(:, :, :)
  end type patch_side

  type, public :: patch
    integer :: nx = 0, ny = 0
    integer :: first = 1, last = 1  !< the rows that this step must update
    integer :: spoilt(left:right) = 0  !< the columns at each end that earlier steps have spoilt
    integer :: origin(2) = 0  !< node (i, j) here is node (i, j) + origin of the grid
    integer :: threads = 1  !< the threads that a step may start: 1, unless this is the only patch
    integer :: n = 0  !< the level that this step starts from, counted as the grid's data are
    real(dbl) :: dt = 0
    !> (i, j, component). A step reads level n in q0, and writes level n+1 to q. For a three-level
    !> scheme q holds level n-1 on entry.
    real(dbl), pointer, contiguous :: q0(:, :, :) => null(), q(:, :, :) => null()
    real(dbl), pointer, contiguous :: work(:, :, :) => null()
    !> (i, j, k), laid out as a level is. One layer of ghosts copies the periodic or nearest node.
    real(dbl), pointer, contiguous :: material(:, :, :) => null()
    real(dbl), allocatable :: source(:, :, :, :)  !< (i, j, component, 0:1): levels n and n+1
    type(patch_side), allocatable :: sides(:)
    real(dbl), pointer, contiguous, private :: storage(:) => null()
  contains
    procedure :: reserve, release, take_values_from, place, load, load_from_patch, load_data, store
    procedure :: swap_levels, add_source
  end type patch

contains

  !> Makes room for up to `nodes` nodes, with `work` scratch arrays. Node 1 is aligned for vector
  !> loads, or else node `aligned`.
  subroutine reserve(p, grid, nodes, work, aligned)
    class(patch), intent(out) :: p
    type(domain), intent(in) :: grid
    integer, intent(in) :: nodes(2), work
    integer, intent(in), optional :: aligned
    integer(int64), parameter :: page = 512  ! numbers in 4 KiB
    integer(int64) :: start, level, plane
    integer :: k, hi, j_lo, j_hi

    ! Rows hold an odd number of cache lines, and the levels lie half a page apart, because
    ! addresses that differ by a large power of two compete for the same place in the cache.
    hi = pad*ior((nodes(1) + pad - 1)/pad + 2, 1) - pad
    j_lo = merge(1 - grid%ghost_rows, 1, size(grid%sides) == 4)
    j_hi = nodes(2) + 1 - j_lo
    plane = int(hi + pad, int64)*(j_hi - j_lo + 1)
    level = (plane*grid%components + page/2 - 1)/page*page + page/2
    allocate (p%storage(2*level + plane*(work + grid%materials) + 2*pad), source=0.0_dbl)
    start = 1 + modulo(-transfer(c_loc(p%storage(1)), 0_c_intptr_t)/8, int(pad, c_intptr_t))
    if (present(aligned)) start = start + pad + 1 - aligned
    p%q0(1-pad:hi, j_lo:j_hi, 1:grid%components) => p%storage(start:)
    p%q(1-pad:hi, j_lo:j_hi, 1:grid%components) => p%storage(start+level:)
    p%work(1-pad:hi, j_lo:j_hi, 1:work) => p%storage(start+2*level:)
    p%material(1-pad:hi, j_lo:j_hi, 1:grid%materials) => p%storage(start+2*level+plane*work:)
    if (associated(grid%source)) then
      allocate (p%source(0:nodes(1)+1, j_lo:j_hi, grid%components, 0:1))
    end if

    allocate (p%sides(size(grid%sides)))
    do k = 1, size(p%sides)
      p%sides(k)%side = grid%sides(k)
      allocate (p%sides(k)%now(0:nodes(merge(2, 1, k <= right))+1, grid%components, 0:1), &
                source=0.0_dbl)
    end do
  end subroutine reserve

  subroutine release(p)
    class(patch), intent(inout) :: p

    deallocate (p%storage)
  end subroutine release

  !> Points the patch at the grid's present boundary values.
  subroutine take_values_from(p, grid)
    class(patch), intent(inout) :: p
    type(domain), intent(in) :: grid
    integer :: k

    do k = 1, size(p%sides)
      p%sides(k)%values => grid%sides(k)%values
    end do
  end subroutine take_values_from

  !> Lays the patch over nodes lo..hi of the grid. On a periodic axis they may run past its ends.
  pure subroutine place(p, grid, lo, hi)
    class(patch), intent(inout) :: p
    type(domain), intent(in) :: grid
    integer, intent(in) :: lo(2), hi(2)
    integer :: k, axis, stride(2), nodes(2)
    logical :: whole, is_low

    nodes = hi - lo + 1
    p%origin = lo - 1
    p%nx = nodes(1)
    p%ny = nodes(2)
    p%first = 1
    p%last = p%ny
    p%spoilt = 0
    stride = [1, size(p%q, 1)]
    do k = 1, size(p%sides)
      axis = (k + 1)/2
      is_low = k == left .or. k == bottom
      whole = lo(axis) == 1 .and. hi(axis) == grid%nodes(axis)
      associate (s => p%sides(k))
        s%bounded = merge(lo(axis) == 1, hi(axis) == grid%nodes(axis), is_low)
        if (grid%is_periodic(axis)) s%bounded = whole
        s%count = nodes(3-axis)
        s%along = stride(3-axis)
        s%inward = merge(1, -1, is_low)*stride(axis)
        s%lo = 1
        s%hi = nodes
        s%lo(axis) = merge(1, nodes(axis), is_low)
        s%hi(axis) = s%lo(axis)
        s%corner = pad + s%lo(1) + (s%lo(2) - lbound(p%q, 2))*stride(2)
      end associate
    end do
  end subroutine place

  !> Copies in the grid's material, and its state: (i, j, component, level), newest level first.
  pure subroutine load(p, grid, state, first)
    class(patch), intent(inout) :: p
    type(domain), intent(in) :: grid
    real(dbl), intent(in), contiguous :: state(:, :, :, :)
    integer, intent(in), optional :: first  !< the lowest row of the state that is wanted
    integer :: c, j, row, lowest

    lowest = 1
    if (present(first)) lowest = first
    do c = 1, grid%components
      do j = lowest, p%ny
        row = grid_node(grid, 2, p%origin(2) + j)
        call gather(grid, 1, p%origin(1), state(:, row, c, 1), p%q0(1:p%nx, j, c))
        if (size(state, 4) == 1) cycle
        call gather(grid, 1, p%origin(1), state(:, row, c, 2), p%q(1:p%nx, j, c))
      end do
    end do
    do c = 1, grid%materials
      do j = lbound(p%material, 2), p%ny + 1 - lbound(p%material, 2)
        row = grid_node(grid, 2, p%origin(2) + j)
        call gather(grid, 1, p%origin(1) - 1, grid%material(:, row, c), p%material(0:p%nx+1, j, c))
      end do
    end do
  end subroutine load

  !> Copies `count` rows of the newest `levels` from another patch, which is as wide.
  pure subroutine load_from_patch(p, row, other, other_row, count, levels)
    class(patch), intent(inout) :: p
    type(patch), intent(in) :: other
    integer, intent(in) :: row, other_row, count, levels
    integer :: c

    do c = 1, size(p%q0, 3)
      call copy(count*size(p%q0, 1), other%q0(:, other_row:, c), p%q0(:, row:, c))
      if (levels > 1) call copy(count*size(p%q, 1), other%q(:, other_row:, c), p%q(:, row:, c))
    end do
  end subroutine load_from_patch

  !> Copies in the boundary values and the source for the step from level n. Unless `all` is set,
  !> it passes over the data that have stopped changing.
  pure subroutine load_data(p, grid, n, source_levels, all)
    class(patch), intent(inout) :: p
    type(domain), intent(in) :: grid
    integer, intent(in) :: n, source_levels
    logical, intent(in) :: all
    integer :: k, c, j, l, axis, final

    do k = 1, size(p%sides)
      associate (s => p%sides(k))
        final = ubound(s%values, 3)
        if (.not. s%bounded .or. (n > final .and. .not. all)) cycle
        axis = merge(2, 1, k <= right)
        do l = 0, 1
          do c = 1, grid%components
            call gather(grid, axis, p%origin(axis) - 1, s%values(:, c, min(n + l, final)), &
                        s%now(0:s%count+1, c, l))
          end do
        end do
      end associate
    end do

    if (.not. associated(grid%source)) return
    final = ubound(grid%source, 4)
    if (n > final .and. .not. all) return
    do l = 0, source_levels - 1
      do c = 1, grid%components
        do j = lbound(p%source, 2), p%ny + 1 - lbound(p%source, 2)
          call gather(grid, 1, p%origin(1) - 1, &
                      grid%source(:, grid_node(grid, 2, p%origin(2) + j), c, min(n + l, final)), &
                      p%source(0:p%nx+1, j, c, l))
        end do
      end do
    end do
  end subroutine load_data

  !> Copies nodes lo..hi of the grid out to `state`, and tells whether they are all finite.
  pure subroutine store(p, lo, hi, state, finite)
    class(patch), intent(in) :: p
    integer, intent(in) :: lo(2), hi(2)
    real(dbl), intent(inout), contiguous :: state(:, :, :, :)
    logical, intent(out) :: finite
    integer(int64) :: good
    integer :: c, j, i, n

    i = lo(1) - p%origin(1)
    n = hi(1) - lo(1) + 1
    finite = .true.
    do c = 1, size(state, 3)
      do j = lo(2), hi(2)
        call copy_and_count(n, p%q0(i:i+n-1, j-p%origin(2), c), state(lo(1):hi(1), j, c, 1), good)
        finite = finite .and. good == n
        if (size(state, 4) == 1) cycle
        call copy_and_count(n, p%q(i:i+n-1, j-p%origin(2), c), state(lo(1):hi(1), j, c, 2), good)
      end do
    end do
  end subroutine store

  pure subroutine copy_and_count(n, from, to, finite)
    integer, intent(in) :: n
    real(dbl), intent(in) :: from(n)
    real(dbl), intent(out) :: to(n)
    integer(int64), intent(out) :: finite
    integer :: i

    finite = 0
    do i = 1, n
      to(i) = from(i)
      if (abs(from(i)) <= huge(from)) finite = finite + 1
    end do
  end subroutine copy_and_count

  !> Makes the new level the current one. No values move.
  pure subroutine swap_levels(p)
    class(patch), intent(inout) :: p
    real(dbl), pointer, contiguous :: newest(:, :, :)

    newest => p%q
    p%q => p%q0
    p%q0 => newest
  end subroutine swap_levels

  !> q = q + dt f on nodes lo..hi, with the source f, if any, at `when` in the step, from 0 to 1.
  subroutine add_source(p, q, lo, hi, dt, when)
    class(patch), intent(in) :: p
    real(dbl), intent(in), pointer, contiguous :: q(:, :, :)
    integer, intent(in) :: lo(2), hi(2)
    real(dbl), intent(in) :: dt, when

    if (.not. allocated(p%source)) return
    ! Level n+1 has no weight at the start of the step, and is then not worth fetching.
    call add_to(dt, when, p%source(lo(1):hi(1), lo(2):hi(2), :, 0), &
                p%source(lo(1):hi(1), lo(2):hi(2), :, merge(1, 0, when > 0)), &
                q(lo(1):hi(1), lo(2):hi(2), :))
  end subroutine add_source

  !> to(i) = from(origin + i), along an axis of the grid.
  pure subroutine gather(grid, axis, origin, from, to)
    type(domain), intent(in) :: grid
    integer, intent(in) :: axis, origin
    real(dbl), intent(in) :: from(:)
    real(dbl), intent(out) :: to(:)
    integer :: i, lo, hi

    lo = max(1, 1 - origin)
    hi = min(size(to), grid%nodes(axis) - origin)
    do i = 1, lo - 1
      to(i) = from(grid_node(grid, axis, origin + i))
    end do
    to(lo:hi) = from(origin+lo:origin+hi)
    do i = hi + 1, size(to)
      to(i) = from(grid_node(grid, axis, origin + i))
    end do
  end subroutine gather

  !> The node that stands for index i: its periodic image, or else the nearest one.
  pure integer function grid_node(grid, axis, i)
    type(domain), intent(in) :: grid
    integer, intent(in) :: axis, i

    grid_node = max(1, min(i, grid%nodes(axis)))
    if (grid_node == i) return
    if (grid%is_periodic(axis)) grid_node = modulo(i - 1, grid%nodes(axis)) + 1
  end function grid_node
end module patches
