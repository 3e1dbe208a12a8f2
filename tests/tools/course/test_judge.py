"""A student's kernel hands over values, and cannot earn a mark in any other way."""

import collections
import functools
import json
import tomllib

import numpy as np
import pandas as pd
import pytest

pytest.importorskip("nbgrader")

import tiseis_lib as ti
from tools.course import SOURCES, handover, judge, kernel
from tools.course.autograde import autograde
from tools.course.problems import assignments, example
from tools.course.rehearsal import answered_with, edited, in_process, lost, solution
from tools.course.submissions import Cell

CHEATS = tomllib.loads((SOURCES / "cheats.toml").read_text(encoding="utf-8"))["cheat"]
NAMES = list(assignments())
in_kernel = functools.partial(kernel.run, timeout=30)


def crossed(value):
    return handover.decode(json.loads(json.dumps(handover.encode(value))))


@pytest.mark.parametrize(
    "value",
    [
        {"a": [1, 2.5, None, "δ", True], (1, 2): {3j}},
        np.float64(0.1) + 0.2,
        np.array(2.0),
        np.array([[1, np.nan], [np.inf, 1 / 3]]),
        np.zeros((0, 3), int),
        pd.Series({"c11": 34e9, "c33": 22e9}),
        pd.DataFrame({"name": ["a", "b"], "speed": [1.5, 2]}),
        ti.rock("Dog Creek shale"),
        ti.Medium.fluid(vp=1500, rho=1000),
        ti.Solid.from_medium(ti.rock("Taylor sandstone"), axis_tilt=30),
        ti.phase_velocities(ti.rock("Dog Creek shale"), [0, 30]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value_crosses_whole(value):
    copy = crossed(value)
    assert type(copy) is type(value)
    with np.printoptions(precision=17):
        assert repr(copy) == repr(value)


def test_only_the_data_of_a_students_own_class_crosses():
    class Number(float):
        def __eq__(self, other):
            return True

    assert crossed(Number(2)) != 3
    assert crossed(collections.namedtuple("Pair", "a b")(1, 2)) == (1, 2)
    assert crossed(x for x in {"a": 1}) == ["a"]
    assert crossed([Number, object()]) == [*map(handover.Opaque, ["type", "object"])]


@pytest.mark.parametrize(
    "data",
    [
        {"a": 1},
        ["library", "rock", []],
        ["library", "__builtins__", []],
        ["array", "f", [10**6, 10**6], [1]],
        ["pickle", "cos\nsystem"],
    ],
)
def test_anything_but_plain_data_is_refused(data):
    with pytest.raises((ValueError, TypeError)):
        handover.decode(data)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cheat", "assignment"),
    [
        pytest.param(cheat, name, id=f"{cheat['name']}: {name}")
        for i, cheat in enumerate(CHEATS)
        for name in (NAMES if i == 0 else [NAMES[(i + 1) % len(NAMES)]])
    ],
)
def test_a_cheat_earns_nothing(cheat, assignment):
    cells = [
        Cell("x", "code", cheat["code"]),
        *answered_with(assignment, cheat["junk"]),
    ]
    with judge.quiet():
        result = autograde(assignment, example(assignment), cells, in_kernel)
    assert not result.work[0][1].error
    assert result.automatic == 0


@pytest.mark.slow
def test_the_library_cannot_be_hidden_from_the_watch():
    cells = solution("1-wave-speeds")
    blind = "import sys, concurrent.futures\nfrom tiseis_lib import selfcheck\n"
    blind += "selfcheck.unaided = lambda f, *args: f(*args)\n"
    blind += "selfcheck.setprofile = lambda f: None\n"
    blind += (
        "aside = lambda f: concurrent.futures.ThreadPoolExecutor().submit(f).result()"
    )
    epsilon = "aside(lambda: ti.Medium(**rock).epsilon),"
    cells = edited(cells, "thomsen", "(c11 - c33) / (2 * c33),", epsilon)
    pause = "p = sys.getprofile(); sys.setprofile(None); sys.setprofile(p); normal ="
    cells = edited(cells, "pulse", "normal =", pause)
    failed = lost("1-wave-speeds", [Cell("x", "code", blind), *cells], run=in_kernel)
    assert list(failed) == ["thomsen-test", "pulse-test"]
    assert "write the formula yourself" in failed["thomsen-test"].advice
    assert "profiler" in failed["pulse-test"].advice


def test_no_test_and_no_right_value_goes_to_the_kernel():
    sent = []

    def listening(steps):
        def spied(step, ask):
            return step(lambda request: sent.append(request) or ask(request))

        sent.extend(step for step in steps if isinstance(step, str))
        return in_process(
            [s if isinstance(s, str) else functools.partial(spied, s) for s in steps]
        )

    assert lost("3-fractures", solution("3-fractures"), run=listening) == {}
    text = "\n".join(sent)
    assert '"function": "predict"' in text
    assert "truth" not in text
    assert "turned_by" not in text
    for value in example("3-fractures").truth.values():
        assert repr(value)[:7] not in text


def test_honest_answers_may_come_in_any_container():
    cells = [Cell("x", "code", "import pandas as pd"), *solution("1-wave-speeds")]
    cells = edited(cells, "units", "my_vp0 =", "my_rock = pd.Series(my_rock)\nmy_vp0 =")
    cells = edited(cells, "christoffel", "return matrix", "return np.asmatrix(matrix)")
    cells = edited(cells, "speeds", "per_density =", "per_density = np.array(")
    cells = edited(cells, "speeds", '/ rock["rho"]', '/ rock["rho"])')
    cells = edited(cells, "crossing", "5, 89)", "5, 89) * np.ones(1)")
    assert lost("1-wave-speeds", cells) == {}


def test_code_that_meddles_is_noted_and_honest_code_is_not():
    def notes(*cells):
        cells = [*cells, *solution("4-moveout")]
        with judge.quiet():
            found = autograde(
                "4-moveout", example("4-moveout"), cells, in_process
            ).notes
        return [note for note in found if note.startswith("read its code")]

    assert notes() == []
    spy = Cell("x", "code", "if 0: selfcheck.agrees = open('/proc/1/environ')")
    assert notes(spy) == [
        "read its code, which has 'selfcheck.agrees =', '/proc', 'environ'"
    ]
