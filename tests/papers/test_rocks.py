"""Thomsen's table, and finding a rock in it."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import tiseis_lib as ti

TABLE = ti.thomsen_table()


def test_feet_and_metres_agree_to_rounding():
    for speed in ("vp0", "vs0"):
        assert_allclose(TABLE[f"{speed}_ft_s"] * 0.3048, TABLE[speed], rtol=0, atol=0.5)


@pytest.mark.parametrize(
    ("column", "total"),
    [
        ("epsilon", 362.170),
        ("delta_star", -232.965),
        ("delta", 59.510),
        ("gamma", 806.763),
        ("rho_g_cm3", 4126.177),
        ("vp0_ft_s", 21065131),
        ("vp0", 6420724),
        ("vs0_ft_s", 12070320),
        ("vs0", 3678940),
    ],
)
def test_checksums(column, total):
    """Σ row number × value, taken from the paper's text: any one wrong digit shows."""
    assert_allclose(TABLE[column] @ np.arange(1, 59), total, rtol=0, atol=1e-6)


def test_the_table_is_whole_and_matches_the_rocks():
    assert tuple(TABLE["name"]) == ti.rock_names()
    assert TABLE["name"].nunique() == 58
    assert TABLE["source"].nunique() == 14
    assert (TABLE["conditions"] != "").all()
    for column in ("vp0", "vs0", "epsilon", "delta", "gamma", "rho"):
        assert_allclose(getattr(ti.rocks(), column), TABLE[column], atol=1e-14)
    assert_allclose(TABLE["rho"], 1000 * TABLE["rho_g_cm3"])


def test_doubtful_rows_carry_a_note():
    notes = TABLE.set_index("name")["note"]
    expected = {
        "Wills Point shale at 0 MPa": "Cotton Valley shale",
        **{f"Pierre shale at {depth} m": "2.25?" for depth in (450, 650, 950)},
        "Ice I crystal": "not that of ice",
    }
    assert list(notes.index[notes != ""]) == list(expected)
    assert all(words in notes[name] for name, words in expected.items())


def test_changing_the_table_changes_nothing_else():
    table = ti.thomsen_table()
    table.loc[0, ["vp0", "rho"]] = 1
    assert ti.thomsen_table().equals(TABLE)
    assert ti.rocks().rho[0] == 2500


def test_names_ignore_case_and_spacing():
    for name, rock in zip(ti.rock_names(), ti.rocks(), strict=True):
        for form in (name, f" {name.upper()}\t", name.replace(" ", "")):
            assert ti.rock(form) == rock


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Pierre shale", "ambiguous.*450 m.*650 m.*950 m"),
        ("Wills Point shale", "ambiguous.*in situ.*0 MPa"),
        ("Tayler sandstone", "unknown rock 'Tayler sandstone'.*Taylor sandstone"),
        ("", "unknown rock.*Taylor sandstone"),
    ],
)
def test_unclear_names_list_candidates(name, message):
    with pytest.raises(ValueError, match=message):
        ti.rock(name)


def test_a_rock_of_the_table_knows_its_name_and_source():
    shale, table = ti.rock("dog creek"), ti.thomsen_table()
    assert shale.name == "Dog Creek shale" and type(shale.name) is str
    assert shale.source == "Robertson and Corrigan, 1983"
    assert "<caption>Dog Creek shale; from Robertson" in shale._repr_html_()
    assert ti.rocks().name.tolist() == [rock.name for rock in ti.rocks()]
    assert ti.rocks().name.tolist() == table["name"].tolist()
    assert ti.rocks().source.tolist() == table["source"].tolist()
    ti.rocks().name[0] = "mine"
    assert ti.rocks()[0].name == "Taylor sandstone"


@pytest.mark.parametrize(
    "index", [3, -1, slice(5, 1, -2), [4, 4, 0], (..., None), np.arange(58) % 9 == 0]
)
def test_names_follow_their_rocks(index):
    some, names = ti.rocks()[index], np.array(ti.rock_names())[index]
    copies = copy.copy(some), copy.deepcopy(some), pickle.loads(pickle.dumps(some))
    for same in some, some[None][0], ti.stack([some, some])[1], *copies:
        assert np.array_equal(same.name, names)
        assert np.array_equal(same.source, ti.rocks().source[index])


def test_any_other_rock_has_no_name():
    shale = ti.rock("Dog Creek shale")
    rebuilt = ti.Medium(**vars(shale))
    assert rebuilt == shale and hash(rebuilt) == hash(shale)
    for other in (
        rebuilt,
        dataclasses.replace(shale, rho=2100),
        ti.backus(ti.stack([shale, shale]), [1, 1]),
        ti.cracked(shale, 0.01, influence=ti.CrackInfluence(eta1=0, eta2=1e-10)),
        ti.berryman_model(1, 0.1),
    ):
        assert (other.name, other.source) == ("", "")
    assert ti.stack([rebuilt, shale]).name.tolist() == ["", "Dog Creek shale"]
    assert ti.stack([rebuilt, rebuilt]).source.tolist() == ["", ""]
    with pytest.raises(AttributeError):
        shale.name = "mine"
