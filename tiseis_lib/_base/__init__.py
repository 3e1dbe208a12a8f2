"""What every layer leans on, and is not physics: checks, base classes and arrays."""
