"""Sweeps of the sections of a spec, and the rates and thresholds in their statistics."""

import math
import re
import tempfile
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import sinter
from figures import Measured

from demforge.studies import NoCrossingError, SweepStatus, find_thresholds, recount, sweep, sweep_status

SPECS = Path(__file__).resolve().parents[1] / "specs"


def parts_of(spec: Path) -> list[tuple[str, str]]:
    """A spec's text under each of its lines `# section: NAME`. What every section needs is under "end"."""
    pieces = ["end", *re.split(r"^# section: (\S+)\n", spec.read_text(encoding="utf-8"), flags=re.MULTILINE)]
    return list(zip(pieces[::2], pieces[1::2], strict=True))


def run_sections(spec: Path, sections: Collection[str], folder: Path, **settings: Any) -> SweepStatus:
    """With no settings it only reads the folder."""
    with tempfile.TemporaryDirectory() as scratch:
        chosen = Path(scratch, spec.name)
        chosen.write_text(
            "".join(text for name, text in parts_of(spec) if name in (*sections, "end")), encoding="utf-8"
        )
        return (sweep if settings else sweep_status)(chosen, out_dir=folder, **settings)


class Rows:
    """The statistics of one section. Keywords choose rows by their metadata, or by `decoder`."""

    def __init__(self, status: SweepStatus | None) -> None:
        found = (status.statistics.get(task.key) for task in status.tasks) if status else ()
        self._rows = [row for row in found if row]

    def where(self, **wanted: Any) -> list[sinter.TaskStats]:
        facts = [{"decoder": row.decoder, **row.json_metadata} for row in self._rows]
        return [
            row for row, own in zip(self._rows, facts, strict=True) if all(own.get(k) == v for k, v in wanted.items())
        ]

    def rate(self, *, count: str = "any", copies: float = 1, **wanted: Any) -> Measured:
        """In percent, of all such rows together. With `copies`, that any of so many independent ones fails."""
        if not (rows := self.where(**wanted)):
            return Measured(math.nan, 0, "not collected")
        counted = recount(rows, count)
        shots, errors = sum(row.shots for row in counted), sum(row.errors for row in counted)
        rate, smoothed = errors / shots, (errors + 1) / (shots + 2)
        error = copies * (1 - smoothed) ** (copies - 1) * math.sqrt(smoothed * (1 - smoothed) / shots)
        text = f"{sum(row.shots for row in rows):,} shots" if count == "mean" else f"{errors:,} / {shots:,}"
        return Measured(100 * (1 - (1 - rate) ** copies), 100 * error, text, "%")

    def threshold(self, *, count: str = "any", **wanted: Any) -> Measured:
        """In percent."""
        if not (rows := self.where(**wanted)):
            return Measured(math.nan, 0, "not collected")
        try:
            with warnings.catch_warnings(action="ignore"):  # A poor fit has widened the error.
                (found,) = find_thresholds(rows, count=count)
        except NoCrossingError as reason:
            return Measured(math.nan, 0, str(reason).rpartition(": ")[2])
        sizes = ", ".join(map(str, found.to_dict()["sizes"]))
        text = f"d = {sizes}; {min(row.shots for row in rows):,} shots"
        return Measured(100 * found.fit.threshold, 100 * found.fit.stderr, text, "%")


def ratio(first: Measured, second: Measured) -> Measured:
    """With nothing in the second, its error stands in for it, and the result is a lower bound."""
    settings, below = f"{first.settings} over {second.settings}", second.value or second.error or math.nan
    error = math.hypot(first.error, first.value * second.error / below) / below
    return Measured(first.value / below, error, settings)
