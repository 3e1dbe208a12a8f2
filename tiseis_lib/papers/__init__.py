"""One module per paper, for the formulas that only that paper uses."""
