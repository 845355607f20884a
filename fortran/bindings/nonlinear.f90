!> A job for march_nonlinear, which must be closed in the end; or 0 if there is no such method. The
!> arguments are those of make_waves, make_nonlinear_method, domain%describe and step_control.
subroutine open_nonlinear(equation, constants, name, limiter, ends, sequence, nodes, rules, &
                          numbers, cfl, least_rates, threads, number, nk, nc, sides)
  !f2py threadsafe
  use, intrinsic :: iso_fortran_env, only: int64
  use Global, only: dbl
  use adaptive_marching, only: step_control
  use nonlinear_methods, only: make_waves, make_nonlinear_method
  use nonlinear_jobs, only: nonlinear_job, number_of
  implicit none
  integer, intent(in) :: nk, nc, sides
  character(len=*), intent(in) :: equation, name
  real(dbl), intent(in) :: constants(nk), numbers(2, sides), cfl(2), least_rates(2)
  integer, intent(in) :: limiter, ends(sides), sequence(4), nodes(2), rules(nc, 2, sides), threads
  integer(int64), intent(out) :: number
  type(nonlinear_job), pointer :: job

  allocate (job)
  call make_waves(equation, constants, job%law)
  call make_nonlinear_method(job%law, name, limiter, ends, sequence, nc, job%method)
  if (.not. allocated(job%method%along_x)) then
    number = 0
    deallocate (job)
    return
  end if
  call job%grid%describe(nodes, rules, numbers)
  call job%method%start(job%grid, threads)
  job%control = step_control(cfl=cfl, least_rates=least_rates)
  job%threads = threads
  number = number_of(job)
end subroutine open_nonlinear

subroutine close_nonlinear(number)
  use, intrinsic :: iso_fortran_env, only: int64
  use nonlinear_jobs, only: nonlinear_job, job_numbered
  implicit none
  integer(int64), intent(in) :: number
  type(nonlinear_job), pointer :: job

  job => job_numbered(number)
  call job%method%finish()
  deallocate (job)
end subroutine close_nonlinear

!> Steps of a nonlinear equation, from state a with b as the spare. The arguments are those of
!> domain%take_values, step_control and march_adaptively.
subroutine march_nonlinear(number, values, dt, limit, shortest, until, most, a, b, clock, rates, &
                           frames, frame_times, current, taken, status, nx, ny, nc, sides, along, &
                           times, held, room)
  !f2py threadsafe
  use, intrinsic :: iso_fortran_env, only: int64
  use Global, only: dbl
  use adaptive_marching, only: march_adaptively
  use nonlinear_jobs, only: nonlinear_job, job_numbered
  implicit none
  integer(int64), intent(in) :: number
  integer, intent(in) :: most, nx, ny, nc, sides, along, times, held, room
  real(dbl), intent(in), target :: values(along, nc, times, sides)
  real(dbl), intent(in) :: dt, limit(2), shortest, until
  real(dbl), intent(inout) :: a(nx, ny, nc, 1), b(nx, ny, nc, 1), clock(2), rates(2)
  !> For each new level and its time, unless they hold only one number each.
  real(dbl), intent(inout) :: frames(held, room), frame_times(room)
  integer, intent(out) :: current, taken, status
  type(nonlinear_job), pointer :: job

  job => job_numbered(number)
  call job%grid%take_values(values)
  job%control%dt = dt
  job%control%limit = limit
  job%control%shortest = shortest
  if (held > 1) then
    call march_adaptively(job%method, job%law, job%grid, job%control, until, min(most, room), &
                          job%threads, a, b, clock, rates, current, taken, status, frames, &
                          frame_times)
  else
    call march_adaptively(job%method, job%law, job%grid, job%control, until, most, job%threads, &
                          a, b, clock, rates, current, taken, status)
  end if
end subroutine march_nonlinear

!> The largest wave speed over the spacing, along x and y.
subroutine wave_rates(equation, constants, state, rates, nk, nx, ny, nc)
  !f2py threadsafe
  use Global, only: dbl
  use spans, only: waves
  use adaptive_marching, only: survey
  use nonlinear_methods, only: make_waves
  implicit none
  integer, intent(in) :: nk, nx, ny, nc
  character(len=*), intent(in) :: equation
  real(dbl), intent(in) :: constants(nk), state(nx, ny, nc, 1)
  real(dbl), intent(out) :: rates(2)
  class(waves), allocatable :: law

  call make_waves(equation, constants, law)
  rates = survey(law, state)
end subroutine wave_rates
