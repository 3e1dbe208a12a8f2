"""The equations page names every numbered equation, and only tests that exist."""

import re

import pytest

from tests.support import ROOT

NUMBERS = {
    "thomsen": [*range(1, 33)],
    "berryman": [*range(1, 40), "A-1", "A-2", "A-3", *(f"B-{n}" for n in range(1, 10))],
    "berryman-hti": [*range(1, 26)],
    "daley": [*range(1, 61)],
    "rommel": [*range(1, 10)],
}


@pytest.mark.parametrize("paper", NUMBERS)
def test_every_equation_is_covered(paper):
    page = ROOT / "book" / "reference" / "equations" / f"{paper}.md"
    covered = set()
    for row in page.read_text(encoding="utf-8").strip().splitlines()[2:]:
        numbers, *_, cover = row.strip("|").split("|")
        tests = re.findall(r"([\w/]+\.py)::(\w+)", cover)
        assert tests or "{py:" in cover, row  # the site's build resolves the roles
        for file, test in tests:
            assert f"def {test}(" in (ROOT / "tests" / file).read_text(
                encoding="utf-8"
            ), test
        covered.update(re.findall(r"[AB]-\d", numbers))
        for first, last in re.findall(r"(?<![-\d])(\d+)(?:–(\d+))?", numbers):
            covered.update(range(int(first), int(last or first) + 1))
    assert covered == set(NUMBERS[paper])
