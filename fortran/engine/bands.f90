!> Takes many steps on one tile, in bands of rows that each fit the cache.
!>
!> The bands lean: after each step a band ends `reach` rows lower, as it must for want of new values
!> above it, and the next band takes over those rows. So no row is updated twice, and all that a
!> band needs of the one below it is the seam: that one's top rows, as they were before each step.
!>
!>     level n+2    b b b b c c c c
!>     level n+1    a b b b b c c c c
!>     level n      a a b b b b c c c c      rows, upwards -->
module bands
  use Global, only: dbl
  use domains, only: domain, left, right, bottom, top
  use patches, only: patch
  use steppers, only: stepper, advance
  use tiles, only: tiling
  implicit none
  private
  public :: advance_tile, advance_rows

contains

  !> Takes a tile `steps` steps on from level n, and tells whether the result is finite.
  subroutine advance_tile(plan, tile, p, method, grid, n, steps, from, to, finite)
    type(tiling), intent(in) :: plan
    integer, intent(in) :: tile, n, steps
    type(patch), intent(inout) :: p
    class(stepper), intent(in) :: method
    type(domain), intent(in) :: grid
    real(dbl), intent(in), contiguous :: from(:, :, :, :)
    real(dbl), intent(inout), contiguous :: to(:, :, :, :)
    logical, intent(out) :: finite
    real(dbl), allocatable :: seam(:, :, :, :)  ! (i, row, component, step)
    integer :: lo(2), hi(2), own_lo(2), own_hi(2), lean, rest, count, band, below, edge
    logical :: band_finite

    call plan%extent(grid, tile, steps, lo, hi)
    call plan%extent(grid, tile, 0, own_lo, own_hi)
    ! The first band is taller, as it may lose rows at its foot too.
    lean = steps*plan%reach
    rest = hi(2) - lo(2) + 1 - 2*lean
    count = 1
    if (plan%band > 0) count = max((rest + plan%band - 1)/plan%band, 1)
    if (count > 1) allocate (seam(hi(1)-lo(1)+1, 2*plan%reach, grid%components, 2:steps))
    finite = .true.
    edge = 0
    do band = 1, count
      below = edge
      edge = hi(2) - (count - band)*rest/count
      if (band == 1) then
        call p%place(grid, lo, [hi(1), edge])
        call p%load(grid, from)
      else
        call p%place(grid, [lo(1), below-lean-plan%reach+1], [hi(1), edge])
        call p%load(grid, from, lean - plan%reach + 1)
        own_lo(2) = below - lean + 1
      end if
      call advance_rows(method, grid, p, n, steps, .false., band > 1, seam)
      call p%store(own_lo, [own_hi(1), merge(own_hi(2), edge - lean, band == count)], to, &
                   band_finite)
      finite = finite .and. band_finite
    end do
  end subroutine advance_tile

  !> Takes `steps` steps from level n. Where the patch is cut out of the grid, each step spoils
  !> `reach` more rows, and the later steps need not update those.
  subroutine advance_rows(method, grid, p, n, steps, has_data, leans, seam)
    class(stepper), intent(in) :: method
    type(domain), intent(in) :: grid
    type(patch), intent(inout) :: p
    integer, intent(in) :: n, steps
    logical, intent(in) :: has_data  !< as for `advance`
    logical, intent(in) :: leans  !< on a band below, whose seam it then reads
    real(dbl), intent(inout), allocatable :: seam(:, :, :, :)  !< written, if it is allocated
    integer :: k, r

    if (size(p%sides) == 2) then
      call advance(method, grid, p, n, steps, has_data)
      return
    end if
    r = method%reach
    do k = 1, steps
      if (.not. p%sides(bottom)%bounded) p%first = 1 + merge(steps + 1 - k, k, leans)*r
      if (.not. p%sides(top)%bounded) p%last = p%ny - k*r
      p%spoilt = merge(0, (k - 1)*r, p%sides(left:right)%bounded)
      if (k > 1 .and. allocated(seam)) then
        if (leans) call copy(seam(:, :, :, k), p%q0(1:p%nx, p%first-r:p%first+r-1, :))
        call copy(p%q0(1:p%nx, p%last-r+1:min(p%last + r, p%ny), :), seam(:, :, :, k))
      end if
      call advance(method, grid, p, n + k - 1, 1, has_data .or. k > 1)
    end do
  end subroutine advance_rows

  pure subroutine copy(from, to)
    real(dbl), intent(in) :: from(:, :, :)
    real(dbl), intent(inout) :: to(:, :, :)

    to(:, :size(from, 2), :) = from
  end subroutine copy
end module bands
