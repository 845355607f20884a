!> The lab's `scheme`, on a given number of threads.
subroutine lab_scheme(method, m, steps, cfl, q0, q1, q, at_left, at_right, threads)
  !f2py threadsafe
  !$ use omp_lib, only: omp_get_max_threads, omp_set_num_threads
  use Global, only: dbl
  implicit none
  integer, intent(in) :: method, m, steps, threads
  real(dbl), intent(in) :: cfl
  real(dbl), intent(inout) :: q0(m+2), q1(m+2), q(m+2)
  real(dbl), intent(in) :: at_left(steps+1), at_right(steps+1)
  integer :: usual

  usual = threads
  !$ usual = omp_get_max_threads()
  !$ call omp_set_num_threads(threads)
  call scheme(method, m, steps, cfl, q0, q1, q, at_left, at_right)
  !$ call omp_set_num_threads(usual)
end subroutine lab_scheme
