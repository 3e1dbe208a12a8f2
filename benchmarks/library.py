"""The library against its peers. Each case first checks that the answers agree."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.testing import assert_allclose

import tiseis_lib as ti

from .baselines import textbook_speeds, times_by_brentq
from .measure import Job, Row, peak_bytes, time_ratio

SHALE = ti.rock("Dog Creek shale")
ANGLES = np.linspace(0, 90, 10**6)
MANY_ROCKS = ti.rocks()[np.arange(10**4) % 58, None]


def phase_speeds() -> Iterator[Row]:
    """Three exact speeds, for one rock and for many."""
    from rockphypy import Anisotropy
    from rokpy.conversions import stiffness_to_velocity

    few = np.linspace(0, 90, 181)
    ours = partial(ti.phase_velocities, SHALE, few)
    plain, v = partial(textbook_speeds, SHALE, few), ours()
    assert_allclose([v.p, v.sv, v.sh], plain(), rtol=1e-12)
    yield Row(
        "Three speeds, 181 angles", "plain numpy", time_ratio(ours, plain, 2000), 2
    )

    for work, m, angle in [
        ("Three speeds, 10⁶ angles", SHALE, ANGLES),
        ("Three speeds, 10⁴ rocks × 91 angles", MANY_ROCKS, np.arange(91.0)),
    ]:
        ours = partial(ti.phase_velocities, m, angle)
        matrix = np.moveaxis(m.stiffness, (-2, -1), (0, 1)).copy()
        gpa = [c / 1e9 for c in (m.c11, m.c33, m.c44, m.c66, m.c13)]
        rockphypy = partial(Anisotropy.vel_azi_VTI, matrix, m.rho, angle)
        rokpy = partial(stiffness_to_velocity, *gpa, m.rho / 1e3, angle)
        peers: list[tuple[str, Job, list[int], float]] = [
            ("plain numpy", partial(textbook_speeds, m, angle), [0, 1, 2], 0.6),
            ("`rockphypy`", rockphypy, [0, 2, 1], 0.5),
            ("`rokpy`", rokpy, [0, 1, 2], 0.5),
        ]
        v = ours()
        for name, theirs, order, target in peers:
            assert_allclose([v.p, v.sv, v.sh], np.array(theirs())[order], rtol=1e-12)
            yield Row(work, name, time_ratio(ours, theirs), target)
        yield Row(
            f"Peak memory: {work.lower()}",
            "the result's size",
            peak_bytes(ours) / (3 * v.p.nbytes),
            2,
        )


def group_speeds() -> Iterator[Row]:
    """All three group speeds, since the peer always computes all three."""
    from christoffel.christoffel import Christoffel

    angles = np.linspace(0.5, 89.5, 10**4)
    solver = Christoffel(SHALE.stiffness / 1e9, SHALE.rho)

    def ours() -> list[np.ndarray]:
        return [
            ti.group_velocity(SHALE, angles, wave=w).speed for w in ("P", "SV", "SH")
        ]

    def theirs() -> np.ndarray:
        speeds = []
        for angle in np.radians(angles):
            solver.set_direction_spherical(angle, 0)
            speeds.append(solver.get_group_abs())
        return 1000 * np.transpose(speeds)

    assert_allclose(np.sort(ours(), axis=0), np.sort(theirs(), axis=0), rtol=1e-8)
    yield Row(
        "Group speeds, 10⁴ angles", "`christoffel`", time_ratio(ours, theirs, 3), 0.5
    )


def _log(samples: int) -> tuple[ti.Medium, np.ndarray]:
    """A synthetic log, with a step that is exact in binary."""
    vp, ratio, rho = (
        np.random.default_rng(0)
        .uniform([2500, 1.6, 2100], [4500, 2.2, 2600], (samples, 3))
        .T
    )
    return ti.Medium.isotropic(vp=vp, vs=vp / ratio, rho=rho), 0.125 * np.arange(
        samples
    )


def log_average() -> Iterator[Row]:
    """From arrays of speeds and density to ε, δ and γ, on both sides."""
    from bruges.rockphysics.anisotropy import thomsen_parameters

    log, depth = _log(10**5)
    vp, vs, rho = log.vp0, log.vs0, log.rho

    def ours(window: int = 1001) -> list[np.ndarray]:
        m = ti.backus_log(ti.Medium.isotropic(vp=vp, vs=vs, rho=rho), depth, window / 8)
        return [m.delta, m.epsilon, m.gamma]

    theirs = partial(thomsen_parameters, vp, vs, rho, 1001 / 8, 1 / 8)
    inside = np.s_[:, 501:-501]  # the peer pads the ends, where we shorten the window
    assert_allclose(
        np.array(ours())[inside],
        np.array(theirs()[:3])[:, : vp.size][inside],
        atol=1e-10,
    )
    work = "`backus_log`, 10⁵ samples, window of 1001"
    yield Row(work, "`bruges`", time_ratio(ours, theirs), 0.5)
    yield Row(
        "The same, window of 10,001",
        "a window of 11",
        time_ratio(partial(ours, 10_001), partial(ours, 11)),
        1.2,
    )


def _layers() -> tuple[ti.Medium, np.ndarray]:
    return ti.rocks()[[26, 30, 31, 27, 33, 0, 10, 29, 1, 4]], np.full(10, 200.0)


def exact_times() -> Iterator[Row]:
    """PP times out to five times the depth."""
    model = *_layers(), np.linspace(0, 10_000, 10**4)
    ours, theirs = partial(ti.traveltime, *model), partial(times_by_brentq, *model)
    assert_allclose(ours(), theirs(), rtol=1e-9)
    yield Row(
        "Exact times, 10⁴ offsets, 10 layers",
        "`brentq` for each offset",
        time_ratio(ours, theirs, 3),
        0.05,
    )


def many_rocks() -> Iterator[Row]:
    """One layer of each rock. A quarter of them have folds, and so several rays."""
    rocks, offsets = MANY_ROCKS[:1000, 0], np.linspace(0, 3000, 11)
    ours = partial(ti.traveltime, rocks[:, None], 1000, offsets, wave="SVSV")

    def theirs() -> list[np.ndarray]:
        return [ti.traveltime(rock, 1000, offsets, wave="SVSV") for rock in rocks]

    assert_allclose(ours(), theirs(), rtol=1e-12)
    work = "Exact SVSV times, 1000 rocks × 11 offsets"
    yield Row(work, "one rock at a time", time_ratio(ours, theirs, 3), 0.25)


def growth() -> Iterator[Row]:
    """Ten times the work, against ten runs of the work."""
    cases: list[tuple[str, Callable[[int], Job], int]] = [
        (
            "`phase_velocities`, 10⁷ angles",
            lambda n: partial(ti.phase_velocities, SHALE, np.linspace(0, 90, n)),
            10**7,
        ),
        (
            "`backus_log`, 10⁶ samples",
            lambda n: partial(ti.backus_log, *_log(n), 30),
            10**6,
        ),
        (
            "`traveltime`, 10⁵ offsets",
            lambda n: partial(ti.traveltime, *_layers(), np.linspace(0, 1e4, n)),
            10**5,
        ),
    ]
    for work, job, size in cases:
        yield Row(
            work, "a tenth as many", time_ratio(job(size), job(size // 10), 7), 15
        )


def importing() -> Iterator[Row]:
    """A new interpreter each time, with compiled bytecode on both sides."""
    env = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    first = "import tiseis_lib as ti; ti.phase_velocity(ti.rock('dog creek'), 45)"
    ours, theirs = (
        partial(subprocess.run, [sys.executable, "-c", code], check=True, env=env)
        for code in (first, "import numpy")
    )
    ratio = time_ratio(ours, theirs, 100)  # the start of a process varies by half
    yield Row("`import tiseis_lib`, and a first speed", "`import numpy`", ratio, 1.5)
