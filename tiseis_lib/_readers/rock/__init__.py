"""``tiseis rock``: rocks that are given by their parameters."""
