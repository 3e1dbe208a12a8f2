"""Make `_build/tiseis.pdf`: `python -m tools.pdf`."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from . import ROOT

_NO_LATEX = """\
The PDF needs LaTeX, and {missing} is not on the PATH. On Debian or Ubuntu:

  sudo apt-get install texlive-xetex latexmk texlive-latex-extra \\
      texlive-fonts-recommended fonts-freefont-otf

Elsewhere, install TeX Live or MacTeX. `make book` and `make test` do not need it."""
# LaTeX goes on after these, and leaves a gap or a dead link.
_FAULTS = r"Missing character: .*|There were undefined references"


def main() -> None:
    """Write the LaTeX with Sphinx, and typeset it with XeLaTeX."""
    for program in ("xelatex", "latexmk"):
        if not shutil.which(program):
            sys.exit(_NO_LATEX.format(missing=program))
    folder, pdf = ROOT / "_build" / "latex", ROOT / "_build" / "tiseis.pdf"
    shutil.rmtree(folder, ignore_errors=True)
    build = shutil.which("jupyter-book", path=Path(sys.executable).parent)
    sphinx = [build or "jupyter-book", "build", ".", "--builder", "latex", "-W", "-n"]
    if subprocess.run([*sphinx, "--keep-going"], cwd=ROOT).returncode:
        sys.exit("Sphinx could not write the LaTeX: see above.")
    latex = ["latexmk", "-xelatex", "-halt-on-error", "-interaction=nonstopmode"]
    if subprocess.run([*latex, "-quiet", "tiseis.tex"], cwd=folder).returncode:
        sys.exit(f"LaTeX failed: see {folder / 'tiseis.log'}.")
    shutil.copy(folder / "tiseis.pdf", pdf)
    log = (folder / "tiseis.log").read_text(encoding="utf-8", errors="replace")
    for fault in sorted(set(re.findall(_FAULTS, log))):
        print(f"LaTeX warns: {fault}", file=sys.stderr)
    print(f"Wrote {pdf}")


if __name__ == "__main__":
    main()
