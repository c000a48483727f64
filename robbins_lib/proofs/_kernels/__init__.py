"""The compiled loop of the token game. Importing it loads numba."""
