"""How long an experiment lasts, by its metadata. A round is the time to measure all Z and X checks once."""

import re
import warnings
from typing import Any

from ...core import InputError

_KEYS = ("r", "rounds", "num_rounds", "n_rounds")
_WORD_LABEL = re.compile(r"(faces\+)?[ZXI][ZXI0-9+]*|sha[0-9a-f]{16}")


def count_rounds(metadata: dict[str, Any]) -> float:
    """A letter of a schedule word has time for one type of check, so it is half a round, whatever it measures.

    >>> count_rounds({"r": 3}), count_rounds({"schedule": "ZX", "repeats": 3, "r": 6})
    (3, 3.0)
    """
    key, *others = [key for key in _KEYS if key in metadata] or ["r"]
    count = whole_number(metadata, key, unit="round")
    rounds = count / 2 if counts_letters(metadata) else count
    if differing := [other for other in others if metadata[other] not in (count, rounds)]:
        warnings.warn(f"the metadata's '{key}' and '{differing[0]}' differ; the rounds are from '{key}'", stacklevel=2)
    return rounds


def has_rounds(metadata: dict[str, Any]) -> bool:
    return any(key in metadata for key in _KEYS)


def counts_letters(metadata: dict[str, Any]) -> bool:
    """Whether `r` is the letters of one of our schedule words. Code capacity has one round under any word."""
    return (
        "r" in metadata
        and ("gauge_fixing" in metadata or "repeats" in metadata)
        and _WORD_LABEL.fullmatch(str(metadata.get("schedule"))) is not None
        and metadata.get("noise") != "code_capacity"
    )


def whole_number(metadata: dict[str, Any], key: str, *, unit: str, default: int | None = None) -> int:
    value = metadata.get(key, default)
    if not isinstance(value, int | float) or value < 1 or value % 1:
        also = " (or 'rounds')" if key == "r" else ""
        raise InputError(f"--per {unit} needs the whole number '{key}'{also} in the metadata, which is {metadata!r}")
    return int(value)
