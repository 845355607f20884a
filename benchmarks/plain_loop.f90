!> Lax-Wendroff as a student of the lab would write it: an array expression, then a copy.
subroutine plain_loop(m, steps, cfl, q0, q, inflow) bind(c)
  use, intrinsic :: iso_c_binding, only: c_int, c_double
  implicit none
  integer(c_int), intent(in), value :: m, steps
  real(c_double), intent(in), value :: cfl
  real(c_double), intent(inout) :: q0(0:m+1), q(0:m+1)
  real(c_double), intent(in) :: inflow(0:steps)
  integer :: n

  do n = 0, steps - 1
    q0(0) = inflow(n)
    q0(m+1) = q0(m)
    q(1:m) = q0(1:m) - cfl/2*(q0(2:m+1) - q0(0:m-1)) + cfl**2/2*(q0(2:m+1) - 2*q0(1:m) + q0(0:m-1))
    q0(1:m) = q(1:m)
  end do
  q(0) = inflow(steps)
  q(m+1) = q(m)
end subroutine plain_loop
