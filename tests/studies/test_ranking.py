"""The leaderboard's errors and ranking, and the table of Sripanich and Fomel."""

import numpy as np
import pytest

import tiseis_lib as ti
from tests.support.oracle import eigen_solve
from tiseis_lib._physics import phase
from tiseis_lib.studies import ranking

SHALE = ti.rock("Dog Creek shale")


def test_errors_are_signed_and_relative_to_the_exact_speed():
    speed, energy, _ = eigen_solve(SHALE, 45, "P")
    weak = 1875 * (1 + (0.225 + 0.1) / 4)
    for function, exact in [
        (ti.phase_velocity, speed),
        (ti.group_velocity, np.linalg.norm(energy)),
    ]:
        errors = ranking.relative_errors(function, SHALE, 45, wave="P")
        assert errors["thomsen"] == pytest.approx(weak / exact - 1)
        assert ("exact", *errors) == ti.methods(function, wave="P")


def test_a_new_method_enters_the_ranking_by_itself(monkeypatch):
    def nearly_exact(m, s, k, wave):
        return 1.00001 * phase._exact(m, s, k, wave)

    monkeypatch.setitem(phase.METHODS.table, "new", (nearly_exact, ["P"]))
    rocks = ti.rocks()[:, None]
    errors = ranking.relative_errors(ti.phase_velocity, rocks, [20, 60], wave="P")
    best = ranking.rank(errors)[0]
    assert best.method == "new"
    assert (best.typical, best.worst) == pytest.approx((1e-5, 1e-5))


def test_a_method_gains_nothing_by_giving_no_answer():
    steady, shy, silent = ranking.rank(
        {
            "silent": np.full((3, 2), np.nan),
            "shy": [[0, 0.01], [0, np.nan], [-0.05, 0]],
            "steady": [[0.02, 0], [0.03, -0.04], [0.9, 0]],
        }
    )
    assert (steady.method, steady.typical, steady.worst) == ("steady", 0.04, 0.9)
    assert (shy.method, shy.typical, shy.worst) == ("shy", 0.05, 0.05)
    assert [s.unanswered for s in (steady, shy, silent)] == [0, 1, 3]
    assert silent.typical == np.inf
    assert np.isnan(silent.worst)


@pytest.mark.parametrize("shale", ranking.sripanich_fomel_table(), ids=lambda s: s.name)
def test_the_published_errors_are_met_within_their_rounding(shale):
    ours, corners = ranking.rms_errors(shale.medium), ranking.rms_errors(shale.corners)
    assert len(shale.percent) == 4
    for method, printed in shale.percent.items():
        allowed = 0.00005 + 100 * abs(corners[method] - ours[method]).max()
        assert abs(100 * ours[method] - printed) <= allowed


def test_corners_lie_half_a_printed_digit_from_the_stiffness():
    shale = next(s for s in ranking.sripanich_fomel_table() if s.name == "Dog Creek")
    assert np.unique(shale.corners.c11) == pytest.approx([5.0975e9, 5.0985e9])
    assert np.unique(shale.corners.c44) == pytest.approx([0.68225e9, 0.68235e9])


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="one row for each rock"):
        ranking.rank({"thomsen": [0.1, 0.2]})
    with pytest.raises(ValueError, match="unknown function"):
        ranking.relative_errors(ti.nmo_velocity, SHALE, wave="PP")
    with pytest.raises(ValueError, match="unknown wave"):
        ranking.relative_errors(ti.traveltime, SHALE, 1000, 500, wave="P")
