"""What every part needs: checked inputs, limits, the types of results, and output."""
