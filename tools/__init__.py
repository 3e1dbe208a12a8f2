"""What builds the book and the coursework. Not installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
