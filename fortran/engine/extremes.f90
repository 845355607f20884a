!> The extremes of many numbers, found in a cycle or so for each vector of them.
!>
!> Read as integers, the bits of positive numbers are in the numbers' own order, with infinity and
!> NaN above them all. So one pass of integer comparisons also finds any value that is not finite.
module extremes
  use, intrinsic :: iso_fortran_env, only: int64
  use Global, only: dbl
  implicit none
  private
  public :: largest_size, positive_range

  integer(int64), parameter :: most = transfer(huge(1.0_dbl), 0_int64)

contains

  !> The largest abs(x), or `huge` if any is not finite.
  pure real(dbl) function largest_size(n, x)
    integer, intent(in) :: n
    real(dbl), intent(in) :: x(n)
    integer(int64) :: bits
    integer :: i

    bits = 0
    do i = 1, n
      bits = max(bits, iand(transfer(x(i), bits), huge(bits)))
    end do
    largest_size = transfer(min(bits, most), largest_size)
  end function largest_size

  !> The least and the largest x, if all are positive and finite. If not, it holds 0 or `huge`.
  pure function positive_range(n, x) result(range)
    integer, intent(in) :: n
    real(dbl), intent(in) :: x(n)
    real(dbl) :: range(2)
    integer(int64) :: low, high
    integer :: i

    low = most
    high = 0
    do i = 1, n
      low = min(low, transfer(x(i), low))
      high = max(high, transfer(x(i), high))
    end do
    range = [transfer(max(low, 0_int64), range(1)), transfer(min(high, most), range(1))]
  end function positive_range
end module extremes
