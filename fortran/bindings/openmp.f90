!> The number of threads that OpenMP would use: 1 in a build without it.
subroutine default_threads(threads)
  !$ use omp_lib, only: omp_get_max_threads
  implicit none
  integer, intent(out) :: threads

  threads = 1
  !$ threads = omp_get_max_threads()
end subroutine default_threads
