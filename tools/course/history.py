"""What each notebook earned before, so that no mark falls unseen."""

import hashlib
import json
from pathlib import Path

from . import Refusal, tables
from .adjustments import Adjustments, Override
from .results import FOLDER

FILE = f"{FOLDER}/marks.json"


class History:
    """By assignment and student: the marks for code, the work, and the override."""

    def __init__(self, output: Path, adjustments: Adjustments) -> None:
        """With no record, take the marks in `marks.csv` as they stand."""
        self.path, self.rows = output / FILE, {}
        if self.path.exists():
            try:
                self.rows = json.loads(self.path.read_bytes())
            except ValueError as error:
                raise Refusal(f"{self.path} is damaged: delete it") from error
        elif (marks := output / "marks.csv").exists():
            names = {"student", "assignment", "automatic"}
            for _, row in tables.read(marks, names.issubset, "its own columns"):
                own = adjustments.of(row["assignment"], row["student"])
                decision = own.decision * (own.reason == row.get("override"))
                earned = float(row["automatic"].replace(",", ".") or 0)
                key = f"{row['assignment']}/{row['student']}"
                self.rows[key] = earned, None, decision

    def hold(self, key: str, earned: float, work: str, override: Override) -> str:
        """Why the mark must wait for a new override. If it need not, it is recorded."""
        work = hashlib.sha256(work.encode(errors="replace")).hexdigest()
        before, old_work, decision = self.rows.get(key, (0, None, ""))
        if override.decision in ("", decision):
            is_set = override.total is not None
            if (override.add or is_set) and old_work not in (None, work):
                return (
                    f"its override was for an earlier version, whose code earned "
                    f"{before:g}, not {earned:g}: change the override or delete it"
                )
            if earned < before and not is_set:
                return f"its code earned {before:g} before, and earns {earned:g} now"
        self.rows[key] = earned, work, override.decision
        return ""

    def save(self) -> None:
        self.path.write_text(json.dumps(self.rows, indent=0), encoding="utf-8")
