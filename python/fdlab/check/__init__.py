"""Your own Fortran `scheme`: `compile_scheme` calls it from Python, and `fdlab check` tests it."""

from fdlab.check._compiled import compile_scheme

__all__ = ["compile_scheme"]
