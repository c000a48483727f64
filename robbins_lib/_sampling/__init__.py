"""Sampled bounds for long games, in batches that can be shared out and saved."""
