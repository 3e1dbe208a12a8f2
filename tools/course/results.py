"""Run the notebooks, several at once, and keep each result for the next grading."""

import functools
import hashlib
import math
import os
import pickle
import sysconfig
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from . import ROOT, judge, kernel
from .autograde import Result, autograde
from .notebook import blank
from .problems import assignments, draw, keyed_hash
from .tracing import Sent

FOLDER = "kept"


def _edition(assignment: str) -> str:
    """A digest of the grader, the library, the assignment and the packages."""
    packages = sorted(Path(sysconfig.get_path("purelib")).glob("*.dist-info"))
    digest = hashlib.sha256(str([path.name for path in packages]).encode())
    own = assignments()[assignment]
    for folder in (Path(__file__).parent, ROOT / "tiseis_lib", ROOT / "data", own):
        for path in sorted(folder.rglob("[!.]*.*")):
            if path.is_file() and path.suffix != ".pyc":
                digest.update(path.read_bytes())
    return digest.hexdigest()


def _signed(secret: str, path: Path, content: bytes) -> bytes:
    """A pickle can run code, so none is opened that the secret has not signed."""
    return keyed_hash(secret, "kept", path.name, content.hex()) + content


def _fresh(sent: Sent, secret: str, timeout: float) -> tuple[float, Result]:
    """The result, after the longest time limit for which it holds."""
    stamp, limits = sent.stamp, [math.inf]

    def run(steps: Sequence[kernel.Step]) -> list[kernel.Outcome]:
        outcomes = kernel.run(steps, timeout)
        limits.extend(timeout for outcome in outcomes if outcome.is_lost)
        return outcomes

    with judge.ONE_AT_A_TIME:
        problem = draw(stamp.assignment, stamp.student, secret)
    result = autograde(stamp.assignment, problem, sent.submission.cells, run)
    if not stamp.is_sealed(secret):
        result.notes.append("its id was edited, or it is from another secret")
    return min(limits), replace(result, values=problem.right_values())


def of(
    files: Sequence[Sent], secret: str, timeout: float, output: Path
) -> dict[Sent, Result]:
    """Each file's result. One that ran out of time runs again if it is given more."""
    edition = functools.cache(_edition)

    def one(sent: Sent) -> Result:
        stamp, cells = sent.stamp, sent.submission.cells
        name = keyed_hash(secret, edition(stamp.assignment), str(stamp), ascii(cells))
        path = output / FOLDER / name[:16].hex()
        raw = path.read_bytes() if path.exists() else b""
        if raw == _signed(secret, path, raw[32:]):
            limit, result = pickle.loads(raw[32:])
            if timeout <= limit:
                return result
        limit, result = _fresh(sent, secret, timeout)
        path.write_bytes(_signed(secret, path, pickle.dumps((limit, result))))
        progress = f"{stamp.assignment}, {stamp.student}: {result.automatic:g}"
        print(progress, file=terminal, flush=True)
        return result

    (output / FOLDER).mkdir(exist_ok=True)
    for sent in files:
        blank(sent.stamp.assignment)  # imports nbgrader: threads must not race to
    workers = min(os.cpu_count() or 1, 4)
    with judge.quiet() as terminal, ThreadPoolExecutor(workers) as pool:
        return dict(zip(files, pool.map(one, files), strict=True))
