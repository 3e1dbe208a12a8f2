"""Run the tests in the grader's process, where the right answers are.

A test sees our own data, helpers and library. Of the student's work it sees copies of
their variables, and stand-ins that call their functions in their kernel.
"""

import ast
import contextlib
import copy
import functools
import io
import json
import re
import symtable
import sys
import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TextIO

import matplotlib as mpl
import numpy as np
from nbformat import NotebookNode

import tiseis_lib as ti
from tiseis_lib import selfcheck

from . import Refusal, handover
from .kernel import CRASHED, NOT_RUN, TIMED_OUT, Ask, Outcome
from .notebook import DATA_CELL, data_code, role, source
from .problems import Problem

_ONE_AT_A_TIME = threading.Lock()  # neither pyplot nor a first import suits threads


class _Failed(BaseException):
    """The student's code failed. No `except Exception` in a test may hide that."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


def python(code: str) -> str:
    """A cell without its magics and shell commands, which only a kernel runs."""
    return re.sub(r"^[%!](?=[%a-z]).*", "", code, flags=re.M)


def names_in(code: str) -> tuple[set[str], set[str]]:
    """The global names that the code reads, and those that it binds."""
    read, scopes = set[str](), [symtable.symtable(python(code), "cell", "exec")]
    while scopes:
        symbols = (scope := scopes.pop()).get_symbols()
        read |= {s.get_name() for s in symbols if s.is_global() and s.is_referenced()}
        scopes += scope.get_children()
    bound, nodes = set(), list[ast.AST](ast.parse(python(code)).body)
    while nodes:
        node = nodes.pop()
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            bound.add(node.name)
        elif isinstance(node, ast.alias):
            bound.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            bound.add(node.id)
        elif not isinstance(node, ast.comprehension | ast.Lambda):
            nodes.extend(ast.iter_child_nodes(node))
    return read, bound


@functools.cache
def division(assignment: str) -> tuple[tuple[NotebookNode, ...], frozenset[str]]:
    """The given cells that need no answer, and the names that are the student's."""
    given, theirs = [], set[str]()
    for cell in source(assignment).cells:
        if cell.cell_type == "code" and role(cell) != "test":
            read, bound = names_in(cell.source)
            if role(cell) == "given" and not (read - bound) & theirs:
                given.append(cell)
            else:
                theirs |= bound
    return tuple(given), frozenset(theirs)


def _reply(ask: Ask, **request: Any) -> Any:
    outcome = ask(json.dumps(request))
    if outcome.error:
        raise _Failed(outcome)
    try:
        return json.loads(outcome.reply)
    except (ValueError, RecursionError):
        message = "your result is too large, or could not be read"
        raise _Failed(Outcome("ValueError", message)) from None


@dataclass(frozen=True)
class _Function:
    """Stands in for a student's function."""

    name: str
    ask: Ask

    def __repr__(self) -> str:
        return f"<function {self.name}>"

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        return self._call(args, keywords, unaided=False)

    def _unaided(self, *args: Any) -> Any:  # what `selfcheck.unaided` calls
        return self._call(args, {}, unaided=True)

    def _call(self, args: Any, keywords: Any, unaided: bool) -> Any:
        plain = {
            "args": handover.encode(args, strict=True),
            "keywords": handover.encode(keywords, strict=True),
        }
        reply = _reply(self.ask, function=self.name, unaided=unaided, **plain)
        return handover.decode(reply)


class Judge:
    """The tests of one student's problem."""

    def __init__(self, assignment: str, problem: Problem) -> None:
        self.truth = problem.truth
        self.names: dict[str, Any] = {"np": np, "ti": ti, "selfcheck": selfcheck}
        with _ONE_AT_A_TIME:
            given, theirs = division(assignment)
            for cell in given:
                code = data_code(problem) if cell.id == DATA_CELL else cell.source
                try:
                    exec(python(code), self.names)
                except Exception as error:
                    reason = f"{type(error).__name__}: {error}"
                    if isinstance(error, OSError):
                        reason += (
                            ". Give data in problem.py: students get no other file"
                        )
                    raise Refusal(
                        f"{assignment}: the given cell {cell.id!r} fails. {reason}"
                    ) from error
        self.theirs = theirs - set(self.names)

    def test(self, code: str, ask: Ask, *, hidden: bool = False) -> Outcome:
        """Run a test. A hidden one has `truth`, and leaves nothing behind."""
        names = self.names
        if hidden:
            names = names | {"truth": copy.deepcopy(self.truth)}
        try:
            with _ONE_AT_A_TIME:
                wanted = sorted(names_in(code)[0] & self.theirs)
                compiled = compile(python(code), "test", "exec")
            found = _reply(ask, variables=wanted)
            for name in wanted:
                names.pop(name, None)
                if name in found:
                    value = found[name]
                    names[name] = (
                        handover.decode(value[0]) if value else _Function(name, ask)
                    )
            exec(compiled, names)
        except _Failed as failure:
            return failure.outcome
        except Exception as error:
            is_verdict = isinstance(error, AssertionError)
            return Outcome(type(error).__name__, str(error)[:1000], verdict=is_verdict)
        return Outcome()


def is_lost(outcome: Outcome) -> bool:
    """Whether the code hung, or its kernel died."""
    return outcome.error in (TIMED_OUT, CRASHED, NOT_RUN)


@contextlib.contextmanager
def quiet() -> Iterator[TextIO]:
    """Silence the tests, in every thread. Gives the real standard output."""
    mpl.use("Agg")
    terminal = sys.stdout
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        yield terminal
