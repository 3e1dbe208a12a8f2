"""The ``tiseis`` command: arguments in, a table out."""

import io
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._examples import cure_for_missing
from .._notes import spelled_by
from .arguments import READERS, flag, parser

if TYPE_CHECKING:
    from .._readers.report import Report

__all__ = ["main"]

_FILE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".las")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. The status is 0 for a result, and 2 for a refusal."""
    try:
        options = vars(parser().parse_args(argv))
    except SystemExit as stop:  # argparse has printed the help, or what was wrong
        return int(stop.code or 0)
    command = options.pop("command")
    try:
        if command == "figure":
            from . import figure

            _print([figure.run(_tell, **options)])
        elif command == "examples":
            from . import examples

            examples.run(_tell, **options)
        else:
            with spelled_by(flag):
                _run(command, **options)
    except BrokenPipeError:  # the reader, such as head, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        cure = "Check the name, the rights and the free space"
        if isinstance(error, FileNotFoundError) and error.filename:
            cure = cure_for_missing(error.filename) or cure
        _tell(f"error: {place}{error.strerror or error}. {cure}")
        return 2
    except ValueError as error:
        _tell(f"error: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _tell(message: str) -> None:
    if sys.stderr is not None:  # or print would write into the table
        print(f"tiseis: {message}", file=sys.stderr)


def _print(pieces: Iterable[str]) -> None:
    if sys.stdout is None:
        raise ValueError("standard output is closed: name a file with -o")
    try:
        number = sys.stdout.fileno()
    except io.UnsupportedOperation:  # a caller collects the text
        sys.stdout.writelines(pieces)
        return
    # Unbuffered, as Python's own stream may be, a write could fall short in silence.
    sys.stdout.flush()
    with open(number, "w", encoding="utf-8", newline="", closefd=False) as stream:
        stream.writelines(pieces)


def _run(
    command: str,
    file: str | None = None,
    output: str | None = None,
    plot: str | None = None,
    **options: Any,
) -> None:
    import tiseis_lib

    from .._io import writing
    from .._readers.report import other_sources, progress

    formats = (*writing.TABLES, *getattr(tiseis_lib, READERS[command][1])._TEXTS)
    sources = other_sources(file, options.get("tops"), options.get("overburden"))
    for path, suffixes in (output, formats), (plot, writing.PLOTS):
        if path is not None:  # before any long work
            writing.destination(path, suffixes, *sources)
    report = _report(command, file, options)
    for notice in report.notices:
        _tell(notice)
    if plot is not None:
        import matplotlib

        matplotlib.use("Agg")
        shown, *others = report._pages()
        if others and not plot.lower().endswith(".pdf"):
            _tell(f"the plot shows the first {len(shown)} rows: a .pdf would hold all")
    report.save(output, plot=plot)
    if output is None:
        _print(writing.csv_text(report.table, progress("writing")))


def _report(command: str, file: str | None, options: dict[str, Any]) -> "Report":
    import tiseis_lib

    headers: dict[str, list[str]] = {}
    for name, header in options.get("column", ()):
        headers.setdefault(name, []).append(header)
    if headers:
        options["column"] = headers
    if command == "rock" and not _is_path(file):
        if options:
            raise ValueError(f"--{min(options)} is for a file, not for a rock's name")
        try:
            return tiseis_lib.describe_rocks(file)
        except ValueError as error:
            hint = f"{error}. 'tiseis rock' alone lists them all"
            raise ValueError(f"no file has this name, and {hint}") from None
    return getattr(tiseis_lib, READERS[command][0])(file, **options)


def _is_path(name: str | None) -> bool:
    """Whether the argument of ``tiseis rock`` is meant as a file."""
    return name is not None and (
        name == "-"
        or name.lower().endswith(_FILE_SUFFIXES)
        or (Path(name).exists() and not Path(name).is_dir())
    )
