"""The commands behind `make course`, `make grade` and those that write assignments."""

import argparse
import importlib.util
import io
import os
import re
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from .. import ROOT
from . import Refusal, roster

MAKE_SECRET = 'python3 -c "import secrets; print(secrets.token_hex(16))"'


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.course", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    release = commands.add_parser("release", help="write each student's notebooks")
    release.add_argument("--site-url", default="", help="also write a site for there")
    grade = commands.add_parser("grade", help="grade a folder of submissions")
    grade.add_argument("--submissions", type=Path, required=True, metavar="FOLDER")
    grade.add_argument(
        "--timeout",
        type=float,
        default=30,
        metavar="SECONDS",
        help="for each cell (default: 30)",
    )
    for command, default in ((release, "_build/course"), (grade, "FOLDER-graded")):
        command.add_argument(
            "--roster",
            type=Path,
            metavar="FILE",
            help="CSV or xlsx; needs COURSE_SECRET",
        )
        command.add_argument("--output", type=Path, help=f"default: {default}")
    new = commands.add_parser("new", help="start an assignment from the template")
    check = commands.add_parser("check", help="say what is wrong with an assignment")
    for command in (new, check):
        command.add_argument("name", help="of its folder")
    return parser


def _secret(roster_file: Path | None) -> str:
    from .problems import EXAMPLE_SECRET

    if secret := os.environ.get("COURSE_SECRET", "").strip():
        if len(secret) < 16:
            print(
                "warning: COURSE_SECRET is short enough for a student to guess. "
                f"Before you hand anything out, make one with: {MAKE_SECRET}",
                file=sys.stderr,
            )
        return secret
    if roster_file and roster_file.resolve() != roster.EXAMPLE:
        raise Refusal(
            "a real roster needs COURSE_SECRET in the environment. Use the same one "
            f"all term. To make one: {MAKE_SECRET}"
        )
    print("COURSE_SECRET is not set: using the public secret of the example roster.")
    return EXAMPLE_SECRET


def _release(args: argparse.Namespace, secret: str) -> None:
    from . import website
    from .problems import assignments
    from .release import release

    if args.site_url and not re.fullmatch(r"https?://[^\s?#]+", args.site_url):
        raise Refusal(
            f"{args.site_url!r} is not the site's full address, such as "
            "https://example.org/geop301"
        )
    students = roster.read(args.roster or roster.EXAMPLE)
    output = args.output or ROOT / "_build" / "course"
    release(students, secret, output, args.site_url)
    print(f"Assignments: {', '.join(assignments())}")
    print(f"Hand out (students: {len(students)}): {output / 'release'}")
    if args.site_url:
        print(f"Or upload this folder to {args.site_url}: {output / website.FOLDER}")
        print(f"Then send each student their address, from: {output / website.TABLE}")
    print(f"Keep to yourself: {output / 'solutions'}")


def _grade(args: argparse.Namespace, secret: str) -> None:
    from .grade import default_output, grade

    if not args.timeout > 0:
        raise Refusal(f"--timeout must be positive, not {args.timeout:g}")
    names = roster.read(args.roster) if args.roster else {}
    output = args.output or default_output(args.submissions)
    rows = grade(args.submissions, names, secret, output, args.timeout)
    counts = Counter(row["status"] for row in rows)
    summary = ", ".join(f"{count} {status}" for status, count in counts.items())
    print(f"Marks ({summary}): {output / 'marks.csv'}")
    print(f"Gradebooks, feedback, question pages and adjustments: {output}")


def _author(args: argparse.Namespace) -> int:
    from .check import check, new

    if args.command == "new":
        print(f"Edit the three files in {new(args.name)}")
        print(f"Then run: make check-assignment NAME={args.name}")
        return 0
    return 0 if check(Path(args.name).name) else 1


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. A failed check exits with 1, and a refusal with 2."""
    args = _parser().parse_args(argv)
    try:
        if not all(map(importlib.util.find_spec, ["nbgrader", "latex2mathml"])):
            raise Refusal('a package is missing: pip install -e ".[course]"')
        if args.command in ("new", "check"):
            return _author(args)
        command = _release if args.command == "release" else _grade
        command(args, _secret(args.roster))
    except (Refusal, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may not fit the terminal
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(main())
