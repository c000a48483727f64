"""The compiled inner loops that score a long game, for chapter 13."""
