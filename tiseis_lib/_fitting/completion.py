"""Whole rocks from some of their Thomsen parameters or stiffnesses."""

from collections.abc import Mapping

import numpy as np

from .._base.inputs import Array, Invalid
from .._notes import Note, kind_of
from .._physics.medium import ANISOTROPIES, FIELDS, THOMSEN, Medium, fields, unchecked

STIFFNESSES = FIELDS[:5]
# With an axis along x3, the first of each pair equals the second.
EQUALS = {"c22": "c11", "c23": "c13", "c55": "c44"}
NAMES = (
    *("vp0", "vs0", "rho", *ANISOTROPIES),
    *STIFFNESSES,
    *("eta", "sigma", "theta_m", "zeta_m"),
)
ANY_DENSITY = 2500.0  # speeds, anisotropies and stability do not depend on it
_USUAL = {
    "vp0": (250, 9000, "m/s"),
    "vnmo": (250, 9000, "m/s"),
    "rho": (800, 6000, "kg/m3"),
}


def unusual(values: Mapping[str, float]) -> list[Note]:
    """Notes on values that no rock has, and that a wrong unit would explain."""
    return [
        Note(f"no usual rock has {n} = {values[n]:.5g} {unit}: check the units", "unit")
        for n, (low, high, unit) in _USUAL.items()
        if n in values and (values[n] < low or values[n] > high)
    ]


def _either(first: Array, second: Array) -> Array:
    return np.where(np.isnan(first), second, first)


def _as_vti(given: dict[str, Array], notes: list[list[Note]]) -> dict[str, Array]:
    """The five stiffnesses, with a note where the others deny a vertical axis.

    "off" is the largest of those, such as c15, that such an axis makes zero, as a
    share of its two diagonal entries.
    """
    given = dict(given)
    scale = 0.02 * np.fmax(given["c33"], given["c11"])
    denials = {"the stiffnesses such as c15 are not 0": given.pop("off") > 0.01}
    for name, twin in EQUALS.items():
        gap = abs(given[name] - given[twin])
        least = scale / 4 if name == "c23" else 0  # which alone may be near zero
        denials[f"{name} is not {twin}"] = gap > np.fmax(0.02 * given[twin], least)
        given[twin] = _either(given[twin], given.pop(name))
    c66 = (given["c11"] - given.pop("c12")) / 2
    denials["c12 is not c11 - 2 c66"] = abs(c66 - given["c66"]) > scale
    for i in np.flatnonzero(np.any(list(denials.values()), axis=0)):
        why = ", ".join(denial for denial, rows in denials.items() if rows[i])
        text = f"not TI about x3 ({why}), so Thomsen's parameters do not describe it"
        notes[i].append(Note(text, "not vti"))
    return given | {"c66": _either(given["c66"], c66)}


@np.errstate(all="ignore")
def completed(
    given: dict[str, Array], notes: list[list[Note]]
) -> tuple[dict[str, Array], Medium]:
    """All values of each row, and its rock. Remarks are added to `notes`."""
    given = _as_vti(given, notes)
    # A stiffness and its speed give the density. With none, any will do for a while.
    rho = _either(given["rho"], given["c33"] / given["vp0"] ** 2)
    has_scale = ~np.isnan(rho) | ~np.isnan(given["vp0"])  # either fixes the speeds
    dense, rho = ~np.isnan(rho), _either(rho, np.array(ANY_DENSITY))
    axial = {"c33": given["vp0"], "c44": given["vs0"]}
    stiff = {name: given[name] for name in STIFFNESSES}
    for name, speed in axial.items():
        usable = dense | np.isnan(given["c11"] + 0 * speed)
        stiff[name] = _either(given[name], np.where(usable, rho * speed**2, np.nan))
    by_stiffness = unchecked(*stiff.values(), rho)
    thomsen = {n: _either(given[n], getattr(by_stiffness, n)) for n in THOMSEN}
    # Thomsen's parameters do not hold the sign of c13 + c44, so keep it if it is given.
    direct = np.isnan([given[name] for name in THOMSEN]).all(axis=0)
    direct |= given["c13"] + given["c44"] < 0

    def build(rows: slice | int, invalid: Invalid) -> tuple[Medium, ...]:
        makers = (Medium.from_thomsen, thomsen, ~direct), (Medium, stiff, direct)
        return tuple(
            make(
                **{n: np.where(mine, v, np.nan)[rows] for n, v in values.items()},
                rho=rho[rows],
                invalid=invalid,
            )
            for make, values, mine in makers
        )

    first, second = build(slice(None), "nan")
    rock = unchecked(*np.where(direct, fields(second), fields(first)))
    impossible = np.isnan(rock.rho)
    for i in np.flatnonzero(impossible):
        try:
            build(int(i), "raise")
        except ValueError as error:
            notes[i].append(Note(f"no stable rock: {kind_of(error)}", "unstable"))

    values = {name: getattr(rock, name) for name in NAMES}
    anisotropy = 1 + 2 * thomsen["epsilon"], 1, np.sqrt(1 + 2 * thomsen["delta"])
    acoustic = unchecked(*anisotropy, 0, 0, 1)  # η needs no speed
    values["eta"] = np.where(impossible, np.nan, _either(values["eta"], acoustic.eta))
    for name in "rho", *STIFFNESSES:
        values[name] = np.where(dense | direct & (name != "rho"), values[name], np.nan)
    for name in THOMSEN[:2]:
        values[name] = np.where(has_scale, values[name], np.nan)
    for name in STIFFNESSES:
        scale = given["c33"] if name == "c13" else given[name]
        text = f"the file's {name} differs by over 10% from that of the speeds"
        for i in np.flatnonzero(abs(values[name] - given[name]) > 0.1 * scale):
            notes[i].append(Note(text, "conflict"))
    for name, value in given.items():
        values[name] = _either(values[name], value)
    for name in "rho", *THOMSEN:
        is_lost = np.isnan(values[name]) & ~impossible
        for i in np.flatnonzero(is_lost & (has_scale | (name not in THOMSEN[:2]))):
            notes[i].append(Note(f"no {name}", "missing"))
    for at, row in enumerate(notes):
        row += unusual({name: values[name][at] for name in ("vp0", "rho")})
    known = (np.where(impossible, np.nan, values[name]) for name in FIELDS)
    return values, unchecked(*known)
