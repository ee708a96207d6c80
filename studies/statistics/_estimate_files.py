"""The files that hold estimates: a sweep's, and what `demforge estimate --json` prints."""

import json
import math
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from ...core import InputError
from ...core.files.text import read_text
from ..estimates import Estimate, Rate
from ._rows import Key, key_of

FORMAT_VERSION = 1
ESTIMATES_FOLDER = "estimates"


class NewerFormatError(InputError):
    """The file is sound, so it must not be passed over as a damaged one is."""


@dataclass(frozen=True, kw_only=True)
class TaskEstimate:
    """An estimate, and the task that it is of. One that no sweep made has no decoder, and its file as its metadata.

    >>> print(TaskEstimate(decoder="symatch", json_metadata={"d": 3}, estimate=Estimate(reason="nothing fails")))
    symatch, d=3: no estimate: nothing fails
    """

    estimate: Estimate
    decoder: str | None = None
    json_metadata: dict[str, Any] = field(default_factory=dict)
    max_seconds: float | None = None
    """With the next, the budget that a sweep gave it."""
    max_decodes: int | None = None

    @property
    def key(self) -> Key:
        """That of the sweep's task."""
        return key_of(self.decoder or "", self.json_metadata)

    @property
    def name(self) -> str:
        terms = [str(value) if key == "file" else f"{key}={value}" for key, value in self.json_metadata.items()]
        return ", ".join(filter(None, [self.decoder, *terms])) or "estimate"

    def __str__(self) -> str:
        return f"{self.name}: {self.estimate}"


def read_estimates(path: str | os.PathLike[str]) -> list[TaskEstimate]:
    """The best estimate of each task in a sweep's folder, or the one in a file, as `demforge estimate --json` prints.

    A damaged file in a folder is left out with a warning.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "mine.json")
    ...     _ = path.write_text(json.dumps(Estimate(rate=2e-9, low=1e-9, high=3e-9, method="splitting").to_dict()))
    ...     read_estimates(path)[0].estimate.rate
    2e-09
    """
    if not os.path.isdir(path):
        return [_read_file(path)]
    if os.path.isdir(inner := Path(path, ESTIMATES_FOLDER)) or os.path.exists(Path(path, "sweep.json")):
        path = inner
    return best_estimates(filter(None, map(read_if_sound, estimate_files(Path(path)))))


def best_estimates(estimates: Iterable[TaskEstimate]) -> list[TaskEstimate]:
    """For each task, the answer that rests on the most decodes.

    The narrowest would not do: a longer run that finds a lighter failure, or fails a check, widens its interval.
    """
    ranked = sorted(estimates, key=lambda each: (each.key, each.estimate.rate is not None, each.estimate.decodes))
    return list({each.key: each for each in ranked}.values())


def estimate_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*.json") if not path.name.startswith("."))


def read_if_sound(path: Path) -> TaskEstimate | None:
    try:
        return _read_file(path)
    except NewerFormatError:
        raise
    except InputError as error:
        warnings.warn(f"{error}; it is left out", stacklevel=1)
        return None


def estimate_text(found: TaskEstimate) -> str:
    record = {
        "format_version": FORMAT_VERSION,
        "decoder": found.decoder,
        "json_metadata": found.json_metadata,
        "max_seconds": found.max_seconds,
        "max_decodes": found.max_decodes,
        "estimate": found.estimate.to_dict(),
    }
    return json.dumps(record, indent=1, default=lambda scalar: scalar.item()) + "\n"  # NumPy's scalars.


def _read_file(path: str | os.PathLike[str]) -> TaskEstimate:
    text = read_text(path)
    try:
        record = json.loads(text)
        _require_version(record, FORMAT_VERSION if "estimate" in record else _printed_version(), path)
        if "estimate" not in record:
            return TaskEstimate(estimate=_estimate(record), json_metadata={"file": os.fspath(path)})
        _require_version(record["estimate"], _printed_version(), path)
        _require(isinstance(record["decoder"], str) and isinstance(record["json_metadata"], dict), "task")
        _require(all(_is_within(record[key], math.inf, or_none=True) for key in ("max_seconds", "max_decodes")), "task")
        values = {each.name: record[each.name] for each in fields(TaskEstimate)}
        values["estimate"] = _estimate(record["estimate"])
        return TaskEstimate(**values)
    except NewerFormatError:
        raise
    except KeyError as error:
        cause = f"it lacks {error}"
    except ValueError as error:
        cause = str(error)
    except (TypeError, AttributeError, RecursionError, OverflowError) as error:
        cause = f"a key or the type of a value is wrong ({error})"
    raise InputError(f"'{path}' is not an estimate, as a sweep or 'demforge estimate --json' writes it: {cause}")


def _printed_version() -> int:
    return int(Estimate().to_dict()["format_version"])


def _require_version(record: Any, known: int, path: str | os.PathLike[str]) -> None:
    if record["format_version"] > known:
        raise NewerFormatError(f"'{path}' has format version {record['format_version']}; upgrade demforge to read it")


def _estimate(facts: dict[str, Any]) -> Estimate:
    """Checks what is drawn or compared."""
    found = Estimate.from_dict(facts)
    rates: list[Rate | Estimate] = [*found.curve, *[found] * (found.rate is not None)]
    for each in rates:
        is_interval = all(_is_within(value, 1.001) for value in (each.rate, each.low, each.high))
        _require(is_interval and isinstance(each.method, str), "rates")
    _require(all(_is_within(each.scale, math.inf) and each.scale > 0 for each in found.curve), "curve")
    for stratum in found.spectrum:
        is_count = _is_within(stratum.weight, math.inf) and _is_within(stratum.shots, math.inf)
        _require(is_count and _is_within(stratum.failures, stratum.shots), "spectrum")
        _require(_is_within(stratum.fraction, 1.001) and _is_within(stratum.fitted, 1.001, or_none=True), "spectrum")
    _require(_is_within(found.decodes, math.inf), "decodes")
    return found


def _is_within(value: object, most: float, *, or_none: bool = False) -> bool:
    if value is None:
        return or_none
    return (
        isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value) and 0 <= value <= most
    )


def _require(is_fine: bool, part: str) -> None:
    if not is_fine:
        raise ValueError(f"there is an impossible value in its {part}")
