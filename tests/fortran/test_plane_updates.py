"""A 2D formula gives way to its weights only if they give what it does."""

import subprocess
from pathlib import Path

FORTRAN = Path(__file__).parents[2] / "fortran"
USED = (
    *("global", "schemes/sources", "schemes/advection_2d", "schemes/heat_2d", "schemes/wave"),
    *("engine/copies", "engine/domains", "engine/patches", "engine/plane_updates"),
)
PROGRAM = """
program fits
  use Global, only: dbl
  use advection_2d, only: lax_wendroff, upwind
  use heat_2d, only: ftcs
  use wave, only: leapfrog_2d
  use plane_updates
  implicit none

  call try(lax_wendroff, box)
  call try(ftcs, cross)
  call try(leapfrog_2d, leaping_cross)
  call try(upwind, cross)
  call try(leapfrog_2d, cross)
  call try(ftcs, leaping_cross)
  call try(clipped, box)
contains
  subroutine try(formula, pattern)
    procedure(plane_formula) :: formula
    integer, intent(in) :: pattern
    type(plane_update) :: update

    update = update_by(formula, [0.3_dbl, 0.125_dbl], pattern)
    print *, update%pattern == pattern
  end subroutine try

  pure subroutine clipped(m, n, cx, cy, q0, q)
    integer, intent(in) :: m, n
    real(dbl), intent(in) :: cx, cy, q0(0:, 0:)
    real(dbl), intent(inout) :: q(0:, 0:)

    call lax_wendroff(m, n, cx, cy, q0, q)
    q(1:m, 1:n) = max(q(1:m, 1:n), 0.0_dbl)
  end subroutine clipped
end program fits
"""


def test_the_formulas_fit_their_patterns_and_others_do_not(tmp_path):
    (tmp_path / "fits.f90").write_text(PROGRAM)
    files = [FORTRAN / f"{name}.f90" for name in USED]
    command = ["gfortran", "-fcheck=all", *files, "fits.f90", "-o", "fits"]
    subprocess.run(command, cwd=tmp_path, check=True)
    done = subprocess.run([tmp_path / "fits"], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["T"] * 3 + ["F"] * 4
