"""The chapters on a reader's own data run on odd files, and say nothing false."""

import functools
import re

import pytest

import tiseis_lib as ti
from tests.support import INPUTS, ROOT, reruns
from tiseis_lib import example_file
from tiseis_lib.book import plain
from tiseis_lib.catalogue import _run

pytestmark = pytest.mark.slow

NOTEBOOKS = ROOT / "notebooks" / "your-data"
NAME = r"=$\bad{$ <b>|_埠"
CASES = {
    "rock": (f"Sample;Vp0;Vs0;ε;δ\n{NAME};1,9;2,5;0,2;0,1\n007;1,9;0,8;0,2;\n", {}),
    "lab": (f"Sample\tT <$> (°C)\tVp0\tVp90\n{NAME}\t20\t1875\t2258\n", {}),
    "log": (
        "depth,Vp,Vs\n" + "".join(f"{9 - z},3000,{1500 + 99 * z}\n" for z in range(9)),
        {"window": 2, "rho": 2400, "unit": "ft"},
    ),
    "picks": (
        f"event,offset (m),time (s)\n{NAME},0,1\n,500,1.1\n007,100,2\n",
        {"wave": "SVSV"},
    ),
}


@pytest.mark.parametrize("chapter", CASES)
def test_a_chapter_takes_a_file(chapter, tmp_path):
    pytest.importorskip("papermill")
    import nbformat

    from tools.notebooks import execute

    text, parameters = CASES[chapter]
    (file := tmp_path / "my $ file.txt").write_text(text, encoding="utf-16")
    given = {"file": str(file), "output_dir": str(tmp_path / "out"), **parameters}
    execute(NOTEBOOKS / f"{chapter}.ipynb", tmp_path / "out.ipynb", **given)
    notebook = nbformat.read(tmp_path / "out.ipynb", as_version=4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    shown = "".join(o.get("data", {}).get("text/markdown", "") for o in outputs)
    assert "<b>" not in shown and (chapter == "log" or r"\<b\>" in shown)
    assert (tmp_path / "out" / f"your-{chapter}-results.csv").exists()


UNIFORM = "depth (m),Vp (m/s),Vs (m/s)\n" + "".join(
    f"{z},3000,1500\n" for z in range(99)
)
BURIED = "depth (m),Vp (m/s)\n" + "".join(
    f"{900 + z},{3000 + z % 2 * 900}\n" for z in range(300)
)
SHEAR_GAPS = INPUTS / "odd" / "log-shear-gaps.csv"
# A chapter, the text of its file (None for the example), and its other parameters.
ODD = {
    "a rock with no delta": ("rock", None, {"row": 4}),
    "an impossible rock": ("rock", None, {"row": 5}),
    "a tall wavefront": (
        "rock",
        "vp0,vs0,epsilon,delta,gamma\n3000,1500,-0.1,0.05,-0.1\n",
        {},
    ),
    "a stiffness matrix": ("rock", example_file("stiffness.txt").read_text(), {}),
    "a mislabelled plug": (
        "lab",
        "Vp0,Vp30,Vp60,Vp90,Vs0,Vsh90\n3000,3190,2990,3050,1500,1600\n",
        {},
    ),
    "a uniform log": ("log", UNIFORM, {"rho": 2400}),
    "a window longer than the log": ("log", UNIFORM, {"rho": 2400, "window": 500}),
    "a log whose gaps leave only its P speed": ("log", SHEAR_GAPS.read_text(), {}),
    "a uniform log as a model": ("moveout", UNIFORM, {"options": {"rho": 2400}}),
    "a buried log with no shear": (
        "moveout",
        BURIED,
        {"overburden": 2200, "options": {"rho": 2400, "vp_vs": 2}},
    ),
    "picks with a cycle skip": (
        "picks",
        SHEAR_GAPS.with_name("picks-cycle-skip.csv").read_text(),
        {},
    ),
    "results with no picks or errors": (
        "picks",
        "t0 (s),vnmo (m/s),eta\n0.6,2000,0.1\n1.0,2500,0.15\n",
        {},
    ),
}


class Shown:
    """A run of a chapter, with the records of all that it computed."""

    def __init__(self, chapter, parameters):
        records = []
        run = reruns.run(f"your-data/{chapter}", parameters, also=records.append)
        self.faults, self.data = run.faults, run.data
        self.words = " ".join(run.words)
        self.records = [record for record in records if record.get("kind") != "fixed"]
        self.tables = [r["data"] for r in records if r.get("kind") == "table"]
        self.alts = {r["name"]: r["alt"] for r in records if "alt" in r}
        self.findings = [w for w in run.words if w.startswith("**What to notice.**")]

    def curves(self, figure):
        return set(self.data[figure]["curve"])


@functools.cache
def example(chapter):
    return Shown(chapter, {})


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    @functools.cache
    def run(case):
        chapter, text, parameters = ODD[case]
        if text:
            file = tmp_path_factory.mktemp("odd") / "mine.csv"
            file.write_text(text, encoding="utf-8")
            parameters = {"file": file, **parameters}
        return Shown(chapter, parameters)

    return run


@pytest.mark.parametrize("case", ODD)
def test_an_odd_file_gets_its_results_and_no_words_on_the_example(case, odd):
    mine, book = odd(case), example(ODD[case][0])
    assert mine.faults == []
    absent = {"your-picks-fit"} if case == "results with no picks or errors" else set()
    assert set(mine.data) == set(book.data) - absent
    assert book.findings and not mine.findings
    assert not [name for name, alt in mine.alts.items() if book.alts[name] in alt]
    assert "aside" in {record.get("kind") for record in mine.records}


def test_a_rock_shows_the_waves_that_it_has(odd):
    waves = "your-rock-waves"
    assert odd("a tall wavefront").curves(waves) == {"P", "SV", "SH"}
    assert odd("a rock with no delta").curves(waves) == {"SH"}
    assert odd("an impossible rock").data[waves]["sample"].item() == "misprint E"
    matrix = odd("a stiffness matrix")
    assert {"S1", "S2"} <= matrix.curves(waves)
    assert matrix.tables[2]["epsilon1"].item() == pytest.approx(0.244, abs=0.001)


@pytest.mark.parametrize(
    ("case", "read"),
    [
        ("an impossible rock", ti.read_rocks),
        ("a mislabelled plug", ti.read_lab),
        ("picks with a cycle skip", ti.read_picks),
    ],
)
def test_the_librarys_notices_and_notes_are_shown(case, read, odd, tmp_path):
    text = ODD[case][1] or example_file("rocks.csv").read_text()
    (file := tmp_path / "mine.csv").write_text(text, encoding="utf-8")
    report = read(file)
    notes = [note for note in report.table["note"] if note]
    assert notes
    for words in (*report.notices, *notes):
        assert plain(words).replace("-", "−") in odd(case).words.replace("-", "−")


def test_a_log_shows_the_averages_that_it_has(odd):
    tracks = "your-log-tracks"
    uniform = odd("a uniform log")
    assert {"P", "S", "ε", "δ", "γ"} <= uniform.curves(tracks)
    assert uniform.data["your-log-windows"]["x"].abs().max() < 1e-9
    gaps = odd("a log whose gaps leave only its P speed").curves(tracks)
    assert "P" in gaps and "γ" not in gaps
    short = odd("a window longer than the log").curves(tracks)
    assert short == {"P, log", "S, log", "ρ, log"}


def test_a_file_of_results_gets_its_interval_values(odd):
    events, layers = odd("results with no picks or errors").tables[:2]
    assert list(events["NMO velocity (m/s)"]) == ["2000", "2500"]
    assert list(layers["NMO velocity (m/s)"]) == ["2000", "3102"]  # by Dix's rule


def test_the_effect_of_layering_is_shown_at_every_interface_of_the_log(odd):
    def shifts(shown):
        return list(shown.data["your-moveout-layering"]["Largest shift (ms)"])

    assert shifts(example("moveout")) == pytest.approx([0, -1.1, -24.4, -1.8], abs=0.05)
    assert shifts(odd("a uniform log as a model")) == pytest.approx([0], abs=1e-6)
    buried = odd("a buried log with no shear")
    assert len(shifts(buried)) == 3 and max(shifts(buried)) < 0
    back = buried.data["your-moveout-back"]
    assert list(back["epsilon, exact times"]) == pytest.approx(
        back["epsilon"], abs=0.002
    )


def test_a_model_with_a_layer_in_doubt_is_refused():
    with pytest.raises(ValueError, match="make the layers thicker"):
        reruns.run("your-data/moveout", {"file": str(SHEAR_GAPS), "overburden": 2500})


@pytest.mark.parametrize(
    ("chapter", "read"),
    [
        ("rock", ti.read_rocks),
        ("lab", ti.read_lab),
        ("log", functools.partial(ti.read_log, window=0.3)),
        ("picks", ti.read_picks),
    ],
)
def test_the_file_that_a_chapter_prints_can_be_read(chapter, read, tmp_path):
    text = "".join("".join(c["source"]) for c in _run.cells(f"your-data/{chapter}"))
    (printed,) = re.findall(r"```text\n(.*?)(?:\.\.\.\n)?```", text, flags=re.S)
    (file := tmp_path / "mine.csv").write_text(printed, encoding="utf-8")
    assert len(read(file).table) > 0
