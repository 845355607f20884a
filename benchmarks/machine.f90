!> Two loops that find the machine's limits.
module machine
  use, intrinsic :: iso_c_binding, only: c_int, c_double
  implicit none
  private
  public :: triad, arithmetic

contains

  !> Reads two arrays and writes a third.
  subroutine triad(n, a, b, c) bind(c)
    integer(c_int), intent(in), value :: n
    real(c_double), intent(out) :: a(n)
    real(c_double), intent(in) :: b(n), c(n)
    integer :: i

    !$omp parallel do
    do i = 1, n
      a(i) = b(i) + 3*c(i)
    end do
  end subroutine triad

  !> 96*n operations on each thread, as independent multiply-adds in registers.
  subroutine arithmetic(n, x) bind(c)
    integer(c_int), intent(in), value :: n
    real(c_double), intent(inout) :: x(48)
    real(c_double) :: y(48)
    integer :: i, k

    !$omp parallel private(y)
    y = x
    !$omp barrier
    do i = 1, n
      !GCC$ unroll 48
      do k = 1, 48
        y(k) = 0.5_c_double*y(k) + 1
      end do
    end do
    !$omp critical
    x = y
    !$omp end critical
    !$omp end parallel
  end subroutine arithmetic
end module machine
