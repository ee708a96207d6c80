"""Merging gauge detectors into those of whole stabilizers (Higgott and Breuckmann, Sec. V B and V D)."""

import warnings
from bisect import bisect_left
from typing import TypeVar

import numpy as np
import scipy.sparse
import stim

from ...core.circuit_text import Block, Loop, block_text, detector_line, lookbacks, parse_line, to_block
from ...core.sparse import Sparse, binary, column_weights, entry_columns, from_entries, group_columns, selection
from ...core.tags import take_pieces
from ..model.dem_text import parse_dem
from ..model.error_model import ErrorModel, dem_text, from_symptoms, merge_columns
from ..rewriting.operations import count_records
from ._groups import Grouper, merge_gauges
from ._loops import SplitErrors, looped_lines

_Source = TypeVar("_Source", stim.Circuit, stim.DetectorErrorModel, ErrorModel)


def merge_detectors(source: _Source) -> _Source:
    """Replaces the tagged pieces of each stabilizer's detector by their XOR, in a circuit, a DEM or an `ErrorModel`.

    Errors that become equal are combined. A DEM keeps its `^` splits, so a matcher that could read it still can, and
    its loops where the merged errors repeat. If no detector is tagged, it warns and changes nothing.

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
    if all(take_pieces(tag)[0] is None for tag in dict.fromkeys(parsed.tags)):
        return None
    # Only the detectors go through the projection. The components take its map along with their observables.
    detectors, detector_map = merge_gauges(
        from_symptoms(parsed.symptoms[:, :0], np.zeros(0), parsed.coordinates, parsed.tags)
    )
    identity = selection(np.arange(detectors.num_observables), detectors.num_observables)
    symptoms = binary(scipy.sparse.block_diag([detector_map, identity], format="csc") @ parsed.symptoms)
    distinct, groups = group_columns(symptoms)
    present = np.flatnonzero(column_weights(symptoms))
    # Components stand in for detectors here, so that merging finds the errors with equal components.
    parts = from_entries(groups[present], parsed.owners[present], (len(distinct), len(parsed.priors)))
    kept, priors, _ = merge_columns(parts, parsed.priors)
    errors = SplitErrors(symptoms[:, distinct], detectors.num_detectors, parts[:, kept], priors)
    declarations = dem_text(detectors, [], np.zeros(0))
    lines = looped_lines(errors, _periods(parsed.passes, detector_map))
    text = "".join(line + "\n" for line in lines)
    # The declarations count from detector 0, so they must precede any shift.
    return declarations + text if "}" in lines else text + declarations


def _periods(passes: list[range], detector_map: Sparse) -> set[int]:
    """How many merged detectors stand in each of these ranges of old ones."""
    last_pieces = np.zeros(detector_map.shape[0], dtype=np.int64)
    np.maximum.at(last_pieces, detector_map.indices, entry_columns(detector_map))
    return {bisect_left(last_pieces, each.stop) - bisect_left(last_pieces, each.start) for each in passes}
