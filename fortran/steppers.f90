!> A stepper is a method applied to an equation. It takes one step on a patch, and knows nothing of
!> tiles or threads. Each equation's module extends this type.
module steppers
  use Global, only: dbl
  use domains, only: domain, left, right, bottom, top, no_ghost, free_end
  use patches, only: patch
  use boundaries, only: fill_ghosts, set_ends, line_end, line_end_of, fill_line_ghosts, &
                        set_line_ends
  implicit none
  private
  public :: line_formula, take_step, advance

  !> The reach of an implicit method: every node depends on every other.
  integer, parameter, public :: whole_grid = huge(1)

  abstract interface
    !> A scheme for a scalar in 1D that needs only a node's two neighbours and one number, such as
    !> the CFL number.
    pure subroutine line_formula(m, number, q0, q)
      import :: dbl
      implicit none
      integer, intent(in) :: m
      real(dbl), intent(in) :: number, q0(0:m+1)
      real(dbl), intent(inout) :: q(0:m+1)
    end subroutine line_formula
  end interface

  type, public :: stepper
    integer :: ghosts = 1  !< the layers of ghost nodes that a step reads
    integer :: reach = 1  !< how many nodes away a step can be felt
    integer :: work = 0  !< the scratch arrays that it needs in its patch
    logical :: singular = .false.  !< set by `prepare` if an implicit step has no solution
    !> If the method is just one such formula, with number = rate*dt, `step` needs no override.
    procedure(line_formula), pointer, nopass :: formula => null()
    real(dbl) :: rate = 0
    real(dbl) :: dt = 0
  contains
    procedure :: prepare
    procedure :: step
  end type stepper

contains

  !> Gets ready for steps of length dt. An implicit method factorises its matrix here.
  subroutine prepare(self, grid, dt)
    class(stepper), intent(inout) :: self
    type(domain), intent(in) :: grid
    real(dbl), intent(in) :: dt

    self%dt = dt
    self%singular = any(grid%nodes < 1)
  end subroutine prepare

  !> Updates every node of the patch, from p%q0 to p%q. The ghost nodes of q0 are filled.
  subroutine step(self, p)
    class(stepper), intent(in) :: self
    type(patch), intent(inout) :: p

    call self%formula(p%nx, self%rate*p%dt, p%q0(0:, 1, 1), p%q(0:, 1, 1))
  end subroutine step

  !> One whole step, after which p%q0 is the new level.
  recursive subroutine take_step(method, p)
    class(stepper), intent(in) :: method
    type(patch), intent(inout) :: p

    p%dt = method%dt
    call fill_ghosts(p%sides, p%q0, method%ghosts, when=0.0_dbl)
    call method%step(p)
    call set_ends(p)
    call p%swap_levels()
  end subroutine take_step

  !> Takes `steps` steps from level n. Where the patch is cut out of the grid, each step spoils
  !> `reach` more nodes, and the later steps need not update those.
  subroutine advance(method, grid, p, n, steps)
    class(stepper), intent(in) :: method
    type(domain), intent(in) :: grid
    type(patch), intent(inout) :: p
    integer, intent(in) :: n, steps
    integer :: k

    if (associated(method%formula)) then
      call advance_line(method%formula, method%rate*method%dt, line_end_of(p%sides, method%dt), &
                        p%nx, p%q0(0:, 1, 1), p%q(0:, 1, 1), p%sides(left)%values(1, 1, :), &
                        p%sides(right)%values(1, 1, :), n, steps)
      if (mod(steps, 2) == 1) call p%swap_levels()
      return
    end if

    do k = 0, steps - 1
      if (size(p%sides) == 4) then
        if (.not. p%sides(bottom)%bounded) p%first = p%first + method%reach
        if (.not. p%sides(top)%bounded) p%last = p%last - method%reach
      end if
      call p%load_data(grid, n + k, all=k == 0)
      call take_step(method, p)
    end do
  end subroutine advance

  !> The same steps for a line formula, without the bookkeeping, which on 100 nodes would take
  !> longer than the arithmetic. Arrays a and b take turns as the new level.
  subroutine advance_line(formula, number, ends, m, a, b, at_left, at_right, n, steps)
    procedure(line_formula) :: formula
    real(dbl), intent(in) :: number, at_left(0:), at_right(0:)
    type(line_end), intent(in) :: ends(2)
    integer, intent(in) :: m, n, steps
    real(dbl), intent(inout) :: a(0:m+1), b(0:m+1)
    logical :: has_ghosts, has_ends
    integer :: k, last_left, last_right

    has_ghosts = any(ends%ghost_rule /= no_ghost)
    has_ends = any(ends%end_rule /= free_end)
    last_left = ubound(at_left, 1)
    last_right = ubound(at_right, 1)
    do k = n, n + steps - 1, 2
      call one_step(k, a, b)
      if (k + 1 < n + steps) call one_step(k + 1, b, a)
    end do

  contains

    subroutine one_step(level, q0, q)
      integer, intent(in) :: level
      real(dbl), intent(inout) :: q0(0:m+1), q(0:m+1)

      if (has_ghosts) then
        call fill_line_ghosts(ends(1), ends(2), m, q0, at_left(min(level, last_left)), &
                              at_right(min(level, last_right)))
      end if
      call formula(m, number, q0, q)
      if (has_ends) then
        call set_line_ends(ends(1), ends(2), m, q0, q, at_left(min(level + 1, last_left)), &
                           at_right(min(level + 1, last_right)))
      end if
    end subroutine one_step
  end subroutine advance_line
end module steppers
