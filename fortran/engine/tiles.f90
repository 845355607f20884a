!> Cuts a grid into tiles that can go to different threads.
!>
!> A tile is copied into a patch with a halo of its neighbours' nodes, and there it takes many steps
!> on its own. Each step spoils a little more of the halo, but never the tile. So the grid passes
!> through memory once for all those steps. In 1D a tile fits the processor's cache. In 2D it goes
!> through the cache in bands of rows, as module bands describes.
!>
!> A plane of only two tiles fits the cache as it is. Each half then stays in a patch of its own for
!> a long pass, and every few steps the two trade their edges, to renew their halos.
module tiles
  use, intrinsic :: iso_fortran_env, only: int64
  use domains, only: domain
  use steppers, only: stepper, whole_grid
  implicit none
  private
  public :: plan_tiles

  ! These sizes were tuned with the benchmarks; see docs/performance.md.
  integer, parameter :: line_values = 3584  !< a 1D patch fills most of a 32 KiB level-1 cache
  integer, parameter :: half_values = 260000  !< 2 MiB: the most in a half that stays in its patch
  integer, parameter :: band_values = 80000  !< a band fills most of a 1 MiB level-2 cache
  integer, parameter :: widest_tile = 1024, lowest_tile = 64  !< in 2D
  integer, parameter :: halo_share(2) = [20, 6]  !< a tile's width over its halo's, in 1D and 2D
  integer, parameter :: deepest_halo = 60, halo_rows = 160  !< rows; and in all arrays together
  integer, parameter :: traded_rows = 6  !< the halo of a half, unless one step needs more
  integer, parameter :: worth_halving = 128**2  !< nodes in 2D, even if they fit one tile
  integer, parameter :: longest_pass = 1024  !< steps
  !> Below this many node updates between two waits, starting threads costs more than it saves.
  integer(int64), parameter :: threaded_updates = 40000

  type, public :: tiling
    integer :: count(2) = 1  !< tiles along each axis
    integer :: steps = longest_pass  !< the most steps in one pass over the grid
    integer :: on_halo = longest_pass  !< the most steps that one halo lasts for
    logical :: trades = .false.  !< whether the tiles are two halves that trade their edges
    integer :: band = 0  !< the most rows in a band; 0 if a tile is taken whole
    integer :: reach = 0
    integer :: threads = 1
  contains
    procedure :: extent
    procedure :: largest_patch
  end type tiling

contains

  !> Tiles for passes of up to `steps` steps. Only the cuts between rows depend on the number of
  !> threads. A row's arithmetic is the same in any tile, and so are the results.
  pure function plan_tiles(grid, method, steps, threads) result(plan)
    type(domain), intent(in) :: grid
    class(stepper), intent(in) :: method
    integer, intent(in) :: steps, threads
    type(tiling) :: plan
    integer(int64) :: updates
    integer :: arrays, halo
    logical :: is_plane, in_halves

    arrays = 2*grid%components + method%work + grid%materials
    is_plane = size(grid%sides) == 4
    if (method%reach /= whole_grid) then
      plan%reach = method%reach
      plan%count = tile_counts(grid, arrays, method%reach)
    end if
    in_halves = all(plan%count == [1, 2])
    if (is_plane .and. .not. in_halves .and. plan%count(2) > 1) then
      plan%count(2) = rows_of_tiles(plan%count(1), threads, &
                                    most=grid%nodes(2)/max(lowest_tile, 16*plan%reach))
      plan%band = max(band_values/(arrays*(grid%nodes(1)/plan%count(1))), 8*method%reach, &
                      method%fewest_rows)
    end if
    if (any(plan%count > 1)) then
      halo = minval(grid%nodes/plan%count, mask=plan%count > 1)/halo_share(size(grid%sides)/2)
      if (is_plane) halo = min(halo, deepest_halo, max(halo_rows/arrays, 4*plan%reach))
      if (in_halves) halo = traded_rows
      plan%on_halo = halo/method%reach
    end if
    plan%on_halo = max(1, min(plan%on_halo, steps))
    plan%steps = plan%on_halo
    if (in_halves) then
      plan%steps = max(1, min(longest_pass, steps))
      plan%trades = plan%steps > plan%on_halo
    end if
    updates = product(int(grid%nodes, int64))*grid%components
    if (any(plan%count > 1)) updates = updates*plan%on_halo
    if (updates >= threaded_updates) plan%threads = threads
  end function plan_tiles

  !> For tiles that each fit the cache.
  pure function tile_counts(grid, arrays, reach) result(count)
    type(domain), intent(in) :: grid
    integer, intent(in) :: arrays, reach
    integer :: count(2), width(2), axis

    axis = size(grid%sides)/2
    if (axis == 1) then
      width = [max(line_values/arrays*9/10, 512), 1]
    else
      width = [widest_tile, max(half_values/(arrays*min(grid%nodes(1), widest_tile)), lowest_tile)]
    end if
    width = max(width, 16*reach)
    count = (grid%nodes + width - 1)/width
    if (product(grid%nodes) >= worth_halving .and. grid%nodes(2) >= 16*reach) then
      count(axis) = max(count(axis), 2)
    end if
    ! An even number of tiles shares out evenly between two threads.
    if (count(axis) > 1) count(axis) = count(axis) + mod(product(count), 2)
  end function tile_counts

  !> Bands keep a tile of any height in the cache, and each cut costs a halo. So this is the fewest
  !> rows of tiles, from 2 to `most`, that share out evenly.
  pure integer function rows_of_tiles(columns, threads, most) result(rows)
    integer, intent(in) :: columns, threads, most

    rows = 2
    do while (rows < most .and. mod(rows*columns, threads) /= 0)
      rows = rows + 1
    end do
  end function rows_of_tiles

  !> The nodes lo..hi of a tile, with the halo that `steps` steps need (none for 0 steps).
  pure subroutine extent(plan, grid, tile, steps, lo, hi)
    class(tiling), intent(in) :: plan
    type(domain), intent(in) :: grid
    integer, intent(in) :: tile, steps
    integer, intent(out) :: lo(2), hi(2)
    integer(int64) :: place(2)
    integer :: axis

    place = [mod(tile - 1, plan%count(1)), (tile - 1)/plan%count(1)]
    lo = int(place*grid%nodes/plan%count) + 1
    hi = int((place + 1)*grid%nodes/plan%count)
    do axis = 1, 2
      if (plan%count(axis) == 1) cycle
      lo(axis) = lo(axis) - steps*plan%reach
      hi(axis) = hi(axis) + steps*plan%reach
      if (grid%is_periodic(axis)) cycle
      lo(axis) = max(lo(axis), 1)
      hi(axis) = min(hi(axis), grid%nodes(axis))
    end do
  end subroutine extent

  pure function largest_patch(plan, grid) result(nodes)
    class(tiling), intent(in) :: plan
    type(domain), intent(in) :: grid
    integer :: nodes(2)

    nodes = (grid%nodes + plan%count - 1)/plan%count
    nodes = nodes + merge(2*plan%on_halo*plan%reach, 0, plan%count > 1)
    if (plan%band > 0) nodes(2) = min(nodes(2), plan%band + 2*plan%on_halo*plan%reach)
  end function largest_patch
end module tiles
