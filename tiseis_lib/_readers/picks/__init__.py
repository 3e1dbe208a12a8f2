"""``tiseis picks``: picked reflection times."""
