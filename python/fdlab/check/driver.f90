!> Makes the calls listed in the file `calls`, and writes what each returns to the file `results`.
!> Both hold raw doubles. Standard output is left to the student's code.
program fdlab_driver
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  implicit none

  interface
    subroutine fdlab_bridge(method, m, steps, cfl, q0, q1, q, qlft, qrgt, rounding) bind(c)
      import :: c_double, c_int
      implicit none
      integer(c_int), intent(in) :: method, m, steps
      real(c_double), intent(in) :: cfl, qlft(0:steps), qrgt(0:steps)
      real(c_double), intent(inout) :: q0(0:m+1), q1(0:m+1), q(0:m+1)
      real(c_double), intent(out) :: rounding
    end subroutine fdlab_bridge
  end interface

  real(c_double), allocatable :: q0(:), q1(:), q(:), qlft(:), qrgt(:)
  real(c_double) :: sizes(3), cfl, rounding
  integer :: calls, results, status, m, steps

  open (newunit=calls, file="calls", access="stream", action="read")
  open (newunit=results, file="results", access="stream", action="write")
  do
    read (calls, iostat=status) sizes, cfl
    if (status /= 0) exit
    m = nint(sizes(2))
    steps = nint(sizes(3))
    allocate (q0(0:m+1), q1(0:m+1), q(0:m+1), qlft(0:steps), qrgt(0:steps))
    read (calls) q0, q1, q, qlft, qrgt
    call fdlab_bridge(nint(sizes(1)), m, steps, cfl, q0, q1, q, qlft, qrgt, rounding)
    write (results) rounding, q0, q1, q
    flush (results)  ! the next call may crash
    deallocate (q0, q1, q, qlft, qrgt)
  end do
end program fdlab_driver
