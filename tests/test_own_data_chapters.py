"""The chapters on a reader's own data run on files with odd names and many gaps."""

from pathlib import Path

import pytest

NOTEBOOKS = Path(__file__).parents[1] / "notebooks" / "your-data"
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


@pytest.mark.slow
@pytest.mark.parametrize("chapter", CASES)
def test_a_chapter_takes_a_file(chapter, tmp_path, monkeypatch):
    papermill = pytest.importorskip("papermill")
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    text, parameters = CASES[chapter]
    (file := tmp_path / "my $ file.txt").write_text(text, encoding="utf-16")
    notebook = papermill.execute_notebook(
        NOTEBOOKS / f"{chapter}.ipynb",
        tmp_path / "out.ipynb",
        {"file": str(file), "output_dir": str(tmp_path / "out"), **parameters},
        kernel_name="python3",
        progress_bar=False,
    )
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    shown = "".join(o.get("data", {}).get("text/markdown", "") for o in outputs)
    assert "<b>" not in shown and (chapter == "log" or r"\<b\>" in shown)
    assert (tmp_path / "out" / f"your-{chapter}-results.csv").exists()
