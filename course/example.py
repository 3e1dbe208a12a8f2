"""Gives a source the data of an example student, so that it runs as it stands."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.course import notebook, problems

os.environ[problems.VARIABLE] = str(Path.cwd().parent)
_problem = problems.example(Path.cwd().name)
truth = _problem.truth
exec("import numpy as np\n" + notebook.data_code(_problem))
print(notebook.data_code(_problem), f"{truth = }", sep="\n")
