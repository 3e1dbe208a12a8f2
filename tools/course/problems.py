"""The assignments, and each student's data, from their id and the secret.

Notebooks that are handed out are graded against what is drawn then, so a change to a
range, a label or a rounding, here or in a `problem.py`, needs a new `notebook.FORMAT`.
"""

import functools
import hmac
import os
import re
import runpy
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np

from . import SOURCES, Refusal

# A number between two limits. Each label has its own, whatever the order of the calls.
Uniform = Callable[[str, float, float], float]

EXAMPLE_SECRET = "public: for the example roster only"
VARIABLE = "COURSE_ASSIGNMENTS"  # names a folder of the instructor's own assignments
NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]*")


@dataclass(frozen=True)
class Problem:
    """What the student is given, what the tests know, and what a marker is shown."""

    data: dict[str, tuple[Any, str]]  # name: (value, unit or meaning)
    truth: dict[str, Any]
    for_marker: dict[str, str] = field(default_factory=dict)  # label: value and unit

    def right_values(self) -> dict[str, str]:
        """What the author chose to show a marker or, failing that, all the truth."""
        return {str(k): str(value) for k, value in self.for_marker.items()} or {
            name: np.array2string(np.asarray(value), precision=5, separator=", ")
            for name, value in self.truth.items()
        }


def homes() -> list[Path]:
    """The folders that hold assignments: ours, and then any private one."""
    if not (private := os.environ.get(VARIABLE)):
        return [SOURCES]
    if not (path := Path(private).expanduser().resolve()).is_dir():
        raise Refusal(f"{VARIABLE} is {private}, which is no folder: make it first")
    return list(dict.fromkeys([SOURCES, path]))


def assignments() -> dict[str, Path]:
    """Each assignment's folder, in the order of their numbers."""
    found: dict[str, Path] = {}
    for path in (path for home in homes() for path in home.glob("*/")):
        if NAME.fullmatch(path.name) and found.setdefault(path.name, path) != path:
            raise Refusal(f"{path} has the name of {found[path.name]}: rename it")
    padded = functools.partial(re.sub, r"\d+", lambda digits: digits[0].zfill(9))
    return {name: found[name] for name in sorted(found, key=padded)}


def file_of(assignment: str, name: str) -> Path:
    """One of the three files in an assignment's folder."""
    path = assignments()[assignment] / name
    if not path.is_file():
        raise Refusal(
            f"{path} is missing. An assignment holds source.ipynb, problem.py and "
            "mistakes.toml: `make new-assignment` writes all three. To set a folder "
            "aside, start its name with _"
        )
    return path


def _failure(path: Path, error: Exception) -> Refusal:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [
        f", line {frame.lineno}" for frame in frames if frame.filename == str(path)
    ]
    return Refusal(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}")


@functools.cache
def script(assignment: str) -> dict[str, Any]:
    """What an assignment's `problem.py` defines."""
    path = file_of(assignment, "problem.py")
    try:
        names = runpy.run_path(str(path))
    except Exception as error:
        raise _failure(path, error) from error
    if "draw" not in names:
        raise Refusal(f"{path} must define draw(uniform), which returns a Problem")
    return names


def drawn_with(assignment: str, uniform: Uniform) -> Problem:
    """The problem that these draws give."""
    function, path = script(assignment)["draw"], file_of(assignment, "problem.py")
    try:
        problem = function(uniform)
    except Exception as error:
        raise _failure(path, error) from error
    if not isinstance(problem, Problem):
        raise Refusal(f"{path}: draw must return a Problem, not {problem!r:.60}")
    for name, given in problem.data.items():
        if not (name.isidentifier() and isinstance(given, tuple) and len(given) == 2):
            raise Refusal(
                f"{path}: data[{name!r}] must have a variable's name, and be a pair "
                'such as (3100, "m/s")'
            )
    return problem


def keyed_hash(secret: str, *words: str) -> bytes:
    """A hash that nobody can compute, or trace back, without the secret."""
    return hmac.digest(secret.encode(), "\0".join(words).encode(), "sha256")


def draw(assignment: str, student: str, secret: str) -> Problem:
    """A student's problem. It uses no random generator, whose stream could change."""

    def uniform(label: str, low: float, high: float) -> float:
        bits = keyed_hash(secret, "draw", assignment, student, label)[:6]
        return low + (high - low) * int.from_bytes(bits, "big") / 2**48

    return drawn_with(assignment, uniform)


@functools.cache
def example(assignment: str, student: str = "s001") -> Problem:
    """The problem of a student on the example roster. Do not modify it."""
    return draw(assignment, student, EXAMPLE_SECRET)


def shale(
    uniform: Uniform, delta: tuple[float, float], anellipticity: tuple[float, float]
) -> dict[str, Any]:
    """Thomsen's parameters of a shale, with δ and ε − δ in these ranges."""
    vp0, near_axis = round(uniform("vp0", 2600, 4000)), uniform("delta", *delta)
    return {
        "vp0": vp0,
        "vs0": round(vp0 / uniform("vp/vs", 1.8, 2.2)),
        "epsilon": round(near_axis + uniform("anellipticity", *anellipticity), 3),
        "delta": round(near_axis, 3),
        "gamma": round(uniform("gamma", 0.08, 0.2), 3),
        "rho": round(uniform("rho", 2200, 2600)),
    }


def measured(uniform: Uniform, label: str, exact: Any, noise: float) -> np.ndarray:
    """Values with errors that are bounded, so that no draw can be an unlucky one."""
    errors = [uniform(f"noise {label} {i}", -noise, noise) for i in range(len(exact))]
    return exact + np.array(errors)


def normal(uniform: Uniform, label: str, count: int) -> np.ndarray:
    """Errors from the standard normal distribution, cut at ±3."""
    bell = NormalDist()
    ends = bell.cdf(-3), bell.cdf(3)
    shares = (uniform(f"noise {label} {i}", *ends) for i in range(count))
    return np.array([bell.inv_cdf(share) for share in shares])
