"""The compiled inner loops of the grid solvers, for chapter 12."""
