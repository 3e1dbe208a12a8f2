"""Run a student's cells in a kernel that may hang, die or never stop printing."""

import base64
import functools
import os
import queue
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from . import Refusal, handover

MAX_KERNELS = 4
START_SECONDS = 180
MAX_IMAGES = 6  # for each cell
MAX_PRINTED = 4000  # characters, for each cell
MAX_REPLY = 5_000_000  # characters
GRACE_SECONDS = 5  # for a cell to stop after an interrupt

TIMED_OUT, CRASHED, NOT_RUN = "Timed out", "Crashed", "Not run"


@dataclass
class Outcome:
    """What a cell did."""

    error: str = ""  # the name of the exception, or one of the three above
    message: str = ""
    images: list[str] = field(default_factory=list)  # in base 64
    printed: str = ""
    reply: str = ""  # to a request for values
    verdict: bool = False  # the error is a test's assertion, outside the kernel

    @property
    def fault(self) -> str:
        return f"{self.error}: {self.message}".rstrip(": ")

    @property
    def is_lost(self) -> bool:
        """Whether the code hung, or its kernel died."""
        return self.error in (TIMED_OUT, CRASHED, NOT_RUN)

    @property
    def has_drawn(self) -> bool:
        """A cell that fails still shows as much of a figure as it had drawn."""
        return bool(self.images) and not self.error

    def print(self, text: str) -> None:
        """Of a long output, keep both ends: the result often comes last."""
        self.printed += text
        if len(self.printed) > MAX_PRINTED:
            half = MAX_PRINTED // 2
            self.printed = f"{self.printed[:half]}\n[…]\n{self.printed[-half:]}"


def picture(data: Mapping[str, Any]) -> str:
    """The PNG, JPEG or SVG in an output, in base 64, if it has one."""
    png, jpeg, svg = (
        "".join(data.get(f"image/{kind}", "")) for kind in ("png", "jpeg", "svg+xml")
    )
    return png or jpeg or base64.b64encode(svg.encode(errors="replace")).decode()


Ask = Callable[[str], Outcome]  # puts a request of `handover.answer` to the kernel
Step = str | Callable[[Ask], Outcome]  # code for the kernel, or a test outside it

# Runs before any student's code, so that it keeps a `selfcheck` of its own.
_SERVE = f"""
import importlib.util
from IPython.display import publish_display_data
from tiseis_lib import selfcheck

_own = importlib.util.module_from_spec(selfcheck.__spec__)
selfcheck.__spec__.loader.exec_module(_own)

def serve(names, request):
    publish_display_data({{{handover.MIME!r}: answer(names, request, _own.unaided)}})
"""
_SETTINGS = """
# Tracebacks are slow, and figures must stay inline whichever window a student likes.
%xmode Minimal
get_ipython().register_magic_function(lambda line: None, magic_name="matplotlib")
"""
_INSTALL = """
import sys, types
module = sys.modules["tiseis_handover"] = types.ModuleType("tiseis_handover")
exec(source, vars(module))
"""


