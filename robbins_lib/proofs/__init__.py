"""Certified bounds on the limits V and v, for chapters 14 and 15."""
