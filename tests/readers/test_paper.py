"""The results as the tables that a paper would print."""

import re
from pathlib import Path

import pytest

import tiseis_lib as ti
from tests.support.commands import odd


def test_a_table_for_a_paper(tiseis):
    name = r"[a]_b & 5% <i>|$\x σ"
    text = odd("lab-plus-minus.csv").replace("sandstone", name)
    text += "thin,P,0,3000,2400\n"
    tiseis("lab a.txt -o t.md", text)
    tiseis("lab a.txt -o t.tex")
    markdown, latex = (Path(f).read_text(encoding="utf-8") for f in ("t.md", "t.tex"))
    row = r"| \[a\]\_b \& 5% \<i\>\|\$\\x σ | 2500 | 3368 ± 15 | 1829 ± 15 |"
    assert row in markdown and "| thin (1) | 2400 | 3000 ± 30 | – |" in markdown
    thin = ti.read_lab("a.txt").table.iloc[1]
    assert thin.note and f"(1) {thin.note}" in markdown
    assert "1%" in thin.errors and thin.errors in markdown
    young = re.search(r"E3 \(GPa\).*\n.*\n.* σ \| (\S+) ± (\S+)", markdown)
    true = ti.rock("Taylor sandstone").young_axial / 1e9
    assert float(young[1]) == pytest.approx(true, abs=0.05)
    assert r"{[}a{]}\_b \& 5\% \ensuremath{<}i\ensuremath{>}{\textbar}" in latex
    assert latex.isascii()
    assert r"3368 \ensuremath{\pm} 15" in latex and r"$\ensuremath{\nu}_{31}$" in latex
    for spec, body in re.findall(r"tabular\}\{(\w+)\}(.*?)\\end", latex, re.S):
        assert {row.count(" & ") for row in body.split("\\\\\n")[:-1]} == {
            len(spec) - 1
        }
    tiseis("rock -o t.tex")
    assert Path("t.tex").read_text().count(r"\begin{table*}") == 6
    assert "| 2000 | 1875 | 826 | 0.225 |" in ti.describe_rocks("dog").paper_table()
