"""Merging gauge detectors into those of whole stabilizers (Higgott and Breuckmann, Sec. V B and V D)."""

import warnings
from typing import TypeVar

import numpy as np
import stim

from ..core._tags import take_pieces
from ._circuit_text import Block, Loop, block_text, detector_line, lookbacks, parse_line, to_block
from ._dem_text import parse_dem
from ._error_model import ErrorModel, dem_text, from_parsed, target_texts
from ._gauge_groups import Grouper, merge_gauges
from ._operations import count_records
from ._sparse import binary, column_lists, column_weights, from_entries, group_columns

_Source = TypeVar("_Source", stim.Circuit, stim.DetectorErrorModel, ErrorModel)


def merge_detectors(source: _Source) -> _Source:
    """Replaces the tagged pieces of each stabilizer's detector by their XOR, in a circuit, a DEM or an `ErrorModel`.

    Errors that become equal are combined. A DEM keeps its `^` splits, so a matcher that could read it still can. If
    no detector is tagged, it warns and changes nothing.

    >>> print(merge_detectors(stim.DetectorErrorModel('''
    ...     error(0.25) D0 D2
    ...     error(0.25) D1 D2
    ...     detector[gauge=0:0/2] D0
    ...     detector[gauge=0:1/2] D1
    ... ''')))
    error(0.375) D0 D1
    detector D1
    """
    if isinstance(source, ErrorModel):
        if any(take_pieces(tag)[0] is not None for tag in source.tags):
            return merge_gauges(source)[0].merged()[0]
    elif isinstance(source, stim.Circuit):
        block = to_block(source)
        if (merged := _merge_block(block)) != block:
            return stim.Circuit(block_text(merged))
    elif (text := _merge_dem(source)) is not None:
        return stim.DetectorErrorModel(text)
    warnings.warn("nothing to merge: no detector has a 'gauge' tag, as 'demforge split' would give it", stacklevel=2)
    return source if isinstance(source, ErrorModel) else source.copy()


def _merge_block(block: Block) -> Block:
    return [
        item._replace(body=_merge_block(item.body)) if isinstance(item, Loop) else _merge_run(item) for item in block
    ]


def _merge_run(lines: list[str]) -> list[str]:
    grouper: Grouper[set[int]] = Grouper()
    result, now = [], 0
    for line in lines:
        detector = parse_line(line) if line.startswith("DETECTOR[") else None
        pieces, tag = take_pieces(detector.tag) if detector else (None, "")
        if detector is None or pieces is None:
            now += count_records(line) if grouper.is_waiting else 0
            result.append(line)
            continue
        for group in grouper.add(pieces, {now + back for back in lookbacks(detector.targets)}):
            records: set[int] = set()
            for piece in group:
                records ^= piece
            result.append(detector_line(tag, detector.arguments, [record - now for record in records]))
    grouper.require_complete()
    return result


def _merge_dem(dem: stim.DetectorErrorModel) -> str | None:
    parsed = parse_dem(dem, by_component=True)
    if all(take_pieces(tag)[0] is None for tag in parsed.tags):
        return None
    components, _ = merge_gauges(from_parsed(parsed))
    distinct, groups = group_columns(components.symptoms)
    present = np.flatnonzero(column_weights(components.symptoms))
    components = components.with_mechanisms(distinct, np.zeros(len(distinct)))
    # In this model the components stand in for detectors, so that merging finds the errors with equal components.
    errors, _ = ErrorModel(
        check_matrix=from_entries(groups[present], parsed.owners[present], (len(distinct), len(parsed.priors))),
        observable_matrix=binary((0, len(parsed.priors))),
        priors=parsed.priors,
    ).merged()
    names = target_texts(components)
    targets = [" ^ ".join([names[row] for row in rows]) for rows in column_lists(errors.check_matrix)]
    return dem_text(components, targets, errors.priors)
