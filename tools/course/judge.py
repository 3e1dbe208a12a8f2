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
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TextIO

import matplotlib as mpl
import numpy as np
import pandas as pd
from nbformat import NotebookNode

import tiseis_lib as ti
from tiseis_lib import selfcheck

from . import Refusal, handover
from .kernel import Ask, Outcome, Step
from .notebook import DATA_CELL, blank, data_code, hidden_tests, role, source
from .problems import Problem

ONE_AT_A_TIME = threading.Lock()  # neither pyplot nor a first import suits threads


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


def given_code(assignment: str, problem: Problem) -> dict[str, str]:
    """Those cells by their ids, with this student's data."""
    code = {cell.id: python(cell.source) for cell in division(assignment)[0]}
    return code | {DATA_CELL: data_code(problem)}


def _bare(data: Any) -> Any:
    """A pandas table as an array of its values, and an array of one number as that."""
    if isinstance(data, list | tuple):
        return type(data)(map(_bare, data))
    if isinstance(data, pd.Series | pd.DataFrame):
        data = data.to_numpy()
    is_one = isinstance(data, np.ndarray) and data.size == 1 and data.dtype != object
    return data.item() if is_one else data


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
    form: Callable[[Any], Any]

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
        return self.form(handover.decode(reply))


class Judge:
    """The tests of one student's problem."""

    def __init__(self, assignment: str, problem: Problem) -> None:
        self.assignment, self.truth = assignment, problem.truth
        self.names: dict[str, Any] = {"np": np, "ti": ti, "selfcheck": selfcheck}
        with ONE_AT_A_TIME:
            for cell, code in given_code(assignment, problem).items():
                try:
                    exec(code, self.names)
                except Exception as error:
                    reason = f"{type(error).__name__}: {error}"
                    if isinstance(error, OSError):
                        reason += (
                            ". Give data in problem.py: students get no other file"
                        )
                    raise Refusal(
                        f"{assignment}: the given cell {cell!r} fails. {reason}"
                    ) from error
        self.theirs = division(assignment)[1] - set(self.names)

    def steps(self, test: str) -> tuple[Step, Step]:
        """A test's self-check, and then its hidden part, which alone has `truth`."""
        cells = zip(
            blank(self.assignment).cells, source(self.assignment).cells, strict=True
        )
        shown, full = next(pair for pair in cells if pair[0].id == test)
        checked = []

        def visible(ask: Ask) -> Outcome:
            checked.append(self._test(shown.source, ask, self.names))
            return checked[-1]

        def hidden(ask: Ask) -> Outcome:
            if checked[-1].error:
                return Outcome()
            names = self.names | {"truth": copy.deepcopy(self.truth)}
            return self._test(hidden_tests(full), ask, names)

        return visible, hidden

    def _test(self, code: str, ask: Ask, names: dict[str, Any]) -> Outcome:
        """Values count as they came, or else without their container."""
        first = self._try(code, ask, names, lambda value: value)
        if not first.error or first.is_lost:
            return first
        second = self._try(code, ask, names, _bare)
        return second if second.verdict or not second.error else first

    def _try(
        self, code: str, ask: Ask, names: dict[str, Any], form: Callable[[Any], Any]
    ) -> Outcome:
        try:
            with ONE_AT_A_TIME:
                wanted = sorted(names_in(code)[0] & self.theirs)
                compiled = compile(python(code), "test", "exec")
            found = _reply(ask, variables=wanted)
            for name in wanted:
                names.pop(name, None)
                if value := found.get(name):
                    names[name] = form(handover.decode(value[0]))
                elif name in found:
                    names[name] = _Function(name, ask, form)
            exec(compiled, names)
        except _Failed as failure:
            return failure.outcome
        except Exception as error:
            is_verdict = isinstance(error, AssertionError)
            return Outcome(type(error).__name__, str(error)[:1000], verdict=is_verdict)
        return Outcome()


@contextlib.contextmanager
def quiet() -> Iterator[TextIO]:
    """Silence the tests, in every thread. Gives the real standard output."""
    mpl.use("Agg")
    terminal = sys.stdout
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        yield terminal
