"""Sorting statistics into families of curves, which differ only in the size of the code."""

import itertools
import math
import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import sinter

from ...core import InputError
from ._estimate_files import TaskEstimate
from ._rows import Key, add_up_circuits, key_of
from ._units import value_order

GROW_WITH_SIZE = {"n", "k", "d", "r", "size", "torus", "bits", "repeats", "order", "refine", "h", "order_hash"}
GROW_WITH_SIZE |= {"rounds", "num_rounds", "n_rounds", "nkd", "metacyclic", "apart", "merged", "group"}


@dataclass(frozen=True, kw_only=True)
class Curves:
    decoder: str
    labels: dict[str, Any]
    """The metadata that all its rows share."""
    size_key: str
    rate_key: str
    rows: list[sinter.TaskStats]
    estimates: list[TaskEstimate] = field(default_factory=list)

    def size(self, row: sinter.TaskStats | TaskEstimate) -> Any:
        return row.json_metadata[self.size_key]

    def rate(self, row: sinter.TaskStats | TaskEstimate) -> Any:
        return row.json_metadata[self.rate_key]

    @property
    def name(self) -> str:
        return ", ".join([self.decoder, *(f"{key}={value}" for key, value in self.labels.items())])


def sort_into_curves(
    statistics: Iterable[sinter.TaskStats],
    *,
    size_key: str | None,
    rate_key: str,
    ignore_keys: Collection[str],
    estimates: Iterable[TaskEstimate] = (),
) -> list[Curves]:
    """Rows that differ in any key are kept apart, unless that key follows the size or the rate."""
    rows, estimated = _points(statistics, estimates)
    for row in rows:
        _require_number(row, rate_key, "--rate_key")
        _require_number(row, size_key or ("d" if "d" in row.json_metadata else "n"), "--size_key")
    keys = {key for row in rows for key in row.json_metadata}
    along_a_curve = {*ignore_keys, rate_key, *(key for key in keys if _follows(rows, key, rate_key))}
    loose = {*along_a_curve, *GROW_WITH_SIZE, size_key}
    for leader in (size_key or "n", size_key or "d"):
        loose |= {key for key in keys if _follows(rows, key, leader)}
    families = (_curves(group, size_key, rate_key, loose, along_a_curve) for group in _groups(rows, loose, rate_key))
    return [_with_estimates(curves, estimated) for curves in families]


def single_curves(
    statistics: Iterable[sinter.TaskStats],
    *,
    rate_key: str | None,
    ignore_keys: Collection[str],
    estimates: Iterable[TaskEstimate] = (),
) -> list[Curves]:
    """One for each code and decoder, smallest first. They need no size, and with no `rate_key` each is one point."""
    rows, estimated = _points(statistics, estimates)
    loose = set(ignore_keys)
    if rate_key is None:
        rows = [
            replace(row, json_metadata=row.json_metadata if isinstance(row.json_metadata, dict) else {}) for row in rows
        ]
    else:
        for row in rows:
            _require_number(row, rate_key, "--rate_key")
        keys = {key for row in rows for key in row.json_metadata} - GROW_WITH_SIZE
        loose |= {rate_key, *(key for key in keys if _follows(rows, key, rate_key))}
    found = []
    for group in _groups(rows, loose, rate_key):
        group.sort(key=lambda row: row.json_metadata.get(rate_key, 0))
        for first, second in itertools.pairwise(group):
            if first.json_metadata.get(rate_key) == second.json_metadata.get(rate_key):
                raise InputError(
                    f"two circuits would be one point of {first.decoder}, {first.json_metadata}; choose with --where, "
                    "or give them different metadata"
                )
        labels = {key: value for key, value in _shared(group).items() if key != rate_key}
        curve = Curves(decoder=group[0].decoder, labels=labels, size_key="", rate_key=rate_key or "", rows=group)
        found.append(_with_estimates(curve, estimated))
    return sorted(
        found, key=lambda each: [value_order(each.labels.get(key, 0)) for key in ("n", "d", *sorted(each.labels))]
    )


def _points(
    statistics: Iterable[sinter.TaskStats], estimates: Iterable[TaskEstimate]
) -> tuple[list[sinter.TaskStats], dict[Key, TaskEstimate]]:
    totals = add_up_circuits(statistics)
    emptied = sum(0 < row.shots == row.discards for row in totals)
    rows, estimated = [row for row in totals if row.shots > row.discards], {each.key: each for each in estimates}
    # A point that has only an estimate is sorted as a row of no shots.
    sampled = {key_of(row.decoder, row.json_metadata) for row in rows}
    rows += [
        sinter.TaskStats(strong_id="", decoder=key[0], json_metadata=each.json_metadata)
        for key, each in estimated.items()
        if key not in sampled
    ]
    if not rows:
        raise InputError("every shot was discarded, so there is no rate" if emptied else "there are no statistics")
    if emptied:
        warnings.warn(f"{emptied} of the points had every shot discarded, and are left out", stacklevel=4)
    return rows, estimated


