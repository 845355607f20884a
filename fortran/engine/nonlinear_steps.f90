!> One step of a nonlinear equation, on several threads, and the wave speeds of its result.
!>
!> The grid is cut into bands: runs of nodes in 1D, and of rows in 2D. Each thread takes some bands
!> that are next to each other, and finds a band's speeds while that is still in the cache. The
!> bands do not depend on the number of threads, so neither do results.
!>
!> In 2D a step is a sequence of sweeps (Shiach, section 7.4). A band passes through a window: a
!> sweep along x fills that, and the sweep along y that comes next empties it into the new level.
!> Where one of the two is missing, a copy takes its place. If a last sweep along x follows, the
!> band goes on to that through a second window.
module nonlinear_steps
  !$ use omp_lib, only: omp_get_thread_num, omp_get_num_threads
  use, intrinsic :: iso_fortran_env, only: int64
  use Global, only: dbl
  use copies, only: copy => copy_values
  use domains, only: domain, left, bottom, top, given_end, copied_end, linear_end
  use patches, only: grid_node
  use boundaries, only: end_value
  use spans, only: span_method, waves
  use span_sweeps, only: sweeper, sweep_plan, bundle, line_start
  implicit none
  private

  integer, parameter :: band_nodes = 8192  !< in 1D
  integer, parameter :: band_rows = 32  !< in 2D, at most
  !> In a smaller state, starting threads at every step costs more than it saves.
  integer, parameter :: threaded_values = 16384

  !> What one thread works with. A seam is the rows that two bands both read.
  type :: worker
    type(sweeper) :: lines
    real(dbl), pointer, contiguous :: storage(:) => null(), window(:, :) => null()
    real(dbl), pointer, contiguous :: second_window(:, :) => null()
    real(dbl), allocatable :: last_seam(:, :)
  end type worker

  type, public :: nonlinear_method
    class(span_method), allocatable :: along_x, along_y
    !> In 2D, as in module splitting: the outer axis, and the sweeps (before, middle, after).
    integer :: sequence(4) = 0
    integer, private :: bands = 1
    type(worker), allocatable, private :: workers(:)
  contains
    procedure :: start, step, finish
  end type nonlinear_method

