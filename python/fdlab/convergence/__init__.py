"""Is it converging, and how fast? Norms, orders, Richardson extrapolation, GCI and grid studies."""

from fdlab.convergence._gci import GCI, gci
from fdlab.convergence._measures import norm, observed_order, richardson
from fdlab.convergence._report import Study
from fdlab.convergence._study import study

__all__ = ["GCI", "Study", "gci", "norm", "observed_order", "richardson", "study"]
