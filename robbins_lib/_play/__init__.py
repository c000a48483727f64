"""Rules, and their scores in real games."""