def _groups(rows: list[sinter.TaskStats], loose: set[Any], rate_key: str | None) -> list[list[sinter.TaskStats]]:
    """The rows that agree in their decoder and in all but the loose keys."""
    groups: defaultdict[tuple[str, str], list[sinter.TaskStats]] = defaultdict(list)
    ties = []
    for row in rows:
        labels = {key: value for key, value in row.json_metadata.items() if key not in loose}
        if rate_key and labels.get("q") == row.json_metadata[rate_key]:
            ties.append((row, key_of(row.decoder, labels), key_of(row.decoder, labels | {"q": rate_key})))
        else:
            groups[key_of(row.decoder, labels)].append(row)
    # A point with q = p lies on the curves that hold q fixed, and on those that tie it to p, whichever there are.
    tied = {family for _, fixed, family in ties if fixed not in groups}
    for row, fixed, family in ties:
        if fixed in groups:
            groups[fixed].append(row)
        if family in tied:
            groups[family].append(row)
    return [group for _, group in sorted(groups.items())]


def _shared(rows: list[sinter.TaskStats]) -> dict[str, Any]:
    first = rows[0].json_metadata
    return {key: value for key, value in first.items() if all(row.json_metadata.get(key) == value for row in rows)}


def _with_estimates(curves: Curves, estimated: dict[Key, TaskEstimate]) -> Curves:
    own = [estimated[key] for row in curves.rows if (key := key_of(row.decoder, row.json_metadata)) in estimated]
    return replace(curves, rows=[row for row in curves.rows if row.shots], estimates=own)


def _curves(
    rows: list[sinter.TaskStats], size_key: str | None, rate_key: str, loose: set[Any], along_a_curve: set[str]
) -> Curves:
    size_key = size_key or ("d" if all("d" in row.json_metadata for row in rows) else "n")
    points: dict[tuple[Any, Any], sinter.TaskStats] = {}
    of_size: dict[Any, dict[str, Any]] = {}
    for row in rows:
        _require_number(row, size_key, "--size_key")
        first = points.setdefault((row.json_metadata[size_key], row.json_metadata[rate_key]), row)
        if first is not row:
            ours, theirs = row.json_metadata, first.json_metadata
            differing = [key for key in {**ours, **theirs} if ours.get(key) != theirs.get(key)] or ["strong_id"]
            raise InputError(
                f"two circuits have {size_key}={ours[size_key]} and {rate_key}={ours[rate_key]} under {row.decoder}, "
                f"and differ in {' and '.join(differing)}; choose with --where, or name another --size_key"
            )
        ours, theirs = row.json_metadata, of_size.setdefault(row.json_metadata[size_key], row.json_metadata)
        if differing := sorted(key for key in loose - along_a_curve if ours.get(key) != theirs.get(key)):
            raise InputError(
                f"the circuits with {size_key}={ours[size_key]} under {row.decoder} differ in "
                f"{' and '.join(differing)}, so they are not one curve; choose with --where, or use --ignore_keys"
            )
    labels = {key: value for key, value in _shared(rows).items() if key not in loose}
    return Curves(
        decoder=rows[0].decoder,
        labels=labels,
        size_key=size_key,
        rate_key=rate_key,
        rows=[points[at] for at in sorted(points)],
    )


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def _require_number(row: sinter.TaskStats, key: str, flag: str) -> None:
    if not isinstance(row.json_metadata, dict) or not _is_number(row.json_metadata.get(key)):
        raise InputError(
            f"a row has no number '{key}' in its metadata, {row.json_metadata!r}; name the key with {flag}"
        )


def _follows(rows: list[sinter.TaskStats], key: str, leader: str) -> bool:
    """Whether a numeric key and the leader determine each other, over three values or more."""
    if not all(_is_number(row.json_metadata.get(each)) for row in rows for each in (key, leader)):
        return False
    pairs = {(row.json_metadata[key], row.json_metadata[leader]) for row in rows}
    return 3 <= len(pairs) == len({own for own, _ in pairs}) == len({other for _, other in pairs})
