!> What a nonlinear run keeps between its calls, as in module jobs. Where a boundary function needs
!> a call for each step, to make all this again would take longer than the step.
module nonlinear_jobs
  use, intrinsic :: iso_c_binding, only: c_intptr_t, c_null_ptr, c_loc, c_f_pointer
  use, intrinsic :: iso_fortran_env, only: int64
  use domains, only: domain
  use spans, only: waves
  use nonlinear_steps, only: nonlinear_method
  use adaptive_marching, only: step_control
  implicit none
  private
  public :: number_of, job_numbered

  type, public :: nonlinear_job
    class(waves), allocatable :: law
    type(nonlinear_method) :: method
    type(domain) :: grid
    type(step_control) :: control
    integer :: threads = 1
  end type nonlinear_job

contains

  integer(int64) function number_of(job) result(number)
    type(nonlinear_job), intent(in), pointer :: job

    number = transfer(c_loc(job), 0_c_intptr_t)
  end function number_of

  function job_numbered(number) result(found)
    integer(int64), intent(in) :: number
    type(nonlinear_job), pointer :: found

    call c_f_pointer(transfer(int(number, c_intptr_t), c_null_ptr), found)
  end function job_numbered
end module nonlinear_jobs
