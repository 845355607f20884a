"""Your own Fortran `scheme`: `compile_scheme` calls it from Python, and `fdlab check` tests it."""
