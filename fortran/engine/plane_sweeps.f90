!> Applies a linear 1D scheme to all the rows, or all the columns, of a plane at once.
!>
!> A 1D formula wants a node's neighbours next to it in memory, and those along y are a row away.
!> So it is asked for its weights, and these combine whole rows, which vectorises.
module plane_sweeps
  use Global, only: dbl
  use patches, only: patch
  use steppers, only: stepper
  use line_loops, only: line_formula
  implicit none
  private
  public :: sweep_by, find_weights, combine

  type, extends(stepper) :: plane_sweep
    procedure(line_formula), pointer, nopass :: on_row => null()
    integer :: axis = 1
    real(dbl) :: behind = 0, ahead = 0  !< the weights of the neighbours
  contains
    procedure :: step
  end type plane_sweep

contains

  !> The sweep of a prepared method. It stays unallocated unless that is one linear formula.
  subroutine sweep_by(method, axis, sweep)
    class(stepper), intent(in) :: method
    integer, intent(in) :: axis
    class(stepper), allocatable, intent(out) :: sweep
    type(plane_sweep) :: new
    logical :: is_linear

    new = plane_sweep(rate=method%rate, dt=method%dt, axis=axis)
    call find_weights(method, new%behind, new%ahead, is_linear)
    if (.not. is_linear) return
    new%on_row => method%formula
    allocate (sweep, source=new)
  end subroutine sweep_by

  !> The weights for `combine`, if a prepared method is one linear formula.
  subroutine find_weights(method, behind, ahead, is_linear)
    class(stepper), intent(in) :: method
    real(dbl), intent(out) :: behind, ahead
    logical, intent(out) :: is_linear
    ! A spike, which gives the weights, and then rough values of all sizes, which test them.
    real(dbl), parameter :: trial(0:13) = [0, 0, 1, 0, 0, 3, 7, 80, -6, -900, -50, 4000, 11, 2]
    real(dbl) :: by_formula(0:13), by_weights(12)

    by_formula = 1
    is_linear = associated(method%formula)
    if (is_linear) call method%formula(12, method%rate*method%dt, trial, by_formula)
    behind = by_formula(3)
    ahead = by_formula(1)
    call combine(12, behind, ahead, trial(0:11), trial(1:12), trial(2:13), by_weights)
    is_linear = is_linear .and. all(abs(by_weights - by_formula(1:12)) < 1e-11_dbl)
  end subroutine find_weights

  subroutine step(self, p)
    class(plane_sweep), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: j

    do j = p%first, p%last
      if (self%axis == 1) then
        call self%on_row(p%nx, self%rate*p%dt, p%q0(0:, j, 1), p%q(0:, j, 1))
      else
        call combine(p%nx, self%behind, self%ahead, p%q0(1:, j-1, 1), p%q0(1:, j, 1), &
                     p%q0(1:, j+1, 1), p%q(1:, j, 1))
      end if
    end do
  end subroutine step

  pure subroutine combine(m, behind, ahead, q_behind, q0, q_ahead, q)
    integer, intent(in) :: m
    real(dbl), intent(in) :: behind, ahead, q_behind(m), q0(m), q_ahead(m)
    real(dbl), intent(out) :: q(m)

    q = q0 + behind*(q_behind - q0) + ahead*(q_ahead - q0)
  end subroutine combine
end module plane_sweeps
