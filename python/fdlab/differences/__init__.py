"""Finite-difference formulas with exact weights, and derivatives of sampled data."""

from fdlab.differences._classify import classify
from fdlab.differences._formula import Formula, weights
from fdlab.differences._sampled import differentiate

__all__ = ["Formula", "classify", "differentiate", "weights"]
