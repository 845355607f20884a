!> Marches a nonlinear equation, whose wave speeds change as it goes: each step is chosen from the
!> speeds of the level that it starts from (Shiach, section 7.3.1).
module adaptive_marching
  use Global, only: dbl
  use domains, only: domain
  use spans, only: waves
  use nonlinear_steps, only: nonlinear_method
  use nonlinear_tiles, only: has_tiles, pass_over_tiles, longest_pass
  implicit none
  private
  public :: march_adaptively, survey

  !> Why marching stopped: as it was asked to, at a step that failed, or at one that was too short.
  integer, parameter, public :: paused = 0, failed = 1, stalled = 2

  integer, parameter :: shortest_pass = 4  !< fewer steps are not worth a tile's copies

  !> How steps are chosen. Each pair is for x and y.
  type, public :: step_control
    real(dbl) :: dt = 0  !< a fixed step, or 0 to follow the waves
    real(dbl) :: cfl(2)  !< the CFL numbers that such a step may reach
    real(dbl) :: least_rates(2)  !< those of the waves that the boundary values bring in
    real(dbl) :: limit(2) = 0  !< marching pauses once a fixed step is past these CFL numbers
    real(dbl) :: shortest = 0  !< a shorter step would never finish the run
  end type step_control

contains

  !> Takes up to `most` steps that do not pass `until`, from state a with b as the spare. Both
  !> hold the ground. A step that fails is left in the spare. Each new level and its time go to
  !> `frames` and `times`.
  subroutine march_adaptively(method, law, grid, control, until, most, threads, a, b, clock, &
                              rates, current, taken, status, frames, times)
    type(nonlinear_method), intent(inout) :: method  !< which has been started
    class(waves), intent(in) :: law
    type(domain), intent(in) :: grid
    type(step_control), intent(in) :: control
    real(dbl), intent(in) :: until
    integer, intent(in) :: most, threads
    real(dbl), intent(inout), contiguous, target :: a(:, :, :, :), b(:, :, :, :)
    real(dbl), intent(inout) :: clock(2)  !< the time, and what rounding has added to it
    real(dbl), intent(inout) :: rates(2)  !< of the current level
    integer, intent(out) :: current  !< 1 if the result is in a, 2 if it is in b
    integer, intent(out) :: taken, status
    real(dbl), intent(inout), optional :: frames(size(a, 1), size(a, 2), size(a, 3), 1, most)
    real(dbl), intent(inout), optional :: times(most)
    real(dbl), pointer, contiguous :: old(:, :, :, :), new(:, :, :, :)
    real(dbl) :: dt, new_rates(2), harmless(2)
    integer :: steps, next_pass
    logical :: is_exact, calm

    is_exact = .true.
    current = 1
    taken = 0
    status = paused
    next_pass = merge(0, most, control%dt > 0 .and. has_tiles(grid) .and. .not. present(frames))
    do while (taken < most)
      dt = control%dt
      if (dt <= 0) dt = 1/max(maxval(max(rates, control%least_rates)/control%cfl), tiny(dt))
      if (dt < control%shortest) status = stalled
      if (status == stalled .or. clock(1) + dt > until) exit

      old => a
      new => b
      if (current == 2) old => b
      if (current == 2) new => a
      ! Between fixed steps, all that matters of the rates is whether they pass the limit.
      harmless = 0
      if (control%dt > 0 .and. taken + 1 < most) harmless = control%limit/dt
      if (taken >= next_pass) then
        ! A pass leaves the last step to the tests below, and so too all of its own if it fails.
        steps = int(min(real(min(longest_pass, most - taken - 1), dbl), (until - clock(1))/dt - 1))
        calm = .false.
        if (steps >= shortest_pass) then
          call pass_over_tiles(method%along_x, grid, taken, steps, dt, threads, old, new, calm, &
                               law, harmless)
        end if
        next_pass = taken + steps
        if (calm) then
          do while (taken < next_pass)
            taken = taken + 1
            call tick(clock, dt)
          end do
          is_exact = .false.
          current = 3 - current
          cycle
        end if
      end if
      call method%step(grid, taken, dt, old, new, law, harmless, new_rates)
      if (any(new_rates >= huge(dt))) then
        status = failed
        exit
      end if

      rates = new_rates
      is_exact = all(harmless <= 0)
      current = 3 - current
      taken = taken + 1
      call tick(clock, dt)
      if (present(frames)) frames(:, :, :, :, taken) = new
      if (present(times)) times(taken) = clock(1)
      if (any(rates*control%dt > control%limit)) exit
    end do
    if (.not. is_exact .and. current == 1) rates = survey(law, a)
    if (.not. is_exact .and. current == 2) rates = survey(law, b)
  end subroutine march_adaptively

  !> The largest rates of a whole state.
  function survey(law, state) result(rates)
    class(waves), intent(in) :: law
    real(dbl), intent(in), contiguous :: state(:, :, :, :)
    real(dbl) :: rates(2)
    integer :: n

    n = size(state, 1)*size(state, 2)
    rates = law%rates(n, size(state, 3), state, 1, n, harmless=[0.0_dbl, 0.0_dbl])
  end function survey

  !> Adds dt to the clock by Kahan's summation, so that n steps of 1/n reach 1.
  pure subroutine tick(clock, dt)
    real(dbl), intent(inout) :: clock(2)
    real(dbl), intent(in) :: dt
    real(dbl) :: step, time

    step = dt - clock(2)
    time = clock(1) + step
    clock = [time, (time - clock(1)) - step]
  end subroutine tick
end module adaptive_marching
