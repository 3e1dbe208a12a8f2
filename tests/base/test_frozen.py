"""What all public dataclasses share: equality, hashes, copies and pickles."""

import copy
import dataclasses
import inspect
import io
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tiseis_lib as ti
from tests.support import INPUTS
from tests.test_public_api import public_things
from tiseis_lib import papers, studies

DOG, TAYLOR = ti.rock("Dog Creek shale"), ti.rock("Taylor sandstone")
GAPPY = [10, 20, np.nan]
OFFSET = np.linspace(100, 2000, 8)


def moveout_fit():
    return ti.fit_moveout(OFFSET, ti.traveltime(DOG, 1000, OFFSET))


def velocity_fit():
    speeds, angles = [1875, 2031.2, 2257.8, 826], [0, 45, 90, 0]
    return ti.fit_velocities(speeds, wave=["P", "P", "P", "SV"], phase_angle=angles)


def gappy_rocks():
    return ti.Medium.isotropic(vp=[3000, np.nan], vs=1500, rho=2300)


def table():
    return pd.DataFrame({"a": GAPPY, "note": ["", "", "missing"]})


# A new one of each, with arrays and NaN in it wherever it can hold them.
MAKERS = {
    "AvoTerms": lambda: ti.avo_terms(DOG, gappy_rocks()),
    "CrackAnisotropy": lambda: papers.berryman_hti.first_order_anisotropy(
        gappy_rocks(), 0.05
    ),
    "CrackInfluence": lambda: ti.CrackInfluence(eta1=0, eta2=[1e-10, np.nan]),
    "Estimate": lambda: velocity_fit().moduli,
    "Fluid": lambda: ti.Fluid(bulk_modulus=[2e9, np.nan], rho=1000),
    "Folds": lambda: studies.folds.folds(gappy_rocks()),
    "FractureSet": lambda: ti.FractureSet(normal_compliance=0, tangential_compliance=0),
    "Gather": lambda: studies.gathers.synthetic_gather([0, np.nan], [1, 1.1]),
    "GradientFit": lambda: studies.azimuthal.GradientFit(*np.full(5, np.nan)),
    "GroupVelocity": lambda: ti.group_velocity(DOG, GAPPY),
    "Inversion": lambda: papers.rommel.invert(GAPPY, 1e-6, 0),
    "Item": lambda: ti.catalogue.items()["daley-fig1"],
    "LabReport": lambda: ti.LabReport(table(), ("note",), None, (velocity_fit(),)),
    "LogReport": lambda: ti.read_log(ti.example_file("well.las"), block=100),
    "Medium": gappy_rocks,
    "ModelReport": lambda: ti.read_model(ti.example_file("model.csv"), offsets=[0, 9]),
    "MoveoutFit": moveout_fit,
    "MoveoutParameters": lambda: ti.moveout_parameters(gappy_rocks(), 100),
    "NamedRock": lambda: ti.book.NamedRock(DOG),
    "Orientation": lambda: ti.Solid.from_medium(DOG, axis_tilt=30).orientation(),
    "NmoEllipse": lambda: ti.nmo_ellipse(DOG, 100),
    "PhaseVelocities": lambda: ti.phase_velocities(DOG, GAPPY),
    "PicksReport": lambda: ti.PicksReport(table(), (), None, (moveout_fit(),)),
    "PlaneWave": lambda: ti.plane_waves(DOG, GAPPY, 0).p,
    "PlaneWaves": lambda: ti.plane_waves(DOG, GAPPY, 0),
    "PublishedShale": lambda: studies.ranking.sripanich_fomel_table()[0],
    "RayPath": lambda: studies.raypaths.ray_paths(DOG, 1000, np.nan)[0],
    "ReflectionCoefficients": lambda: ti.reflection(DOG, TAYLOR, GAPPY),
    "Report": lambda: ti.Report(table(), ("note",), Path("rocks.csv")),
    "RockReport": lambda: ti.read_rocks(ti.example_file("stiffness.txt")),
    "ScatteredWaves": lambda: ti.reflection(DOG, TAYLOR, GAPPY).amplitude,
    "Score": lambda: studies.ranking.rank({"mine": [GAPPY, [1, 2, 3]]})[0],
    "ShearMoveout": lambda: studies.levin.shear_moveout(
        pp_t0=1, pp_velocity=2000, psv_t0=GAPPY, psv_velocity=1400
    ),
    "ShearTraces": lambda: studies.azimuthal.shear_traces(DOG, 100),
    "Singularity": lambda: studies.singularities.singularities(DOG)[0],
    "Snapshot": lambda: studies.wavefield.snapshot(DOG, 1, size=128),
    "Solid": lambda: ti.Solid.from_medium(DOG, axis_tilt=30),
    "Splitting": lambda: ti.alford(*np.zeros((4, 2, 5)), 0.002),
    "StackingVelocity": lambda: papers.rommel.stacking_velocity(
        [0, 1, 2], [GAPPY, [1, 2, 3]]
    ),
    "VelocityFit": velocity_fit,
}
READ_ONLY = {"CrackInfluence", "Fluid", "Medium", "Solid"}
CLASSES = {thing for _, thing in public_things() if inspect.isclass(thing)}
RECORDS = {c for c in CLASSES if dataclasses.is_dataclass(c) or issubclass(c, tuple)}


