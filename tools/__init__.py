"""What builds the book and the coursework. Not installed."""
