"""The inner loops, compiled. Only this package imports numba."""
