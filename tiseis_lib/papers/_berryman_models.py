"""The two cracked rocks of Berryman (2007)."""

from numbers import Real
from typing import TYPE_CHECKING, Literal

from numpy.typing import ArrayLike

from .._base.inputs import choose
from .._physics.cracks import SHARES, CrackInfluence, Orientation, cracked
from .._physics.medium import Medium
from .._rocks import packaged_rows

if TYPE_CHECKING:
    import pandas as pd

Parameters = Literal["reconstructed", "printed"]


def _model(number: int) -> str:
    if isinstance(number, bool) or not isinstance(number, Real) or number not in (1, 2):
        raise ValueError(f"unknown model number {number!r}: choose from 1, 2")
    return str(int(number))


def _rows(table: str, **wanted: str) -> list[dict[str, str]]:
    rows = packaged_rows(f"berryman-{table}.csv")
    return [row for row in rows if wanted.items() <= row.items()]


def printed_table(table: str) -> "pd.DataFrame":
    """One of his tables, with its numbers as numbers."""
    import pandas as pd

    frame = pd.DataFrame(_rows(table))
    numbers = frame.columns.difference(["name", "sample", "symmetry"])
    frame[numbers] = frame[numbers].apply(pd.to_numeric)
    return frame


def printed_densities(number: int, orientation: Orientation) -> list[float]:
    """The three crack densities at which Table 3 lists a model."""
    choose("orientation", orientation, SHARES)
    symmetry = "HTI" if orientation == "aligned" else "VTI"
    rows = _rows("table3", model=_model(number), symmetry=symmetry)
    return [float(row["crack_density"]) for row in rows]


def host(number: int) -> Medium:
    """The isotropic host of model 1 (Poisson's ratio 0) or model 2 (0.4375).

    Examples
    --------
    >>> from tiseis_lib.papers.berryman import host
    >>> float(host(2).vp0)
    3000.0
    """
    (row,) = _rows("hosts", model=_model(number))
    c11, c13, c44 = (round(float(row[f"c{ij}_gpa"]) * 1e9) for ij in (11, 13, 44))
    return Medium(c11=c11, c33=c11, c13=c13, c44=c44, c66=c44, rho=float(row["rho"]))


def influence(
    number: int,
    *,
    orientation: Orientation = "aligned",
    parameters: Parameters = "reconstructed",
) -> CrackInfluence:
    """The crack-influence parameters that :func:`~tiseis_lib.berryman_model` uses.

    Pass them to :func:`~tiseis_lib.cracked` to put fluid in his cracks.

    Examples
    --------
    >>> from tiseis_lib.papers.berryman import influence
    >>> print(f"{influence(1, parameters='printed').eta3 * 1e9:.4f} per GPa")
    -0.3666 per GPa
    """
    model = _model(number)
    choose("orientation", orientation, SHARES)
    choose("value of parameters", parameters, ("reconstructed", "printed"))
    if parameters == "printed":
        (row,) = _rows("table2", model=model)
    else:
        (row,) = _rows("table2-reconstructed", model=model, orientation=orientation)
    etas = {f"eta{i}": float(row[f"eta{i}_per_gpa"]) / 1e9 for i in range(1, 6)}
    return CrackInfluence(**etas)


def berryman_model(
    number: int,
    crack_density: ArrayLike,
    *,
    orientation: Orientation = "aligned",
    parameters: Parameters = "reconstructed",
    extrapolate: bool = False,
) -> Medium:
    """The dry cracked rock of the figures in Berryman (2007), in its own frame.

    A density past the range of the model is refused, as by :func:`cracked`.

    Parameters
    ----------
    number
        1 for the host with Poisson's ratio 0, or 2 for the host with 0.4375.
    crack_density
        A number or an array. He stops at 0.2, and at 0.1 for random vertical cracks
        in model 2.
    orientation
        ``"aligned"`` for his HTI rocks, ``"random_vertical"`` for his VTI rocks.
    parameters
        ``"printed"`` uses his Table 2 as it stands, which in our crack model does
        not give his Table 3. ``"reconstructed"`` makes three changes to it, and
        does. They were inferred from Table 3, and are not known to be what he did.
    extrapolate
        Go on past that range, to see how the model fails.

    Returns
    -------
    Medium
        With the shape of ``crack_density``. It is computed, so it has no name or
        source.

    See Also
    --------
    cracked, tiseis_lib.papers.berryman.host, tiseis_lib.papers.berryman.influence

    Examples
    --------
    >>> import tiseis_lib as ti
    >>> ti.berryman_model(1, [0.05, 0.1, 0.2]).zeta_m.round(4)
    array([0.0277, 0.0973, 0.2943])
    """
    etas = influence(number, orientation=orientation, parameters=parameters)
    return cracked(
        host(number),
        crack_density,
        orientation=orientation,
        influence=etas,
        extrapolate=extrapolate,
    )
