! A student's finished file: all six methods, in loops, leaving the two ends of Q unset.
! The tests put mistakes into it by replacing text.
subroutine scheme(method, m, nSteps, cfl, Q0, Q1, Q, Qlft, Qrgt)
  ! allow(use-all)
  use Global
  implicit none
  integer, intent(in) :: method, m, nSteps
  real(xPrec), intent(in) :: cfl
  real(qPrec), intent(inout) :: Q0(0:m+1), Q1(0:m+1)
  real(qPrec), intent(out) :: Q(0:m+1)
  real(qPrec), intent(in) :: Qlft(0:nSteps), Qrgt(0:nSteps)
  integer :: n, i, s, inlet, outlet
  real(qPrec) :: c, inflow(0:nSteps)

  c = abs(cfl)
  if (cfl > 0) then
    s = 1; inlet = 0; outlet = m + 1; inflow = Qlft
  else
    s = -1; inlet = m + 1; outlet = 0; inflow = Qrgt
  end if

  ! allow(missing-default-case)
  select case (method)
  case (FTCS)
    do n = 1, nSteps
      call set_ends()
      Q(1:m) = Q0(1:m) - cfl/2*(Q0(2:m+1) - Q0(0:m-1))
      Q0(1:m) = Q(1:m)  ! FTCS
    end do
  case (Upwind)
    do n = 1, nSteps
      call set_ends()
      do i = 1, m
        Q(i) = Q0(i) - c*(Q0(i) - Q0(i-s))
      end do
      Q0(1:m) = Q(1:m)  ! Upwind
    end do
  case (LaxFriedrichs)
    do n = 1, nSteps
      call set_ends()
      Q(1:m) = (1 + cfl)/2*Q0(0:m-1) + (1 - cfl)/2*Q0(2:m+1)
      Q0(1:m) = Q(1:m)
    end do
  case (LeapFrog)
    do n = 1, nSteps
      Q1(inlet) = inflow(n)
      Q(1:m) = Q0(1:m) - cfl*(Q1(2:m+1) - Q1(0:m-1))
      Q1(outlet) = Q1(outlet) - c*(Q1(outlet) - Q1(outlet-s))
      Q0(1:m) = Q1(1:m); Q1(1:m) = Q(1:m)
    end do
  case (LaxWendroff)
    do n = 1, nSteps
      call set_ends()  ! LaxWendroff
      Q(1:m) = (1 - c**2)*Q0(1:m) + cfl*(cfl + 1)/2*Q0(0:m-1) + cfl*(cfl - 1)/2*Q0(2:m+1)
      Q0(1:m) = Q(1:m)  ! advance
    end do
  case (BeamWarming)
    do n = 1, nSteps
      call set_ends()
      i = inlet + s
      Q(i) = Q0(inlet) + (1 - c)/(1 + c)*(Q0(i) - inflow(n))
      do i = inlet + 2*s, outlet - s, s
        Q(i) = (1 - c)*(2 - c)/2*Q0(i) + c*(2 - c)*Q0(i-s) + c*(c - 1)/2*Q0(i-2*s)
      end do
      Q0(1:m) = Q(1:m)
    end do
  end select

contains

  subroutine set_ends()
    Q0(inlet) = inflow(n-1)
    Q0(outlet) = Q0(outlet-s)
  end subroutine set_ends

end subroutine scheme
