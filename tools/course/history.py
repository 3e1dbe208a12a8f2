"""What each student's work earned before, so that no mark falls unseen."""

import contextlib
import hashlib
import json
from pathlib import Path
from typing import Any

from . import Refusal, tables
from .adjustments import Override

FILE = "history.json"


class History:
    """By assignment and student: the last accepted grading, and the last override."""

    def __init__(self, output: Path) -> None:
        """With no record, take the marks in `marks.csv` as they stand."""
        self.path, self.rows = output / FILE, dict[str, dict[str, Any]]()
        if self.path.exists():
            try:
                self.rows = json.loads(self.path.read_bytes())
            except ValueError as error:
                raise Refusal(f"{self.path} is damaged: delete it") from error
        elif (marks := output / "marks.csv").exists():
            names = {"student", "assignment", "automatic"}
            wanted = "the grader's own columns. Move it away, and grade again"
            for _, row in tables.read(marks, names.issubset, wanted):
                key = f"{row['assignment']}/{row['student']}"
                with contextlib.suppress(ValueError):  # a held mark is empty
                    self.rows[key] = {"code": float(row["automatic"].replace(",", "."))}

    def hold(
        self, key: str, earned: float | None, work: str, doubt: str, override: Override
    ) -> str:
        """Why the mark must wait for a new override. If it need not, it is recorded."""
        digest = work and hashlib.sha256(work.encode(errors="replace")).hexdigest()
        now = {"code": earned, "work": digest, "doubt": doubt, "word": override.word}
        then: dict[str, Any] = now | {"doubt": ""} | self.rows.get(key, {})
        is_changed, is_set = then["work"] != digest, override.total is not None
        reason = ""
        if override.word not in ("", then["word"]):
            pass  # the instructor has spoken since
        elif is_changed and (override.add or is_set):
            reason = "its override was written for an earlier version"
        elif is_changed and not work:
            reason = "the work that was graded before has gone"
        elif earned is not None and earned < (then["code"] or 0) and not is_set:
            reason = (
                f"its code earned {then['code']:g} before, and earns {earned:g} now"
            )
        elif (is_changed or doubt != then["doubt"]) and not is_set:
            reason = doubt
        is_accepted = not reason and (earned is not None or is_set)
        self.rows[key] = now if is_accepted else then | {"word": override.word}
        return reason

    def save(self) -> None:
        self.path.write_text(json.dumps(self.rows, indent=0), encoding="utf-8")
