"""Young's moduli and Poisson's ratios of a fit, with their errors."""

import numpy as np
import pytest

import tiseis_lib as ti


def test_moduli_against_the_compliance_and_a_simulation():
    rock, rng = ti.rock("Dog Creek shale"), np.random.default_rng(0)
    waves, angles = ["P", "P", "P", "SV", "SH"], [0, 45, 90, 0, 90]
    exact = np.array(
        [ti.phase_velocity(rock, a, wave=w) for w, a in zip(waves, angles, strict=True)]
    )

    def fit(speeds, rho):
        return ti.fit_velocities(
            speeds, wave=waves, phase_angle=angles, rho=rho, rho_sd=8, error=0.3
        )

    def moduli(medium):
        s = np.linalg.inv(medium.stiffness)
        return [1 / s[2, 2], 1 / s[0, 0], -s[0, 2] / s[2, 2], -s[0, 1] / s[0, 0]]

    found = fit(exact, 2000).moduli
    assert list(found.values.values()) == pytest.approx(moduli(rock), rel=1e-6)
    trials = [
        moduli(fit(exact * rng.normal(1, 0.003, 5), rng.normal(2000, 8)).medium)
        for _ in range(200)
    ]
    assert list(found.sd.values()) == pytest.approx(np.std(trials, axis=0), rel=0.15)
    # Nudging each measurement, and fitting again, gives the correlations too.
    nudged = [fit(exact * (1 + 3e-5 * e[:5]), 2000 + 0.08 * e[5]) for e in np.eye(6)]
    shifts = 100 * (np.array([moduli(f.medium) for f in nudged]) - moduli(rock))
    assert found.covariance == pytest.approx(shifts.T @ shifts, rel=0.01)
    light = fit(exact, np.nan).moduli
    assert np.isnan(light.values["young_axial"])
    assert light.sd["poisson_axial"] == pytest.approx(found.sd["poisson_axial"])
    assert np.isnan(
        list(fit(exact * [1, 1, 1, 1, np.nan], 2000).moduli.values.values())
    ).all()
