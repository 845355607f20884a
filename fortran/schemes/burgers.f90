!> Burgers' equation,  u_t + f(u)_x = 0  with  f = u**2/2  (Rezzolla, chapter 2; Peters, chapter 5).
!>
!> In every scheme u0 is level n, u is level n+1, and r = dt/dx. All are stable for r max|u| <= 1.
!> A scheme updates nodes 1..m, and the nodes beyond them are left to the boundary conditions.
module burgers
  use Global, only: dbl
  implicit none
  public
  private :: dbl, f

contains

  elemental real(dbl) function f(u)
    real(dbl), intent(in) :: u

    f = u**2/2
  end function f

  !> Lax-Friedrichs. First order (Shiach, eq. 7.10).
  pure subroutine lax_friedrichs(m, r, u0, u)
    integer, intent(in) :: m
    real(dbl), intent(in) :: r, u0(0:m+1)
    real(dbl), intent(inout) :: u(0:m+1)

    u(1:m) = ((u0(2:m+1) + u0(0:m-1)) - r*(f(u0(2:m+1)) - f(u0(0:m-1))))/2
  end subroutine lax_friedrichs

  !> Two-step Lax-Wendroff: half a step of Lax-Friedrichs to the midpoints, then a leapfrog step
  !> across them. Second order.
  pure subroutine lax_wendroff(m, r, u0, u)
    integer, intent(in) :: m
    real(dbl), intent(in) :: r, u0(0:m+1)
    real(dbl), intent(inout) :: u(0:m+1)
    real(dbl) :: west, east
    integer :: i

    do i = 1, m
      west = (u0(i) + u0(i-1))/2 - r/2*(f(u0(i)) - f(u0(i-1)))
      east = (u0(i+1) + u0(i))/2 - r/2*(f(u0(i+1)) - f(u0(i)))
      u(i) = u0(i) - r*(f(east) - f(west))
    end do
  end subroutine lax_wendroff

  !> MacCormack: a forward predictor, then a backward corrector. Second order (Shiach, eq. 7.11).
  pure subroutine maccormack(m, r, u0, u)
    integer, intent(in) :: m
    real(dbl), intent(in) :: r, u0(0:m+1)
    real(dbl), intent(inout) :: u(0:m+1)
    real(dbl) :: here, behind  ! the predictor at nodes i and i-1
    integer :: i

    do i = 1, m
      behind = u0(i-1) - r*(f(u0(i)) - f(u0(i-1)))
      here = u0(i) - r*(f(u0(i+1)) - f(u0(i)))
      u(i) = (u0(i) + here)/2 - r/2*(f(here) - f(behind))
    end do
  end subroutine maccormack

  !> Upwind for u_t + u u_x = 0. First order where u is smooth, but it is not conservative, and so
  !> its shocks move at the wrong speed.
  pure subroutine upwind_nonconservative(m, r, u0, u)
    integer, intent(in) :: m
    real(dbl), intent(in) :: r, u0(0:m+1)
    real(dbl), intent(inout) :: u(0:m+1)

    u(1:m) = u0(1:m) - r*max(u0(1:m), 0.0_dbl)*(u0(1:m) - u0(0:m-1)) &
                     - r*min(u0(1:m), 0.0_dbl)*(u0(2:m+1) - u0(1:m))
  end subroutine upwind_nonconservative

  !> The flux of the exact solution at a jump from a to b. It is f(0) in a fan across u = 0, the
  !> sonic point.
  elemental real(dbl) function riemann_flux(a, b)
    real(dbl), intent(in) :: a, b

    riemann_flux = f(max(a, -b, 0.0_dbl))
  end function riemann_flux

  !> Godunov. First order.
  pure subroutine godunov(m, r, u0, u)
    integer, intent(in) :: m
    real(dbl), intent(in) :: r, u0(0:m+1)
    real(dbl), intent(inout) :: u(0:m+1)

    u(1:m) = u0(1:m) - r*(riemann_flux(u0(1:m), u0(2:m+1)) - riemann_flux(u0(0:m-1), u0(1:m)))
  end subroutine godunov

  !> MUSCL-Hancock: Godunov between limited straight lines, taken half a step on. Second order.
  !> Each end of a line moves at the faster of the two speeds behind it, so no shock overshoots.
  pure subroutine muscl(m, r, u0, slope, flux, u)
    integer, intent(in) :: m
    real(dbl), intent(in) :: r, u0(-1:m+2), slope(0:m+1)
    real(dbl), intent(out) :: flux(0:m)  !< flux(i) is that between nodes i and i+1
    real(dbl), intent(inout) :: u(0:m+1)

    flux = riemann_flux(u0(0:m) + (1 - r*max(u0(-1:m-1), u0(0:m)))*slope(0:m)/2, &
                        u0(1:m+1) - (1 + r*min(u0(1:m+1), u0(2:m+2)))*slope(1:m+1)/2)
    u(1:m) = u0(1:m) - r*(flux(1:m) - flux(0:m-1))
  end subroutine muscl
end module burgers
