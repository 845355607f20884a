!> What a run is given besides its scheme: the grid's shape, the rules on its sides, and the data.
!> A 1D grid is a 2D grid with one row.
module domains
  use Global, only: dbl
  implicit none
  private

  integer, parameter, public :: left = 1, right = 2, bottom = 3, top = 4

  !> How the ghost nodes beyond a side are filled before a step. Module boundaries has the formulas.
  integer, parameter, public :: no_ghost = 0, wrap_ghost = 1, mirror_ghost = 2, linear_ghost = 3, &
                                open_ghost = 4
  !> How the end node is set after a step. A free end keeps the value that the scheme gave it.
  integer, parameter, public :: free_end = 0, given_end = 1, held_end = 2, copied_end = 3, &
                                linear_end = 4, upwind_end = 5, sommerfeld_end = 6

  type, public :: side
    integer, allocatable :: ghost_rule(:), end_rule(:)  !< one for each component
    real(dbl) :: robin = 0  !< a mirror has h du/dn = value - robin*u, with n the outward normal
    real(dbl) :: rate = 0  !< outward speed over h, for the upwind and Sommerfeld ends
    !> (node along the side, component, time level from 0). The last level holds from then on.
    real(dbl), pointer :: values(:, :, :) => null()
  end type side

  type, public :: domain
    integer :: nodes(2) = 1
    integer :: components = 1
    integer :: ghost_rows = 1  !< the room below and above a patch in 2D
    type(side), allocatable :: sides(:)  !< two in 1D, four in 2D
    !> (i, j, component, time level from 0), if there is one. The last level holds from then on.
    real(dbl), pointer :: source(:, :, :, :) => null()
    integer :: materials = 0
    !> (i, j, k): that many arrays of coefficients that vary from node to node, but not in time.
    real(dbl), pointer :: material(:, :, :) => null()
  contains
    procedure :: describe
    procedure :: take_values
    procedure :: is_periodic
    procedure :: line_along
  end type domain

contains

  !> Fills in a domain from plain arrays, which must outlive it.
  subroutine describe(self, nodes, rules, numbers, values)
    class(domain), intent(out) :: self
    integer, intent(in) :: nodes(2)
    integer, intent(in) :: rules(:, :, :)  !< (component, ghost rule or end rule, side)
    real(dbl), intent(in) :: numbers(:, :)  !< (robin or rate, side)
    real(dbl), intent(in), target, optional :: values(:, :, :, :)  !< as for take_values
    integer :: k

    self%nodes = nodes
    self%components = size(rules, 1)
    allocate (self%sides(size(rules, 3)))
    do k = 1, size(self%sides)
      self%sides(k)%ghost_rule = rules(:, 1, k)
      self%sides(k)%end_rule = rules(:, 2, k)
      self%sides(k)%robin = numbers(1, k)
      self%sides(k)%rate = numbers(2, k)
    end do
    if (present(values)) call self%take_values(values)
  end subroutine describe

  subroutine take_values(self, values)
    class(domain), intent(inout) :: self
    real(dbl), intent(in), target :: values(:, :, :, :)  !< (node, component, level, side)
    integer :: k

    do k = 1, size(self%sides)
      self%sides(k)%values(1:, 1:, 0:) => values(:, :, :, k)
    end do
  end subroutine take_values

  pure logical function is_periodic(self, axis)
    class(domain), intent(in) :: self
    integer, intent(in) :: axis

    is_periodic = .false.
    if (2*axis <= size(self%sides)) is_periodic = self%sides(2*axis)%ghost_rule(1) == wrap_ghost
  end function is_periodic

  !> One grid line along an axis, as a 1D domain with the same rules and no values.
  subroutine line_along(self, axis, line)
    class(domain), intent(in) :: self
    integer, intent(in) :: axis
    type(domain), intent(out) :: line

    line%nodes(1) = self%nodes(axis)
    line%components = self%components
    line%materials = self%materials
    allocate (line%sides(2))
    line%sides(left) = self%sides(2*axis-1)
    line%sides(right) = self%sides(2*axis)
    nullify (line%sides(left)%values, line%sides(right)%values)
  end subroutine line_along
end module domains
