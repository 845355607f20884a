!> A plain Fortran program that calls the lab's routine, and prints what each method returns.
program call_scheme
  use Global, only: qPrec, xPrec, sgl, dbl, FTCS, Upwind, LaxFriedrichs, LeapFrog, LaxWendroff, &
                    BeamWarming
  implicit none
  integer, parameter :: m = 9, nSteps = 7
  real(qPrec) :: Q0(0:m+1), Q1(0:m+1), Q(0:m+1), Qlft(0:nSteps), Qrgt(0:nSteps)
  integer :: method, i

  print *, FTCS, Upwind, LaxFriedrichs, LeapFrog, LaxWendroff, BeamWarming
  print *, storage_size(1.0_sgl), storage_size(1.0_dbl)
  Qlft = [(real(i, qPrec)/8, i=0, nSteps)]
  Qrgt = 0
  do method = FTCS, BeamWarming + 1
    Q0 = [(real(mod(i, 3), qPrec), i=0, m + 1)]
    Q1 = Q0/2
    call scheme(method, m, nSteps, 0.75_xPrec, Q0, Q1, Q, Qlft, Qrgt)
    print "(*(es26.17))", Q
  end do
end program call_scheme
