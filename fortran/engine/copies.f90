!> Copies of whole grids, on several threads. The system clears each page of a new array when it is
!> first written, which takes as long as twenty steps on it; threads share that work too.
module copies
  use Global, only: dbl
  implicit none
  private
  public :: copy_values, copy, fill, copy_transposed, copy_reversed, team_for

  integer, parameter :: threaded_values = 2**17

contains

  !> The threads worth starting for one pass over so many values.
  pure integer function team_for(values, threads)
    integer, intent(in) :: values, threads

    team_for = merge(threads, 1, values >= threaded_values)
  end function team_for

  !> On one thread. A plain assignment between two pointers' arrays would make a temporary.
  pure subroutine copy_values(n, from, to)
    integer, intent(in) :: n
    real(dbl), intent(in) :: from(n)
    real(dbl), intent(out) :: to(n)

    to = from
  end subroutine copy_values

  subroutine copy(n, from, to, threads)
    integer, intent(in) :: n, threads
    real(dbl), intent(in) :: from(n)
    real(dbl), intent(out) :: to(n)
    integer :: i

    if (team_for(n, threads) == 1) then
      call copy_values(n, from, to)
      return
    end if
    !$omp parallel do num_threads(threads)
    do i = 1, n
      to(i) = from(i)
    end do
  end subroutine copy

  subroutine fill(n, value, to, threads)
    integer, intent(in) :: n, threads
    real(dbl), intent(in) :: value
    real(dbl), intent(out) :: to(n)
    integer :: i

    !$omp parallel do num_threads(team_for(n, threads))
    do i = 1, n
      to(i) = value
    end do
  end subroutine fill

  !> A block at a time. NumPy's own copy takes ten times as long on a large grid whose size is a
  !> power of two, where every element of a row competes for one place in the cache.
  subroutine copy_transposed(from, to, threads)
    real(dbl), intent(in), contiguous :: from(:, :)
    real(dbl), intent(inout), contiguous :: to(:, :)
    integer, intent(in) :: threads
    integer, parameter :: width = 64
    real(dbl) :: buffer(width + 8, width)
    integer :: i, j, rows, columns

    !$omp parallel do num_threads(team_for(size(to), threads)) private(buffer, rows, columns)
    do i = 1, size(from, 1), width
      rows = min(width, size(from, 1) + 1 - i)
      do j = 1, size(from, 2), width
        columns = min(width, size(from, 2) + 1 - j)
        buffer(1:rows, 1:columns) = from(i:i+rows-1, j:j+columns-1)
        to(j:j+columns-1, i:i+rows-1) = transpose(buffer(1:rows, 1:columns))
      end do
    end do
  end subroutine copy_transposed

  !> The same for three axes, whose order it reverses. The first or the last holds a few components.
  subroutine copy_reversed(from, to, threads)
    real(dbl), intent(in), contiguous :: from(:, :, :)
    real(dbl), intent(inout), contiguous :: to(:, :, :)
    integer, intent(in) :: threads
    integer, parameter :: width = 8  ! a cache line
    integer :: i, j, k, first_i, first_k

    !$omp parallel do num_threads(team_for(size(to), threads)) collapse(2) private(i, j, k)
    do first_k = 1, size(from, 3), width
      do first_i = 1, size(from, 1), width
        do j = 1, size(from, 2)
          do k = first_k, min(first_k + width - 1, size(from, 3))
            do i = first_i, min(first_i + width - 1, size(from, 1))
              to(k, j, i) = from(i, j, k)
            end do
          end do
        end do
      end do
    end do
  end subroutine copy_reversed
end module copies