contains

  !> Makes room for steps on this grid, which is kept until `finish`.
  subroutine start(self, grid, threads)
    class(nonlinear_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    integer, intent(in) :: threads
    integer :: k, seam, points
    logical :: is_large

    is_large = product(int(grid%nodes, int64))*grid%components >= threaded_values
    associate (nx => grid%nodes(1), ny => grid%nodes(2), fields => self%along_x%fields)
      self%bands = merge((nx - 1)/band_nodes, (ny - 1)/band_rows, ny == 1) + 1
      ! An even number shares out evenly between two threads.
      if (is_large .and. (ny == 1 .or. ny >= 12)) self%bands = self%bands + mod(self%bands, 2)
      allocate (self%workers(merge(min(threads, self%bands), 1, is_large)))
      seam = 2*self%along_x%reach
      points = merge(0, nx, ny == 1)*((ny - 1)/self%bands + 1 + seam)
      do k = 1, size(self%workers)
        call self%workers(k)%lines%reserve(self%along_x, grid)
        if (ny == 1) cycle
        associate (mine => self%workers(k))
          allocate (mine%storage(2*points*fields + bundle), mine%last_seam(nx*seam, fields))
          mine%window(1:points, 1:fields) => mine%storage(line_start(mine%storage):)
          mine%second_window(1:points, 1:fields) => &
            mine%storage(line_start(mine%storage)+points*fields:)
        end associate
      end do
    end associate
  end subroutine start

  subroutine finish(self)
    class(nonlinear_method), intent(inout) :: self
    integer :: k

    do k = 1, size(self%workers)
      call self%workers(k)%lines%release()
      if (associated(self%workers(k)%storage)) deallocate (self%workers(k)%storage)
    end do
    deallocate (self%workers)
  end subroutine finish

  !> A step of dt from level n, which is `old`. It writes the fields of `new`, but not its ground.
  subroutine step(self, grid, n, dt, old, new, law, harmless, rates)
    class(nonlinear_method), intent(inout) :: self
    type(domain), intent(in) :: grid
    integer, intent(in) :: n
    real(dbl), intent(in) :: dt
    real(dbl), intent(inout) :: old(grid%nodes(1)*grid%nodes(2), grid%components)
    real(dbl), intent(inout) :: new(grid%nodes(1)*grid%nodes(2), grid%components)
    !> With all three of these, it finds the new level's rates, as module spans defines them.
    class(waves), intent(in), optional :: law
    real(dbl), intent(in), optional :: harmless(2)
    real(dbl), intent(out), optional :: rates(2)
    real(dbl) :: found(2)
    integer :: me, team

    found = 0
    if (size(self%workers) == 1) then
      call take_share(self, 1, 1, grid, n, dt, old, new, found, law, harmless)
    else
      !$omp parallel num_threads(size(self%workers)) private(me, team) reduction(max:found)
      me = 1
      team = 1
      !$ me = omp_get_thread_num() + 1
      !$ team = omp_get_num_threads()
      call take_share(self, me, team, grid, n, dt, old, new, found, law, harmless)
      !$omp end parallel
    end if
    if (present(rates)) rates = found
  end subroutine step

  !> The part of a step that falls to thread `me` of a team.
  subroutine take_share(method, me, team, grid, n, dt, old, new, rates, law, harmless)
    ! Subnormal numbers are flushed to zero, as in module marching.
    use, intrinsic :: ieee_arithmetic, only: ieee_support_underflow_control, &
                                             ieee_get_underflow_mode, ieee_set_underflow_mode
    type(nonlinear_method), intent(inout), target :: method
    integer, intent(in) :: me, team, n
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt
    real(dbl), intent(inout), target :: old(grid%nodes(1)*grid%nodes(2), grid%components)
    real(dbl), intent(inout), target :: new(grid%nodes(1)*grid%nodes(2), grid%components)
    real(dbl), intent(inout) :: rates(2)
    class(waves), intent(in), optional :: law
    real(dbl), intent(in), optional :: harmless(2)
    real(dbl), pointer, contiguous :: from(:, :), to(:, :)
    type(worker), pointer :: mine
    type(sweep_plan) :: plans(3)
    logical :: gradual, sweeps(3)  ! whether this pass sweeps along x, along y, and along x again
    integer :: nx, ny, fields, first, last, turn, band

    if (ieee_support_underflow_control(1.0_dbl)) then
      call ieee_get_underflow_mode(gradual)
      call ieee_set_underflow_mode(.false.)
    end if
    nx = grid%nodes(1)
    ny = grid%nodes(2)
    fields = method%along_x%fields
    first = (me - 1)*method%bands/team + 1
    last = me*method%bands/team
    mine => method%workers(me)
    mine%lines%ground => old(:, fields+1:)
    from => old
    to => new
    if (ny == 1) then
      do turn = first, last
        ! Every other step goes backwards, and so begins with the bands that are still in the cache.
        band = merge(turn, first + last - turn, mod(n, 2) == 0)
        call mine%lines%sweep(method%along_x, grid, sweep_plan(1, dt, n), from, to, &
                              [end_of(band - 1) + 1, 1], [end_of(band), 1])
        call survey(end_of(band - 1) + 1, end_of(band))
      end do
    else
      call take_sweeps()
    end if
    if (ieee_support_underflow_control(1.0_dbl)) call ieee_set_underflow_mode(gradual)

  contains

    !> A band's last node in 1D, which ends a cache line, or its last row in 2D.
    pure integer function end_of(band)
      integer, intent(in) :: band

      end_of = int(int(band, int64)*merge(nx, ny, ny == 1)/method%bands)
      if (ny == 1 .and. band < method%bands) end_of = end_of/8*8
    end function end_of

    subroutine survey(lo, hi)
      integer, intent(in) :: lo, hi

      if (.not. present(law)) return
      rates = max(rates, law%rates(nx*ny, grid%components, new, lo, hi, harmless))
    end subroutine survey

    subroutine take_sweeps()
      integer :: total(2), done(2), turn, axis, place
      logical :: is_middle

      associate (outer => method%sequence(1), before => method%sequence(2), &
                 middle => method%sequence(3), after => method%sequence(4))
        total(outer) = before + after
        total(3-outer) = middle
        done = 0
        do while (any(done < total))
          do turn = 1, 3
            axis = 2 - mod(turn, 2)
            place = sum(done) + 1
            is_middle = place > before .and. place <= before + middle
            sweeps(turn) = place <= sum(total) .and. (is_middle .neqv. axis == outer)
            if (turn == 3) sweeps(turn) = sweeps(turn) .and. sweeps(2) .and. place == sum(total)
            if (.not. sweeps(turn)) cycle
            plans(turn) = sweep_plan(axis, dt/total(axis), n, &
                                     real(done(axis) + [0, 1], dbl)/total(axis))
            done(axis) = done(axis) + 1
          end do
          call pass(is_final=all(done == total))
          from => new
        end do
      end associate
    end subroutine take_sweeps

    !> Takes this thread's bands through the window. A pass may overwrite the level that it reads,
    !> so the seams with other threads' bands are read first.
    subroutine pass(is_final)
      logical, intent(in) :: is_final
      real(dbl), pointer, contiguous :: window(:, :), last_seam(:, :), second(:, :)
      integer :: reach, band, lo, hi
      logical :: must_wait

      reach = merge(method%along_x%reach, 0, sweeps(2))
      must_wait = team > 1 .and. sweeps(2) .and. associated(from, to)
      call wait_for_team(must_wait)
      lo = end_of(first - 1) + 1
      hi = end_of(last)
      window((lo-reach-1)*nx+1:, 1:) => mine%window
      last_seam((hi-reach)*nx+1:, 1:) => mine%last_seam
      call fill(window, lo - reach, lo + reach - 1)
      call fill(last_seam, hi - reach + 1, hi + reach)
      call wait_for_team(must_wait)

      do band = first, last
        lo = end_of(band - 1) + 1
        hi = end_of(band)
        if (band > first) then  ! the window moves on, and keeps the seam
          call copy_rows(window, lo - reach, window, end_of(band - 2) + 1 - reach, 2*reach)
          window((lo-reach-1)*nx+1:, 1:) => mine%window
        end if
        ! A seam is swept on its own even within one thread, since rounding may depend on the spans.
        call fill(window, lo + reach, hi - reach)
        if (band < last) call fill(window, hi - reach + 1, hi + reach)
        if (band == last) call copy_rows(last_seam, hi - reach + 1, window, hi - reach + 1, 2*reach)
        if (sweeps(3)) then
          second((lo-1)*nx+1:, 1:) => mine%second_window
          call mine%lines%sweep(method%along_y, grid, plans(2), window, second, [1, lo], [nx, hi])
          call mine%lines%sweep(method%along_x, grid, plans(3), second, to, [1, lo], [nx, hi])
        else if (sweeps(2)) then
          call mine%lines%sweep(method%along_y, grid, plans(2), window, to, [1, lo], [nx, hi])
        else
          call copy_rows(window, lo, to, lo, hi - lo + 1)
        end if
        if (.not. is_final) cycle
        call settle_rows(grid, n + 1, fields, lo, hi, new)
        call survey((lo - 1)*nx + 1, hi*nx)
      end do
    end subroutine pass

    !> Rows lo..hi of a window. Past a periodic end they are those at the other end.
    subroutine fill(window, lo, hi)
      real(dbl), intent(in), pointer, contiguous :: window(:, :)
      integer, intent(in) :: lo, hi
      real(dbl), pointer, contiguous :: shifted(:, :)
      integer :: j, final, image, count

      j = merge(lo, max(lo, 1), grid%is_periodic(2))
      final = merge(hi, min(hi, ny), grid%is_periodic(2))
      do while (j <= final)
        image = grid_node(grid, 2, j)
        count = min(final - j, ny - image) + 1
        if (sweeps(1)) then
          shifted(lbound(window, 1)+(image-j)*nx:, 1:) => window
          call mine%lines%sweep(method%along_x, grid, plans(1), from, shifted, [1, image], &
                                [nx, image + count - 1])
        else
          call copy_rows(from, image, window, j, count)
        end if
        j = j + count
      end do
    end subroutine fill

    !> The fields in `count` rows, from row j of a to row k of b.
    subroutine copy_rows(a, j, b, k, count)
      real(dbl), intent(in), pointer, contiguous :: a(:, :), b(:, :)
      integer, intent(in) :: j, k, count
      integer :: c

      if (count == 0) return
      do c = 1, fields
        call copy(count*nx, a((j-1)*nx+1:, c), b((k-1)*nx+1:, c))
      end do
    end subroutine copy_rows
  end subroutine take_share

  subroutine wait_for_team(must_wait)
    logical, intent(in) :: must_wait

    if (.not. must_wait) return
    !$omp barrier
  end subroutine wait_for_team

  !> A sweep also moves the nodes on the sides that it runs along. This makes those in rows lo..hi
  !> of level n obey their rules again. Given values go last, so that they win in the corners.
  pure subroutine settle_rows(grid, n, fields, lo, hi, q)
    type(domain), intent(in) :: grid
    integer, intent(in) :: n, fields, lo, hi
    real(dbl), intent(inout) :: q(grid%nodes(1)*grid%nodes(2), fields)
    integer :: turn, k, c, rule, first, final, corner, along, inward, i, level

    associate (nx => grid%nodes(1), ny => grid%nodes(2))
      do turn = 1, 2
        do k = left, top
          if ((k == bottom .and. lo > 1) .or. (k == top .and. hi < ny)) cycle
          first = merge(lo, 1, k < bottom)
          final = merge(hi, nx, k < bottom)
          along = merge(nx, 1, k < bottom)
          inward = merge(1, nx, k < bottom)*merge(1, -1, k == left .or. k == bottom)
          corner = merge(1, merge(nx, (ny - 1)*nx + 1, k < bottom), inward > 0)
          do c = 1, fields
            rule = grid%sides(k)%end_rule(c)
            if (turn == 1 .and. rule /= copied_end .and. rule /= linear_end) cycle
            if (turn == 2 .and. rule /= given_end) cycle
            level = min(n, ubound(grid%sides(k)%values, 3))
            if (rule == given_end) then
              q(corner+(first-1)*along:corner+(final-1)*along:along, c) = &
                grid%sides(k)%values(first:final, c, level)
              cycle
            end if
            do i = corner + (first - 1)*along, corner + (final - 1)*along, along
              q(i, c) = end_value(rule, q(i+inward, c), q(i+2*inward, c), 0.0_dbl, 0.0_dbl, &
                                  0.0_dbl, 0.0_dbl)
            end do
          end do
        end do
      end do
    end associate
  end subroutine settle_rows
end module nonlinear_steps
