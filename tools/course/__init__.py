"""Write, hand out and grade the assignments. See book/course/instructors.md."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "course"


class Refusal(Exception):
    """Something that the instructor must put right. The message says how."""
