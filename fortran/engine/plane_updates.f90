!> Applies a linear formula for a scalar in 2D to the rows of a patch.
!>
!> A formula takes one row after another, and spends most of its time fetching each node again for
!> every neighbour. So it is asked for its weights, and these go over four rows at once, which share
!> what is fetched. A formula that does not fit its pattern, as after an edit, is called as it is.
module plane_updates
  use Global, only: dbl
  use domains, only: left, right
  use patches, only: patch, pad
  implicit none
  private
  public :: plane_formula, update_by, apply_formula

  abstract interface
    pure subroutine plane_formula(m, n, cx, cy, q0, q)
      import :: dbl
      implicit none
      integer, intent(in) :: m, n
      real(dbl), intent(in) :: cx, cy, q0(0:, 0:)
      real(dbl), intent(inout) :: q(0:, 0:)
    end subroutine plane_formula
  end interface

  !> A cross has five nodes, with equal weights on opposite ones; one that leaps also takes away
  !> level n-1. A box has nine, whose corners are a mixed difference.
  integer, parameter, public :: as_written = 0, cross = 1, leaping_cross = 2, box = 3

  type, public :: plane_update
    procedure(plane_formula), pointer, nopass :: formula => null()
    real(dbl) :: numbers(2) = 0
    integer :: pattern = as_written
    real(dbl) :: weights(-1:1, -1:1) = 0
  contains
    procedure :: apply
  end type plane_update

