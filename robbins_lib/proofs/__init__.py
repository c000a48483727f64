"""Certified bounds on the limits V and v, for chapters 14 to 16."""