def parts(value):
    if isinstance(value, tuple):
        return value._asdict()
    return {name: v for name, v in vars(value).items() if not name.startswith("_")}


def with_part(value, name, part):
    if isinstance(value, tuple):
        return value._replace(**{name: part})
    changed = copy.copy(value)
    vars(changed)[name] = part
    return changed


@pytest.mark.parametrize("name", sorted(record.__name__ for record in RECORDS))
def test_every_result_compares_by_content(name):
    value = MAKERS[name]()
    assert type(value).__name__ == name
    for twin in MAKERS[name](), copy.deepcopy(value), pickle.loads(pickle.dumps(value)):
        assert (twin == value) is True and (twin != value) is False
        assert hash(twin) == hash(value)
    for other in None, "text", (1, 2), TAYLOR:
        assert (value == other) is False
    for field in parts(value):
        other = with_part(value, field, 12.5)
        assert (value == other) is False and (other != value) is True, field


@pytest.mark.parametrize("name", sorted(MAKERS.keys() - READ_ONLY))
def test_a_results_arrays_are_its_callers_to_change(name):
    value = MAKERS[name]()
    for field, array in parts(value).items():
        if isinstance(array, np.ndarray) and array.dtype.kind in "fc":
            assert array.flags.writeable and getattr(copy.copy(value), field) is array
            twin = pickle.loads(pickle.dumps(value))
            found = {twin}
            getattr(twin, field).flat[-1] = 12.5
            assert twin in found and twin != value


def test_tables_mappings_shapes_and_kinds_count():
    report, fit = MAKERS["Report"](), velocity_fit()
    changed, found = copy.deepcopy(report), {report}
    changed.table.loc[0, "a"] = np.nan
    report.table["mine"] = 1
    assert changed != MAKERS["Report"]() != report and report in found
    for values in {**fit.values, "gamma": 0.0}, {**fit.values, "mine": 0.0}:
        assert fit != dataclasses.replace(fit, values=values)
    assert fit != ti.Estimate(fit.values, fit.covariance, fit.notes) != fit
    assert ti.group_velocity(DOG, [5]) != ti.group_velocity(DOG, [5, 5])
    assert ti.GroupVelocity(1, 2) != studies.levin.ShearMoveout(1, 2)
    assert len({ti.GroupVelocity(1, 0), ti.GroupVelocity(1.0, np.array(-0.0))}) == 1


def test_rocks_that_differ_hash_apart():
    tilted = [ti.Solid.from_medium(DOG, axis_tilt=tilt) for tilt in range(9)]
    pairs = [ti.rocks()[i : i + 2] for i in range(9)]
    assert len({hash(rock) for rock in tilted + pairs}) == 18


def test_no_signature_shows_a_private_name():
    for thing in CLASSES:
        if not issubclass(thing, Exception):
            for shown in thing, thing.__init__:
                names = inspect.signature(shown).parameters
                assert not [name for name in names if name.startswith("_")], thing


@pytest.mark.parametrize("make", [moveout_fit, velocity_fit])
def test_a_fit_keeps_its_curve_however_it_is_rebuilt(make):
    fit = make()
    kind = type(fit)
    for twin in (
        dataclasses.replace(fit, notes=()),
        copy.copy(fit),
        pickle.loads(pickle.dumps(fit)),
    ):
        assert_array_equal(twin.predict([30, 60]), fit.predict([30, 60]))
    assert np.isfinite(fit.predict([30, 60])).all()
    assert_array_equal(kind(**parts(fit)).predict([30, 60]), [np.nan, np.nan])


def test_the_shown_arguments_are_enough():
    fit = moveout_fit()
    plain = ti.Estimate(fit.values, fit.covariance, fit.notes)
    by_hand = ti.MoveoutFit(**parts(fit))
    assert ti.interval_values([by_hand]) == ti.interval_values([plain])
    with pytest.raises(ValueError, match="pp alone"):
        _ = ti.ReflectionCoefficients(0.1).energy


def test_rocks_and_fits_that_the_first_release_pickled_open():
    pytest.importorskip("numpy._core", reason="numpy 1.26.0 reads no later pickle")
    path = INPUTS / "objects-0.1.0.pickle"
    old = pickle.loads(path.read_bytes())
    assert_allclose(old["rock"].stiffness, DOG.stiffness, rtol=1e-14)
    assert old["rock"].name == ""
    assert old["influence"] == ti.CrackInfluence(eta1=0, eta2=[1e-10, 2e-10])
    assert not old["influence"].eta2.flags.writeable
    assert old["group"] == copy.deepcopy(old["group"])
    assert old["group"].speed.flags.writeable
    assert_allclose(old["moveout"].predict(0), 2000 / 1875, rtol=1e-4)
    assert_allclose(old["velocities"].predict([0, 90]), [1875, 2257.8])


def test_a_report_prints_on_a_console_of_cp1252(tmp_path, monkeypatch):
    (path := tmp_path / "a.csv").write_text(
        "sample,vp0,vs0,ε,δ\n岩,3000,1500,0.1,-0.6\n", encoding="utf-8"
    )
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr("sys.stdout", console)
    print(ti.read_rocks(path))
    example = ti.read_rocks(ti.example_file("rocks.csv"))
    print(*example.notices, *example.table.note)  # our own words need no escape
    shown = console.buffer.getvalue().decode("cp1252")
    assert r"\u5ca9" in shown and "no stable rock" in shown
