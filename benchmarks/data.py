"""Reading and fitting a user's files, and tracing a model as fine as a log."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import lasio
import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import tiseis_lib as ti

from .baselines import eta_by_least_squares
from .measure import Row, peak_bytes, time_ratio

_LAS = "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\n~C\nDEPT.M :\nDTCO.US/F :\n"


def long_log() -> Iterator[Row]:
    """The whole of `read_log`, against lasio's reading alone."""
    rng, size = np.random.default_rng(0), 10**6
    slowness = rng.uniform(70, 110, size)
    curves = 0.01 * np.arange(size), slowness, 2 * slowness, rng.uniform(2.2, 2.6, size)
    with tempfile.TemporaryDirectory() as scratch:
        path, header = Path(scratch, "a.las"), f"{_LAS}DTSM.US/F :\nRHOB.G/C3 :\n~A"
        np.savetxt(path, np.transpose(curves), "%11.4f", header=header, comments="")
        ours, theirs = partial(ti.read_log, path, window=30), partial(lasio.read, path)
        assert_allclose(ours().layers.vp0, 304800 / theirs()["DTCO"])
        ratio = time_ratio(ours, theirs, 3)
    yield Row("`read_log`, LAS, 10⁶ samples", "`lasio.read` alone", ratio, 0.5)


def many_events() -> Iterator[Row]:
    """The whole of `read_picks`, against a search for each event's best fit alone."""
    rng, events = np.random.default_rng(0), []
    layers, thickness = (
        ti.rocks()[rng.integers(0, 40, 100)],
        np.r_[400, np.full(99, 40)],
    )
    for n in range(1, 101):
        offset = np.linspace(0.04, 2, 50) * thickness[:n].sum()
        time = ti.traveltime(layers[:n], thickness[:n], offset) + rng.normal(
            0, 2e-4, 50
        )
        events.append(pd.DataFrame({"cdp": n, "offset (m)": offset, "time (s)": time}))

    def theirs() -> list[float]:
        return [eta_by_least_squares(e["offset (m)"], e["time (s)"]) for e in events]

    with tempfile.TemporaryDirectory() as scratch:
        pd.concat(events).to_csv(path := Path(scratch, "picks.csv"), index=False)
        ours = partial(ti.read_picks, path)
        assert_allclose(ours().table["eta"], theirs(), atol=1e-5)
        ratio = time_ratio(ours, theirs, 3)
    yield Row("`read_picks`, 100 events of 50 picks", "`least_squares`", ratio, 0.5)


def group_fit() -> Iterator[Row]:
    """Thomsen's rocks, each with three waves at seven angles and 0.5% of noise."""
    rng, angle = np.random.default_rng(0), np.arange(0, 91, 15)
    kinds: dict[str, Any] = {
        "group": ti.group_velocity_along,
        "phase": ti.phase_velocity,
    }
    with tempfile.TemporaryDirectory() as scratch:
        jobs = []
        for kind, speed in kinds.items():
            rows = [
                (rock.name, wave, *measured)
                for rock in ti.rocks()
                for wave in ("P", "SV", "SH")
                for measured in zip(
                    angle,
                    speed(rock, angle, wave=wave) * rng.normal(1, 0.005, angle.size),
                    strict=True,
                )
            ]
            headers = ["sample", "wave", "angle (deg)", "velocity (m/s)"]
            path = Path(scratch, f"{kind}.csv")
            pd.DataFrame(rows, columns=headers).to_csv(path, index=False)
            jobs.append(partial(ti.read_lab, path, velocity=kind, angle_from="axis"))
        ratio = time_ratio(jobs[0], jobs[1], 3)
    yield Row("`read_lab`, group speeds of 58 rocks", "their phase speeds", ratio, 4)


def many_layers() -> Iterator[Row]:
    """The memory of exact times through a model with a layer for each sample."""
    speed = np.random.default_rng(0).uniform(2000, 4000, 20_000)
    layers = ti.Medium.isotropic(vp=speed, vs=speed / 2, rho=2400)
    offset = np.linspace(0, 3000, 50)
    peak = peak_bytes(partial(ti.traveltime, layers, np.full(speed.size, 0.15), offset))
    yield Row("Peak memory: `traveltime`, 20,000 layers", "300 MB", peak / 300e6, 1)
