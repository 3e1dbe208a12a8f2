"""The fifth assignment: its error bars are honest, and another method passes too."""

from dataclasses import replace

import numpy as np
import pytest

from tools.course import problems, rehearsal

NAME = "5-fractured-reservoir"

# Each shift is an unknown of its own, derivatives are numerical, the solvers and the
# start are others, and the indicators come from Hudson's stiffnesses.
ANOTHER_WAY = {
    "harmonic": """
def harmonic_fit(lever, azimuth, picks, sigma):
    rows, values = [], []
    for i, j in np.ndindex(picks.shape):
        twice = np.deg2rad(2 * azimuth[j])
        waves = [lever[i] * np.cos(twice), lever[i] * np.sin(twice)]
        rows.append(np.r_[waves, np.arange(len(lever)) == i] / sigma[i])
        values.append(picks[i, j] / sigma[i])
    g = np.array(rows)
    return list(np.linalg.lstsq(g, values)[0][:2]), np.linalg.inv(g.T @ g)[:2, :2]
""",
    "peak": """
def peak(terms, covariance):
    z = complex(*terms)
    step = 1e-6 * abs(z)
    ratios = 1 + step * np.array([1, 1j]) / z
    turn = np.angle(ratios, deg=True) / 2 / step
    size = 2 * abs(z) * (abs(ratios) - 1) / step
    errors = [np.sqrt(slope @ covariance @ slope) for slope in (turn, size)]
    return [np.angle(z, deg=True) / 2 % 180, errors[0], 2 * abs(z), errors[1]]
""",
    "first": """
fitted = harmonic_fit(offset**2 / 1e6, azimuth, -time, time_sigma)
my_first_strike, my_first_error = np.round(peak(*fitted)[:2], 3)
levers = np.sin(np.deg2rad(angle)) ** 2
c, d = harmonic_fit(levers, azimuth, amplitude, amplitude_sigma)[0]
twice = np.deg2rad(2 * (my_first_strike + np.array([0, 90])))
along, across = c * np.cos(twice) + d * np.sin(twice)
my_contrast = across - along
""",
    "invert": """
from scipy.optimize import curve_fit, minimize_scalar

picks, sigma = np.r_[amplitude, time], np.r_[amplitude_sigma, time_sigma]

def curve(_, *m):
    return (np.vstack(predict(my_survey, *m[:3])) + np.c_[list(m[3:])]).ravel()

best, cov = curve_fit(
    curve, None, picks.ravel(), [my_first_strike, 0.2, 1] + [0] * 10,
    sigma=np.repeat(sigma, 8), absolute_sigma=True,
    bounds=([-90, 0, 0] + [-1] * 10, [270, 0.4, 2] + [1] * 10),
)
my_strike, my_intensity, my_indicator = best[0] % 180, *best[1:3]
my_errors = [cov[i, i] ** 0.5 for i in range(3)]
my_correlation = cov[1, 2] / my_errors[1] / my_errors[2]
""",
    "fluid": """
def chi2(intensity, indicator):
    model = np.vstack(predict(my_survey, my_strike, intensity, indicator))
    return (residuals(picks, model, sigma) ** 2).sum()

def judged(modulus):
    host, fluid = my_survey["host"], ti.Fluid(bulk_modulus=modulus, rho=500)
    rock = ti.hudson(host, 1e-5, aspect_ratio=aspect_ratio, fluid=fluid)
    ratio = float((1 / rock.c33 - 1 / host.c33) / (1 / rock.c44 - 1 / host.c44))
    least = minimize_scalar(chi2, bounds=(0, 0.4), args=(ratio,)).fun
    return ratio, least - chi2(my_intensity, my_indicator)

my_gas_indicator, my_gas_rise = judged(5e7)
my_brine_indicator, my_brine_rise = judged(2.6e9)
my_fluid = "brine" if my_gas_rise > my_brine_rise else "gas"
""",
}


def another_solution():
    cells = rehearsal.solution(NAME)
    assert set(ANOTHER_WAY) <= {cell.id for cell in cells}
    return [replace(cell, text=ANOTHER_WAY.get(cell.id, cell.text)) for cell in cells]


@pytest.fixture(scope="module")
def students():
    return [problems.example(NAME, f"s{number:03}") for number in range(1, 31)]


def test_one_error_bar_covers_the_true_value_two_times_in_three(students):
    best, actual, errors = (
        np.array([student.truth[key] for student in students])
        for key in ("best", "actual", "errors")
    )
    miss = best - actual
    miss[:, 0] = (miss[:, 0] + 90) % 180 - 90
    scores = miss / errors
    # Each limit is about 2.5 times the sampling error.
    assert np.mean(abs(scores) < 1) == pytest.approx(0.68, abs=0.12)
    assert np.sqrt(np.mean(scores**2, axis=0)) == pytest.approx(1, abs=0.33)


def test_the_data_decide_the_fluid_as_the_model_answer_says(students):
    assert {student.truth["fluid"] for student in students} == {"gas", "brine"}
    for student in students:
        truth = student.truth
        actual = truth["indicators"].index(truth["actual"][2])
        assert truth["fluid"] == ("gas", "brine")[actual]
        assert truth["rises"][actual] < 4**2 and truth["rises"][1 - actual] > 8**2
        assert (truth["contrast"] > 0) == (truth["fluid"] == "brine")


@pytest.mark.parametrize("fluid", ["gas", "brine"])
def test_another_method_earns_full_marks(students, fluid):
    student = next(each for each in students if each.truth["fluid"] == fluid)
    assert not rehearsal.lost(NAME, another_solution(), student)
