!> Many fixed steps of a nonlinear equation in one pass over a long line.
!>
!> A step that follows the waves must wait for the speeds of the whole grid. A fixed step need not,
!> so here a tile takes many on its own, with a halo, as in module tiles.
module nonlinear_tiles
  use, intrinsic :: iso_fortran_env, only: int64
  use Global, only: dbl
  use copies, only: copy => copy_values
  use domains, only: domain, no_ghost
  use patches, only: gather
  use spans, only: span_method, waves, whole_vectors
  use span_sweeps, only: sweeper, sweep_plan, bundle, line_start
  implicit none
  private
  public :: has_tiles, pass_over_tiles

  integer, parameter, public :: longest_pass = 128  !< steps
  integer, parameter :: tile_nodes = 8192  !< at most

contains

  pure logical function has_tiles(grid)
    type(domain), intent(in) :: grid

    has_tiles = grid%nodes(2) == 1 .and. grid%nodes(1) > tile_nodes
  end function has_tiles

  !> Takes `steps` steps of dt from level n, which is `old`, and writes the fields of `new`. Those
  !> are good only if it is `calm`: if the rates stayed below `harmless`, as those of `old` are.
  subroutine pass_over_tiles(method, grid, n, steps, dt, threads, old, new, calm, law, harmless)
    ! Subnormal numbers are flushed to zero, as in module marching.
    use, intrinsic :: ieee_arithmetic, only: ieee_support_underflow_control, &
                                             ieee_get_underflow_mode, ieee_set_underflow_mode
    class(span_method), intent(in) :: method
    type(domain), intent(in) :: grid
    integer, intent(in) :: n, steps, threads
    real(dbl), intent(in) :: dt, old(grid%nodes(1), grid%components)
    real(dbl), intent(inout) :: new(grid%nodes(1), grid%components)
    logical, intent(out) :: calm
    class(waves), intent(in), optional :: law  !< without these two, it is always calm
    real(dbl), intent(in), optional :: harmless(2)
    type(domain) :: line
    integer :: tiles, halo, shift, room

    tiles = ((grid%nodes(1) - 1)/(2*tile_nodes) + 1)*2
    halo = whole_vectors(steps*method%reach) + bundle
    room = bundle*ior((tile_nodes + 2*halo)/bundle + 2, 1)
    ! A periodic grid is taken as the middle of a longer line, whose ends no tile comes near.
    line = grid
    shift = merge(2*halo, 0, grid%is_periodic(1))
    line%nodes(1) = grid%nodes(1) + 2*shift
    if (shift > 0) line%sides(2)%ghost_rule = no_ghost
    calm = .true.
    !$omp parallel num_threads(min(threads, tiles)) reduction(.and.:calm)
    call take_share(calm)
    !$omp end parallel

  contains

    subroutine take_share(calm)
      logical, intent(inout) :: calm
      real(dbl), allocatable, target :: storage(:)
      type(sweeper) :: lines
      integer :: tile
      logical :: gradual

      if (ieee_support_underflow_control(1.0_dbl)) then
        call ieee_get_underflow_mode(gradual)
        call ieee_set_underflow_mode(.false.)
      end if
      allocate (storage(2*room*grid%components + bundle), source=0.0_dbl)
      call lines%reserve(method, grid)
      !$omp do schedule(dynamic)
      do tile = 1, tiles
        if (calm) call take_tile(end_of(tile - 1) + 1, end_of(tile), lines, &
                                 storage(line_start(storage):), calm)
      end do
      !$omp end do nowait
      call lines%release()
      if (ieee_support_underflow_control(1.0_dbl)) call ieee_set_underflow_mode(gradual)
    end subroutine take_share

    pure integer function end_of(tile)
      integer, intent(in) :: tile

      end_of = int(int(tile, int64)*grid%nodes(1)/tiles)
      if (tile < tiles) end_of = end_of/bundle*bundle
    end function end_of

    !> Nodes lo..hi. Each step updates as much of the halo as the later ones will read.
    subroutine take_tile(lo, hi, lines, levels, calm)
      integer, intent(in) :: lo, hi
      type(sweeper), intent(inout) :: lines
      real(dbl), intent(inout), target :: levels(room, grid%components, 0:1)
      logical, intent(out) :: calm
      real(dbl), pointer, contiguous :: from(:, :), to(:, :)
      integer :: k, c, needed, first, last
      logical :: stays_calm

      calm = .true.
      stays_calm = method%monotone .and. (shift > 0 .or. (lo > 1 .and. hi < grid%nodes(1)))
      do c = 1, grid%components
        call gather(grid, 1, lo - halo - 1, old(:, c), levels(:hi-lo+1+2*halo, c, 0))
      end do
      lines%ground(shift+lo-halo:, 1:) => levels(:, method%fields+1:, 0)
      do k = 1, steps
        from(shift+lo-halo:, 1:) => levels(:, :, mod(k - 1, 2))
        to(shift+lo-halo:, 1:) => levels(:, :, mod(k, 2))
        needed = whole_vectors((steps - k)*method%reach)
        first = max(shift + lo - needed, 1)
        last = min(shift + hi + needed, line%nodes(1))
        call lines%sweep(method, line, sweep_plan(1, dt, n + k - 1), from, to, [first, 1], &
                         [last, 1])
        if (.not. present(law)) cycle
        if (stays_calm .and. k < steps .and. harmless(1)*dt < 1 + 1e-6_dbl) cycle
        calm = all(law%rates(room, grid%components, to, halo + 1, halo + hi - lo + 1, harmless) &
                   < min(harmless, huge(dt)))
        if (.not. calm) return
      end do
      do c = 1, method%fields
        call copy(hi - lo + 1, levels(halo+1:, c, mod(steps, 2)), new(lo:, c))
      end do
    end subroutine take_tile
  end subroutine pass_over_tiles
end module nonlinear_tiles