@dataclass(frozen=True)
class _Kernel:
    manager: KernelManager
    client: BlockingKernelClient

    def execute(self, code: str, timeout: float) -> Outcome:
        # With no history, later cells cannot look up the hidden tests in `In`.
        request = self.client.execute(
            code, store_history=False, allow_stdin=False, stop_on_error=False
        )
        outcome = Outcome()
        try:
            if self._finishes(request, outcome, timeout):
                return outcome
            if not self.manager.is_alive():
                return Outcome(CRASHED, "the kernel died")
            self.manager.interrupt_kernel()
            stopped = self._finishes(request, outcome, GRACE_SECONDS)
        except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
            return Outcome(CRASHED, "the kernel sent a message that cannot be read")
        outcome.error = TIMED_OUT if stopped else CRASHED
        outcome.message = f"ran for over {timeout:g} s"
        return outcome

    def ask(self, deadline: float, timeout: float, request: str) -> Outcome:
        code = f"__import__('tiseis_handover').serve(globals(), {request!r})"
        outcome = self.execute(code, deadline - time.monotonic())
        if outcome.message.startswith("ran for over"):
            outcome.message = f"ran for over {timeout:g} s"
        return outcome

    def perform(self, step: Step, timeout: float) -> Outcome:
        if isinstance(step, str):
            return self.execute(step, timeout)
        return step(functools.partial(self.ask, time.monotonic() + timeout, timeout))

    def _finishes(self, request: str, outcome: Outcome, seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            try:
                message = self.client.get_iopub_msg(timeout=0.2)
            except queue.Empty:
                if not self.manager.is_alive():
                    return False
                continue
            if message["parent_header"].get("msg_id") != request:
                continue
            content = message["content"]
            if message["msg_type"] == "error":
                outcome.error = str(content["ename"])[:80] or "Error"
                outcome.message = str(content["evalue"])[:1000]
            elif message["msg_type"] in ("display_data", "execute_result"):
                data = content["data"]
                outcome.reply = str(data.get(handover.MIME, outcome.reply))[:MAX_REPLY]
                if image := picture(data):
                    outcome.images = [*outcome.images, image][:MAX_IMAGES]
                elif text := data.get("text/markdown") or data.get("text/plain"):
                    outcome.print(f"{text}\n")
            elif message["msg_type"] == "stream":
                outcome.print(content["text"])
            elif content.get("execution_state") == "idle":
                return self._replied(request, outcome)
        return False

    def _replied(self, request: str, outcome: Outcome) -> bool:
        """Read the verdict, since a cell can fail without showing a traceback."""
        try:
            while True:
                reply = self.client.get_shell_msg(timeout=GRACE_SECONDS)
                if reply["parent_header"].get("msg_id") == request:
                    break
        except queue.Empty:
            return False
        if any(p["source"] == "ask_exit" for p in reply["content"].get("payload", [])):
            outcome.error, outcome.message = CRASHED, "it told the kernel to exit"
        elif reply["content"]["status"] != "ok":
            outcome.error = outcome.error or "Error"
        return True


@contextmanager
def _kernel() -> Iterator[_Kernel]:
    """This environment's Python, in an empty folder, without the course's settings."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        work = Path(folder, "work")
        work.mkdir()
        # make also passes its variables on inside others, such as MAKEFLAGS.
        env = {k: v for k, v in os.environ.items() if "COURSE_" not in k + v}
        env["IPYTHONDIR"] = str(Path(folder, "ipython"))
        env["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
        env["OMP_NUM_THREADS"] = env["OPENBLAS_NUM_THREADS"] = "1"
        env["PIP_NO_INDEX"] = "1"  # a forgotten `%pip install` must change nothing here
        manager = KernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
            connection_file=str(Path(folder, "kernel.json")),
            transport="ipc" if os.name == "posix" else "tcp",
        )
        quiet = subprocess.DEVNULL
        manager.start_kernel(cwd=str(work), env=env, stdout=quiet, stderr=quiet)
        client = manager.blocking_client()
        try:
            client.start_channels(hb=False)
            client.wait_for_ready(timeout=START_SECONDS)
            kernel = _Kernel(manager, client)
            # So that a slow first import does not count against a student's cell.
            imports = "import matplotlib.pyplot, scipy.optimize, tiseis_lib"
            if problem := kernel.execute(imports, START_SECONDS).message:
                raise Refusal(f"the grader's kernel cannot `{imports}`: {problem}")
            source = Path(handover.__file__).read_text(encoding="utf-8") + _SERVE
            kernel.execute(
                f"exec({_INSTALL!r}, {{'source': {source!r}}})", START_SECONDS
            )
            kernel.execute(_SETTINGS, START_SECONDS)
            yield kernel
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


def run(cells: Sequence[Step], timeout: float) -> list[Outcome]:
    """Run the cells and the tests in order, each for at most `timeout` seconds.

    A cell that runs too long is interrupted. If a cell takes the kernel down, the
    others run again without it, in a new kernel.
    """
    outcomes = [Outcome(NOT_RUN, "the kernel died too often") for _ in cells]
    for _ in range(MAX_KERNELS):
        with _kernel() as kernel:
            for i, code in enumerate(cells):
                if outcomes[i].error not in (TIMED_OUT, CRASHED):
                    outcomes[i] = kernel.perform(code, timeout)
                    if outcomes[i].error == CRASHED:
                        break
            else:
                break
    return outcomes
