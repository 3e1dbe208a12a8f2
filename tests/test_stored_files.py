"""What earlier versions wrote still opens. `inputs/format-1` says how each was made."""

import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti
from tests.support import INPUTS
from tiseis_lib.book import NamedRock

STORED = INPUTS / "format-1"
THOMSEN = "vp0 vs0 rho epsilon delta gamma"
ROCK = f"{THOMSEN} c11 c33 c13 c44 c66 eta sigma theta_m zeta_m"
TSVANKIN = "c12 c22 c23 c55 epsilon1 epsilon2 delta1 delta2 delta3 gamma1 gamma2"
EVENT = "t0 t0_sd vnmo vnmo_sd eta eta_sd depth vp0 vp0_sd delta epsilon"
INTERVAL = " ".join(
    f"interval_{name}{sd}"
    for name in ("vnmo", "eta", "vp0", "delta", "epsilon")
    for sd in ("", "_sd")
)
each_format = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])


def stored(name):
    """A result as pandas reads it, with no help from the library."""
    return pd.read_csv(STORED / f"{name}.csv").rename(columns=lambda h: h.split()[0])


@pytest.fixture
def opened(tiseis):
    """Runs a command on a stored file, and gives its table."""

    def run(command, file):
        shutil.copy(STORED / file, file)
        return tiseis(f"{command} {file}")[0]

    return run


@each_format
@pytest.mark.parametrize(
    ("name", "command", "columns"),
    [
        ("rock", "rock", f"pressure {ROCK}"),
        ("lab", "rock", f"pressure {ROCK}"),
        ("lab-gaps", "rock", ROCK),
        ("rock-matrix", "rock", f"{ROCK} {TSVANKIN}"),
        ("log", "rock", f"depth {THOMSEN} eta"),
        ("log", "log --window 0.01", f"depth {THOMSEN} eta"),
        ("log-block", "rock", f"{THOMSEN} eta"),
        ("picks", "picks", f"{EVENT} {INTERVAL} interval_thickness"),
        ("picks-svsv", "picks", "t0 t0_sd vs0 vs0_sd sigma sigma_sd depth depth_sd"),
        ("moveout", "picks", "depth t0 vnmo eta"),
    ],
    ids=lambda value: value[:11],
)
def test_a_result_gives_its_own_numbers(name, command, columns, suffix, opened):
    then, now = stored(name), opened(command, name + suffix)
    for column in columns.split():  # to the nine digits of a CSV, less cancellation
        assert_allclose(now[column], then[column], rtol=1e-6, atol=1e-8, err_msg=column)
    for column in {"sample", "event", "wave"} & set(then):
        assert now[column].tolist() == then[column].tolist()
    for i, note in then.get("note", pd.Series()).dropna().items():
        assert note in now.note[i]


@each_format
def test_a_layered_log_is_a_model(suffix, opened):
    layers, now = (
        stored("log-block"),
        opened("moveout --overburden 0", f"log-block{suffix}"),
    )
    times = 2 * layers.thickness / layers.vp0
    squares = layers.vp0**2 * (1 + 2 * layers.delta)
    assert_allclose(now.depth, layers.thickness.cumsum())
    assert_allclose(now.t0, times.cumsum())
    assert_allclose(now.vnmo**2, (squares * times).cumsum() / times.cumsum())


@each_format
def test_stored_times_give_back_their_model(suffix, opened):
    now = opened("picks", f"moveout-offsets{suffix}")
    assert now.picks.tolist() == [9, 9, 9]
    assert_allclose(now.interval_thickness, [200, 400, 600])
    # The fit assumes vp0/vs0 = 2, which these rocks do not have.
    assert_allclose(now.interval_vp0, [1500, 1875, 3368], rtol=1e-3)
    assert_allclose(now.interval_delta, [0, 0.1, -0.035], atol=2e-3)
    assert_allclose(now.interval_epsilon, [0, 0.225, 0.11], atol=2e-3)


def test_a_las_result_holds_what_the_first_release_computed(opened):
    then, now = stored("log"), opened("log --window 0.01", "log.las")
    for column in f"depth {THOMSEN}".split():  # to the decimals of the LAS file
        last_place = 1e-3 if column in ("vp0", "vs0", "rho") else 1e-6
        assert_allclose(now[column], then[column], rtol=0, atol=last_place)


@each_format
@pytest.mark.parametrize("name", ["rock", "lab"])
def test_a_stored_sample_is_a_chapters_rock(name, suffix):
    medium = NamedRock(f"{STORED / name}{suffix}#shale A 40").medium
    found = [getattr(medium, column) for column in THOMSEN.split()]
    assert found == pytest.approx(stored(name).loc[1, THOMSEN.split()].tolist())


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("rock", "rock rocks.csv"),
        ("rock-matrix", "rock stiffness.txt"),
        ("lab", "lab lab.csv"),
        ("log", "log log-feet.las --window 2.4384"),
        ("log-block", "log well.las --block 50"),
        ("moveout", "moveout model.csv"),
        ("moveout-offsets", "moveout model.csv --offsets 0:2400:300"),
        ("picks", "picks picks.csv"),
        ("picks-svsv", "picks picks-svsv.csv"),
    ],
)
def test_a_script_still_finds_every_header(name, line, tiseis):
    tiseis(f"{line} -o today.csv")
    then, now = pd.read_csv(STORED / f"{name}.csv"), pd.read_csv("today.csv")
    assert set(then) <= set(now) and len(then) == len(now)


def unpickled(name):
    pytest.importorskip("numpy._core", reason="numpy 1.26.0 reads no later pickle")
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


def test_a_pickled_rock():
    rock, today = unpickled("medium"), ti.rock("Dog Creek shale")
    assert rock == today and hash(rock) == hash(today) and rock.shape == ()
    assert ti.nmo_velocity(rock) == pytest.approx(1875 * 1.2**0.5)
    assert "1875" in repr(rock) and pickle.loads(pickle.dumps(rock)) == rock
    assert NamedRock(rock).name == "Dog Creek shale"


def test_a_pickled_array_of_rocks_keeps_its_gap():
    rocks = unpickled("medium-array")
    assert rocks == ti.Medium.from_thomsen(
        vp0=[1875, 3368], vs0=[826, 1829], epsilon=[0.225, 0.11],
        delta=[0.1, np.nan], gamma=[0.345, 0.255], rho=[2000, 2500],
    )  # fmt: skip
    assert_allclose(ti.nmo_velocity(rocks), [1875 * 1.2**0.5, np.nan])
    assert rocks[1].gamma == pytest.approx(0.255) and not rocks.c11.flags.writeable


def test_pickled_crack_parameters():
    then = unpickled("crack-influence")
    today = ti.CrackInfluence(eta1=-2e-11, eta2=[4e-10, 5e-10], eta5=9e-11)
    assert then == today and hash(then) == hash(today)
    assert not then.eta2.flags.writeable
    host = ti.Medium.isotropic(vp=3000, vs=1000, rho=2200)
    assert ti.cracked(host, 0.05, influence=then) == ti.cracked(
        host, 0.05, influence=today
    )
