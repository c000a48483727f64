"""For chapter 13: the improved rule, duality, the Poisson game, and sampled bounds."""
