"""Every form that a notebook's rock may take gives that rock, or a plain refusal."""

import json

import numpy as np
import pytest

import tiseis_lib as ti
from tiseis_lib.book import NamedRock

EXAMPLES = ti.example_file("rocks.csv")
VALUES = {"vp0": 3100, "vs0": 1500, "epsilon": 0.2, "delta": 0.1, "gamma": 0.3}
SHALE = {**VALUES, "rho": 2400}
MEDIUM = ti.Medium.from_thomsen(**SHALE)
STIFF = {n: float(getattr(MEDIUM, n)) for n in ("c11", "c33", "c13", "c44", "c66")}
HEADER = "sample,vp0 (km/s),vs0 (km/s),epsilon,delta,gamma,rho (g/cm3)"


@pytest.mark.parametrize(
    "form",
    [
        SHALE,
        {**STIFF, "rho": 2400},
        {**{name: str(value) for name, value in STIFF.items()}, "rho": "2.4e3"},
        MEDIUM,
        json.dumps(SHALE),
        repr(SHALE),
        NamedRock(SHALE),
    ],
)
def test_each_form_gives_the_same_rock(form):
    rock = NamedRock(form)
    assert (rock.medium, rock.name, rock.notes) == (MEDIUM, "the given rock", ())


def test_a_rock_of_the_table_has_its_full_name():
    for form in ("DOG creek", ti.rock("Dog Creek shale")):
        assert NamedRock(form).name == "Dog Creek shale"
    for name in ti.rock_names():  # none of which may pass for a file
        assert NamedRock(name).medium == ti.rock(name)


def test_what_is_missing_stays_missing_but_for_the_density():
    rock = NamedRock({**VALUES, "delta": None})
    assert np.isnan(rock.medium.delta) and rock.has("gamma") and not rock.has("delta")
    assert rock.medium.vp0 == pytest.approx(3100)
    assert "is for 2500 kg/m³" in rock.notes[0]


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({**SHALE, "delta": -0.6}, "delta must be at least .* got delta = -0.6"),
        ({**SHALE, "vs0": 4000}, "vs0 must be less than vp0"),
        ({**SHALE, "vp0": 3.1, "vs0": 1.5}, "looks like km/s"),
        ({**SHALE, "rho": 2.4}, "looks like g/cm³"),
        ({**SHALE, "Gamma": 0.1}, "'Gamma'. Did you mean 'gamma'"),
        ({**SHALE, "c11": 3e10}, "Give either"),
        ({**SHALE, "vp0": [3000, 3100]}, "vp0 must be one number"),
        ({**SHALE, "epsilon": "0,2"}, "epsilon must be a real number"),
        ({"name": "A", "vp0": 3000}, "A has no vs0 and no epsilon"),
        (STIFF, "has no rho"),
        ({"name": "Sea", "vp0": 1500, "vs0": 0}, "^Sea .* a fluid.*tiseis moveout'$"),
        ({**STIFF, "c44": 0, "rho": 1000}, "a fluid.*tiseis moveout'$"),
        (ti.Medium.fluid(vp=1500, rho=1000), "a fluid.*tiseis moveout'$"),
        ("{vp0: 3100}", "put its keys and the name in quotes"),
        (ti.rocks(), r"pass medium\[i\]"),
        (3, "a rock is a name"),
        ("Dog Crek shale", "Dog Creek shale"),
        ("nowhere.csv#A", "there is no file 'nowhere.csv'"),
        (EXAMPLES, "holds 6 rocks"),
        (f"{EXAMPLES}#shale A", "'shale A, pressure 10 MPa', 'shale A, pressure 40"),
        (f"{EXAMPLES}#shale A 4", "has no sample"),
        (f"{EXAMPLES}#sandstone", "has no sample 'sandstone'.*'sandstone B'"),
        (f"{EXAMPLES}#misprint E", "misprint E: delta must be at least"),
    ],
)
def test_refusals(form, words):
    with pytest.raises(ValueError, match=words):
        NamedRock(form)


@pytest.mark.parametrize(
    ("sample", "vp0"),
    [
        ("Sandstone b", 4100),
        ("shale A, pressure 10 MPa", 3050),
        ("shale A 40", 3300),
        ("mudstone D", 2600),
    ],
)
def test_a_sample_of_a_file(sample, vp0):
    assert NamedRock(f"{EXAMPLES}#{sample}").medium.vp0 == pytest.approx(vp0)


def test_names_that_hold_a_hash_or_repeat(tmp_path):
    file = tmp_path / "well #2.csv"
    rows = [("A-1", 3), ("A-12", 3.1), ("#4", 3.2), (7, 3.3), ("B", 3.4), ("B", 3.5)]
    lines = (f'"{name}",{vp0},1.5,0.2,0.1,0.3,2.4' for name, vp0 in rows)
    file.write_text("\n".join([HEADER, *lines]))
    for sample, vp0 in [*rows[:4], ("B, repeat 2", 3.5)]:
        assert NamedRock(f"{file}#{sample}").medium.vp0 == pytest.approx(1000 * vp0)


def test_a_file_of_one_rock_with_no_density(tmp_path):
    file = tmp_path / "core.csv"
    file.write_text(f"{HEADER}\nA,3.1,1.5,0.2,0.1,0.3,\n")
    rock = NamedRock(file)
    assert rock.name == "A"
    assert [getattr(rock.medium, n) for n in VALUES] == pytest.approx(
        [*VALUES.values()]
    )
    assert "no density" in rock.notes[-1]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_result_of_the_lab_command(suffix, tmp_path):
    report = ti.read_lab(ti.example_file("lab.csv"))
    report.save(file := tmp_path / f"fits{suffix}")
    for sample, fit in (("shale A 40", report.fits[1]), ("mudstone D", report.fits[3])):
        medium = NamedRock(f"{file}#{sample}").medium
        expected = pytest.approx([fit.values[n] for n in SHALE], rel=1e-7, nan_ok=True)
        assert [getattr(medium, name) for name in SHALE] == expected


def test_a_completed_rock_says_what_was_assumed():
    plug = {"vp0": 3100, "vs0": 1500, "epsilon": 0.2, "delta": 0.1, "rho": 2400}
    rock = NamedRock(plug, complete=True)
    assert rock.medium == ti.Medium.from_thomsen(**plug, gamma=0)
    assert rock.notes == ("it has no γ, so 0 is assumed",)
    assert NamedRock("dog creek", complete=True) == NamedRock("dog creek")
