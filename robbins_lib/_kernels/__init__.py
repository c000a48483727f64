"""The recursion on a grid, compiled. Only this package imports numba."""
