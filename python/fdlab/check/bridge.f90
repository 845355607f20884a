!> The student's `scheme` behind a double-precision interface, whatever kinds it was written in.
!> This is compiled in one file with it, so that gfortran compares the call with the definition.
subroutine fdlab_bridge(method, m, steps, cfl, q0, q1, q, qlft, qrgt, rounding) bind(c)
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  ! allow(use-all)
  use fdlab_student  ! q_kind, x_kind, and scheme if it is in a module
  implicit none
  integer(c_int), intent(in) :: method, m, steps
  real(c_double), intent(in) :: cfl
  real(c_double), intent(inout) :: q0(0:m+1), q1(0:m+1), q(0:m+1)
  real(c_double), intent(in) :: qlft(0:steps), qrgt(0:steps)
  real(c_double), intent(out) :: rounding  !< epsilon of the coarser of the student's two kinds

  ! Copies, which a routine that declares no intent is free to change.
  integer :: its_method, its_m, its_steps
  real(x_kind) :: its_cfl
  real(q_kind), allocatable :: its_q0(:), its_q1(:), its_q(:), its_qlft(:), its_qrgt(:)

  its_method = method
  its_m = m
  its_steps = steps
  its_cfl = real(cfl, x_kind)
  allocate (its_q0, source=real(q0, q_kind))
  allocate (its_q1, source=real(q1, q_kind))
  allocate (its_q, source=real(q, q_kind))
  allocate (its_qlft, source=real(qlft, q_kind))
  allocate (its_qrgt, source=real(qrgt, q_kind))

  call scheme(its_method, its_m, its_steps, its_cfl, its_q0, its_q1, its_q, its_qlft, its_qrgt)

  q0 = real(its_q0, c_double)
  q1 = real(its_q1, c_double)
  q = real(its_q, c_double)
  rounding = max(real(epsilon(its_cfl), c_double), real(epsilon(its_q), c_double))
end subroutine fdlab_bridge
