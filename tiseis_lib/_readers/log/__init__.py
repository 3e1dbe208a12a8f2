"""``tiseis log``: a well log."""
