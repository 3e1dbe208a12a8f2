"""Self-checks for the coursework, with hints at the usual mistakes.

A check that passes prints one line. A check that fails raises ``AssertionError``.
The module holds no solution: each notebook supplies the numbers of a worked example.
"""

import threading
from collections.abc import Callable, Mapping
from functools import cached_property
from sys import getprofile, setprofile
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["agrees", "between", "compare", "unaided"]

_RADIANS = (
    "Check degrees against radians. Angles here are in degrees, but numpy's sin, cos "
    "and arctan, and every derivative with respect to an angle, work in radians."
)
_PHASE_FOR_RAY = (
    "Check the phase angle against the ray angle. The wave normal has the phase angle "
    "and the phase speed. Energy travels at the ray angle, with the group speed."
)
_WEAK = "This is what the weak formula gives, and the task asks for the exact one."
_GPA = "Check GPa against Pa: 1 GPa is 1e9 Pa, and the formulas need Pa."
_READ = (property, cached_property)
_FACTORS = {
    1e9: _GPA,
    1e9**0.5: _GPA,
    180 / np.pi: _RADIANS,
    1e3: "It is out by a factor of 1000. Check the unit that the task asks for.",
    100: "It is out by a factor of 100. Check per cent against a fraction.",
}


def _numbers(value: Any) -> np.ndarray | None:
    try:
        array = np.asarray(value)
    except ValueError:  # a ragged list
        return None
    return array.astype(float) if array.dtype.kind in "iuf" else None


def _show(value: Any) -> str:
    array = _numbers(value)
    if array is None:
        return f"{value!r:.80}"
    return np.array2string(
        array, separator=", ", threshold=12, formatter={"float_kind": "{:.6g}".format}
    )


def _unit_hint(value: Any, fits: Callable[[np.ndarray], bool]) -> str:
    array = _numbers(value)
    if array is None:
        return "It should be numbers. Does your function end with `return`?"
    if not np.isfinite(array).all():
        return "Look for the root of a negative number, or a division by zero."
    for factor, hint in _FACTORS.items():
        if fits(array * factor) or fits(array / factor):
            return hint
    return ""


def agrees(value: Any, expected: ArrayLike, *, tolerance: ArrayLike) -> bool:
    """Whether a value has the expected shape, and lies within an absolute tolerance.

    NaN, None and text agree with nothing.

    Examples
    --------
    >>> from tiseis_lib.selfcheck import agrees
    >>> agrees([1.0, 2.04], [1, 2], tolerance=0.05), agrees([], 1, tolerance=9)
    (True, False)
    """
    array, wanted = _numbers(value), np.asarray(expected, dtype=float)
    if array is None or array.squeeze().shape != wanted.squeeze().shape:
        return False
    return bool(np.all(abs(array.reshape(wanted.shape) - wanted) <= tolerance))


def compare(
    name: str,
    value: Any,
    expected: ArrayLike,
    *,
    tolerance: ArrayLike,
    radians: ArrayLike | None = None,
    phase_for_ray: ArrayLike | None = None,
    weak: ArrayLike | None = None,
    other: Mapping[str, ArrayLike] | None = None,
) -> None:
    """Check a value against a worked example, and name the mistake if it is known.

    A wrong unit, such as GPa for Pa, is recognized by its factor.

    Parameters
    ----------
    name
        What the value is, for the message.
    value, expected, tolerance
        As in :func:`agrees`.
    radians, phase_for_ray, weak
        The results of confusing degrees with radians, of confusing the phase angle
        with the ray angle, and of taking a weak formula for the exact one.
    other
        Further hints, each with the result that calls for it.

    Examples
    --------
    >>> from tiseis_lib.selfcheck import compare
    >>> compare("vp0", 1875.02, 1875, tolerance=0.1)
    vp0: passed
    >>> compare("c33", 7, 7e9, tolerance=1e6)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: c33 is 7, but should be 7e+09. Check GPa against Pa...
    """

    def fits(candidate: Any) -> bool:
        return agrees(candidate, expected, tolerance=tolerance)

    if fits(value):
        print(f"{name}: passed")
        return
    known = {_RADIANS: radians, _PHASE_FOR_RAY: phase_for_ray, _WEAK: weak}
    hints = [
        hint
        for hint, wrong in {**known, **(other or {})}.items()
        if wrong is not None and agrees(value, wrong, tolerance=tolerance)
    ]
    hint = " ".join(hints) or _unit_hint(value, fits)
    raise AssertionError(
        f"{name} is {_show(value)}, but should be {_show(expected)}. {hint}".strip()
    )


def between(name: str, value: Any, low: float, high: float, *, hint: str = "") -> None:
    """Check that one number is plausible, where the right value must stay unknown.

    ``hint`` is shown if it is not.

    Examples
    --------
    >>> from tiseis_lib.selfcheck import between
    >>> between("depth", 1320, 500, 3000)
    depth: plausible
    """

    def fits(candidate: Any) -> bool:
        array = _numbers(candidate)
        return array is not None and array.size == 1 and low <= array.item() <= high

    if not fits(value):
        advice = f"{hint} {_unit_hint(value, fits)}".strip()
        raise AssertionError(
            f"{name} is {_show(value)}, but should be one number from {low:g} to "
            f"{high:g}. {advice}".strip()
        )
    print(f"{name}: plausible")


def unaided(function: Callable[..., Any], *args: Any) -> Any:
    """Return ``function(*args)``, but fail if it has this library do the work.

    It may read the properties of a :class:`~tiseis_lib.Medium`, and print one.

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> from tiseis_lib.selfcheck import unaided
    >>> float(unaided(lambda rock: 2 * rock.vp0, ti.rock("Dog Creek shale")))
    3750.0
    """
    if hasattr(type(function), "_unaided"):  # it runs, and is watched, in a kernel
        return function._unaided(*args)  # type: ignore[attr-defined]
    borrowed: list[str] = []
    blinded: list[bool] = []

    def in_library(frame: FrameType) -> bool:
        module = str(frame.f_globals.get("__name__"))
        return module.startswith("tiseis_lib.") and module != __name__

    def watch(frame: FrameType, event: str, called: Any) -> None:
        if called is setprofile:
            blinded.append(
                frame.f_globals.get("__name__") not in (__name__, "threading")
            )
        if event != "call" or not in_library(frame):
            return
        if frame.f_back is not None and in_library(frame.f_back):
            return
        owner = frame.f_locals.get("self")
        only_shows = frame.f_globals["__name__"] == "tiseis_lib._base.display"
        only_reads = isinstance(getattr(type(owner), frame.f_code.co_name, 0), _READ)
        if not (
            only_shows or only_reads or any(owner is argument for argument in args)
        ):
            borrowed.append(frame.f_code.co_qualname)

    previous, for_threads = getprofile(), threading.getprofile()
    threading.setprofile(watch)
    setprofile(watch)
    try:
        result = function(*args)
        blinded.append(getprofile() is not watch)
    finally:
        setprofile(previous)
        threading.setprofile(for_threads)
    if any(blinded):
        raise AssertionError("Your function sets a profiler, so it cannot be checked.")
    if borrowed:
        raise AssertionError(
            f"Your function calls the library's {borrowed[0]}. In this task, write "
            "the formula yourself, and use the library only to check it."
        )
    return result
