!> b = transpose(a), a block at a time. NumPy's own copy takes ten times as long on a large grid
!> whose size is a power of two, where every element of a row competes for one place in the cache.
subroutine transpose_into(a, b, m, n)
  !f2py threadsafe
  use Global, only: dbl
  implicit none
  integer, intent(in) :: m, n
  real(dbl), intent(in) :: a(m, n)
  real(dbl), intent(inout) :: b(n, m)
  integer, parameter :: width = 64
  real(dbl) :: buffer(width + 8, width)
  integer :: i, j, rows, columns

  do j = 1, n, width
    columns = min(width, n + 1 - j)
    do i = 1, m, width
      rows = min(width, m + 1 - i)
      buffer(1:rows, 1:columns) = a(i:i+rows-1, j:j+columns-1)
      b(j:j+columns-1, i:i+rows-1) = transpose(buffer(1:rows, 1:columns))
    end do
  end do
end subroutine transpose_into
