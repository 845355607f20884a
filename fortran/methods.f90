!> Makes the stepper for an equation and a method, from their names.
module methods
  use Global, only: dbl
  use steppers, only: stepper
  use advection, only: advection_method
  implicit none
  private
  public :: make_method

contains

  !> Names that do not go together leave `method` unallocated.
  subroutine make_method(equation, name, coefficients, option, sequence, method)
    character(len=*), intent(in) :: equation, name
    real(dbl), intent(in) :: coefficients(:, :)  !< a column for each axis or term
    real(dbl), intent(in) :: option
    integer, intent(in) :: sequence(4)  !< as in module splitting; zeros if there is no splitting
    class(stepper), allocatable, intent(out) :: method

    if (sequence(1) /= 0) return
    select case (equation)
    case ("advection")
      call advection_method(name, coefficients(1, 1), option, method)
    case default
      return
    end select
  end subroutine make_method
end module methods