contains

  !> The update by a formula with the numbers cx and cy.
  function update_by(formula, numbers, pattern) result(update)
    procedure(plane_formula) :: formula
    real(dbl), intent(in) :: numbers(2)
    integer, intent(in) :: pattern
    type(plane_update) :: update
    real(dbl), dimension(1-pad:4, 0:4) :: q0, by_formula, by_weights
    integer :: k

    update%formula => formula
    update%numbers = numbers
    if (pattern == as_written) return
    q0 = 0
    q0(2, 2) = 1
    by_formula = 0
    call formula(3, 3, numbers(1), numbers(2), q0(0:, :), by_formula(0:, :))
    update%weights = by_formula(3:1:-1, 3:1:-1)

    q0 = reshape([(mod(37*k**2, 101) - 50, k=1, size(q0))], shape(q0))  ! rough values test them
    by_formula = q0(:, 4:0:-1) + 1
    by_weights = by_formula
    call formula(3, 3, numbers(1), numbers(2), q0(0:, :), by_formula(0:, :))
    call weigh(pattern, update%weights, 1, 3, 3, 4, q0, by_weights)
    if (all(abs(by_weights - by_formula) < 1e-12_dbl)) update%pattern = pattern
  end function update_by

  !> Updates the rows that this step must.
  subroutine apply(self, p)
    class(plane_update), intent(in) :: self
    type(patch), intent(inout) :: p
    integer :: lo, hi

    if (self%pattern == as_written) then
      call apply_formula(self%formula, self%numbers, p, [1, p%first], [p%nx, p%last])
    else  ! in whole cache lines, for which a row has room
      lo = p%spoilt(left)/pad*pad + 1
      hi = (p%nx - p%spoilt(right) + pad - 1)/pad*pad
      call weigh(self%pattern, self%weights, lo, hi, p%last - p%first + 1, ubound(p%q, 1), &
                 p%q0(:, p%first-1:, 1), p%q(:, p%first-1:, 1))
    end if
  end subroutine apply

  !> Updates nodes lo..hi by the formula itself.
  subroutine apply_formula(formula, numbers, p, lo, hi)
    procedure(plane_formula) :: formula
    real(dbl), intent(in) :: numbers(2)
    type(patch), intent(inout) :: p
    integer, intent(in) :: lo(2), hi(2)

    call formula(hi(1) - lo(1) + 1, hi(2) - lo(2) + 1, numbers(1), numbers(2), &
                 p%q0(lo(1)-1:hi(1)+1, lo(2)-1:hi(2)+1, 1), &
                 p%q(lo(1)-1:hi(1)+1, lo(2)-1:hi(2)+1, 1))
  end subroutine apply_formula

  !> Nodes lo..hi by 1..n, of levels that are laid out as a patch's are.
  pure subroutine weigh(pattern, w, lo, hi, n, room, q0, q)
    integer, intent(in) :: pattern, lo, hi, n, room
    real(dbl), intent(in) :: w(-1:1, -1:1), q0(1-pad:room, 0:n+1)
    real(dbl), intent(inout) :: q(1-pad:room, 0:n)
    integer :: i, j

    do j = 1, n - 3, 4
      call four_rows(pattern, w, lo, hi, room, q0(:, j-1:j+4), q(1:, j), q(1:, j+1), q(1:, j+2), &
                     q(1:, j+3))
    end do
    do j = n - mod(n, 4) + 1, n
      select case (pattern)
      case (cross)
        do i = lo, hi
          q(i, j) = by_cross(w, room, q0, i, j, 0.0_dbl)
        end do
      case (leaping_cross)
        do i = lo, hi
          q(i, j) = by_cross(w, room, q0, i, j, q(i, j))
        end do
      case default
        do i = lo, hi
          q(i, j) = by_box(w, room, q0, i, j)
        end do
      end select
    end do
  end subroutine weigh

  pure subroutine four_rows(pattern, w, lo, hi, room, q0, a, b, c, d)
    integer, intent(in) :: pattern, lo, hi, room
    real(dbl), intent(in) :: w(-1:1, -1:1), q0(1-pad:room, 0:5)
    real(dbl), intent(inout) :: a(hi), b(hi), c(hi), d(hi)
    integer :: i

    select case (pattern)
    case (cross)
      do i = lo, hi
        a(i) = by_cross(w, room, q0, i, 1, 0.0_dbl)
        b(i) = by_cross(w, room, q0, i, 2, 0.0_dbl)
        c(i) = by_cross(w, room, q0, i, 3, 0.0_dbl)
        d(i) = by_cross(w, room, q0, i, 4, 0.0_dbl)
      end do
    case (leaping_cross)
      do i = lo, hi
        a(i) = by_cross(w, room, q0, i, 1, a(i))
        b(i) = by_cross(w, room, q0, i, 2, b(i))
        c(i) = by_cross(w, room, q0, i, 3, c(i))
        d(i) = by_cross(w, room, q0, i, 4, d(i))
      end do
    case default
      do i = lo, hi
        a(i) = by_box(w, room, q0, i, 1)
        b(i) = by_box(w, room, q0, i, 2)
        c(i) = by_box(w, room, q0, i, 3)
        d(i) = by_box(w, room, q0, i, 4)
      end do
    end select
  end subroutine four_rows

  pure real(dbl) function by_cross(w, room, q0, i, j, older) result(q)
    integer, intent(in) :: room, i, j
    real(dbl), intent(in) :: w(-1:1, -1:1), q0(1-pad:room, 0:j+1), older

    q = w(0, 0)*q0(i, j) - older + w(1, 0)*(q0(i+1, j) + q0(i-1, j)) &
                                 + w(0, 1)*(q0(i, j+1) + q0(i, j-1))
  end function by_cross

  !> It adds up differences, so that a level field stays exactly level.
  pure real(dbl) function by_box(w, room, q0, i, j) result(q)
    integer, intent(in) :: room, i, j
    real(dbl), intent(in) :: w(-1:1, -1:1), q0(1-pad:room, 0:j+1)

    q = q0(i, j) + w(-1, 0)*(q0(i-1, j) - q0(i, j)) + w(1, 0)*(q0(i+1, j) - q0(i, j)) &
        - w(0, -1)*(q0(i, j) - q0(i, j-1)) + w(0, 1)*(q0(i, j+1) - q0(i, j)) &
        + w(1, 1)*((q0(i+1, j+1) - q0(i-1, j+1)) - (q0(i+1, j-1) - q0(i-1, j-1)))
  end function by_box
end module plane_updates
