"""Adding up rows of statistics, and writing them in sinter's CSV format."""

import dataclasses
import json
from collections.abc import Iterable
from typing import TypeAlias

import sinter

from ._names import with_name_read

Key: TypeAlias = tuple[str, str]
"""A decoder, and metadata as JSON. sinter's strong_id will not do, as it changes with Stim's version and rounding."""


def key_of(decoder: str, metadata: object) -> Key:
    return decoder, json.dumps(metadata, sort_keys=True)


def add_up(rows: Iterable[sinter.TaskStats]) -> dict[Key, sinter.TaskStats]:
    """One row for each decoder and metadata, under the first strong_id that it had."""
    totals: dict[Key, sinter.TaskStats] = {}
    for row in rows:
        key = key_of(row.decoder, row.json_metadata)
        totals[key] = (
            totals[key]
            + dataclasses.replace(row, strong_id=totals[key].strong_id, json_metadata=totals[key].json_metadata)
            if key in totals
            else row
        )
    return totals


def add_up_circuits(rows: Iterable[sinter.TaskStats]) -> list[sinter.TaskStats]:
    """As `add_up`, for rows of any origin: those of different strong_ids stay apart, and file names are read."""
    totals: dict[tuple[str, ...], sinter.TaskStats] = {}
    for row in map(with_name_read, rows):
        key = (*key_of(row.decoder, row.json_metadata), row.strong_id)
        totals[key] = totals[key] + row if key in totals else row
    return list(totals.values())


def statistics_text(rows: Iterable[sinter.TaskStats]) -> str:
    return "".join(line + "\n" for line in (sinter.CSV_HEADER, *(row.to_csv_line() for row in rows)))
