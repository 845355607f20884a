!> Runs the lab's routines for shallow water: fixed steps of 1, over a flat bed.
module lab_water
  use Global, only: dbl
  use copies, only: copy
  use domains, only: domain, open_ghost, copied_end
  use marching, only: settle
  use spans, only: waves
  use nonlinear_steps, only: nonlinear_method
  use nonlinear_methods, only: make_waves, make_nonlinear_method
  use nonlinear_tiles, only: has_tiles, pass_over_tiles, longest_pass
  use lab_runs, only: name_of, all_threads
  implicit none
  private
  public :: run_water

  integer, parameter :: x_y_y_x(4) = [1, 1, 2, 1]  !< the sequence of Shiach, section 7.4.1

contains

  !> On nx by ny nodes, ends included. `r` is dt/dx, and dt/dy in 2D.
  subroutine run_water(number, nx, ny, steps, r, g, q0, q)
    integer, intent(in) :: number, nx, ny, steps
    real(dbl), intent(in) :: r(:), g
    real(dbl), intent(inout) :: q0(nx, ny, size(r)+1, 1)
    real(dbl), intent(out) :: q(nx, ny, size(r)+1, 1)
    real(dbl), parameter :: no_numbers(2, 4) = 0
    integer, parameter :: plain_ends(4) = 0
    real(dbl), allocatable, target :: none(:, :, :, :)
    class(waves), allocatable :: law
    type(nonlinear_method) :: method
    type(domain) :: grid
    integer :: rules(3, 2, 4), sides, fields, stride, n
    logical :: is_in_q

    sides = 2*size(r)
    fields = size(r) + 1
    rules(:, 1, :) = open_ghost
    rules(:, 2, :) = copied_end
    allocate (none(merge(1, max(nx, ny), sides == 2), fields, 1, sides), source=0.0_dbl)
    call grid%describe([nx, ny], rules(:fields, :, :sides), no_numbers, none)
    call make_waves("shallow-water", [g, 0.0_dbl, 0.0_dbl, 1/max(r, tiny(g))], law)
    call make_nonlinear_method(law, name_of(number), 0, plain_ends(:sides), x_y_y_x, fields, method)

    call settle(grid, q0)
    call method%start(grid, all_threads())
    stride = merge(longest_pass, 1, has_tiles(grid))
    is_in_q = .false.
    do n = steps, 1, -stride
      if (is_in_q) call advance(min(n, stride), q, q0)
      if (.not. is_in_q) call advance(min(n, stride), q0, q)
      is_in_q = .not. is_in_q
    end do
    call method%finish()
    if (is_in_q) then
      call copy(size(q), q, q0, all_threads())
    else
      call copy(size(q), q0, q, all_threads())
    end if

  contains

    subroutine advance(count, old, new)
      integer, intent(in) :: count
      real(dbl), intent(inout) :: old(nx*ny, fields), new(nx*ny, fields)
      logical :: calm

      if (count == 1) then
        call method%step(grid, 0, 1.0_dbl, old, new)
      else
        call pass_over_tiles(method%along_x, grid, 0, count, 1.0_dbl, all_threads(), old, new, calm)
      end if
    end subroutine advance
  end subroutine run_water
end module lab_water
