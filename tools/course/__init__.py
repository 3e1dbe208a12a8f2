"""Write, hand out and grade the assignments. See book/course/instructors.md."""

from .. import ROOT

SOURCES = ROOT / "course"
TEMPLATES = ROOT / "tools" / "course" / "templates"


class Refusal(Exception):
    """Something that the instructor must put right. The message says how."""
