"""One window of a model, as a model of its own whose observables say what to commit.

Only the bases that hold observables are committed. A mechanism has a part in each, which belongs to the round of its
first detector. A window leaves out the parts of earlier rounds, and cuts off the detectors of later ones. The other
detectors, such as heralds and the other basis of a memory, are evidence: they are read as measured, and are cut off at
both ends.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.sparse import Indices, Mask, Sparse, column_entries, column_weights, from_entries
from ...core.tags import LOOKAHEAD
from ..bases import find_heralds, find_sectors, sectors_beside
from ..model.error_model import ErrorModel, from_symptoms, merge_columns
from ._rounds import Rounds

_EVIDENCE = -1
_LOOKAHEAD = 2
_PRIOR_BITS = 36
"""Priors are rounded to these, so that the order in which errors were merged does not tell equal windows apart."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Window:
    """What is the same wherever a window stands."""

    model: ErrorModel
    """Its observables are the committed flips of the real ones, and then of the `carried` detectors."""
    detectors: Indices
    """The detector of the whole model that each of its own is, counted from the first of them."""
    is_settled: Mask
    """The detectors that the commit explains in full."""
    carried: Indices
    """The later detectors that committed errors can flip."""
    presumed_events: Mask
    """What the errors that are likelier than not do to its detectors. Their absence is what the model holds."""
    presumed_flips: Mask
    """What those of the committed rounds do to the real observables."""

    @cached_property
    def key(self) -> bytes:
        """Equal for equal windows."""
        symptoms, digest = self.model.symptoms, hashlib.sha256(repr(self.model.tags).encode())
        arrays = symptoms.indptr, symptoms.indices, self.model.priors, self.detectors, self.is_settled, self.carried
        for array in (*arrays, self.presumed_events, self.presumed_flips):
            digest.update(len(array).to_bytes(8, "little") + array.tobytes())
        return digest.digest()


class Cutter:
    """Cuts windows out of a merged model."""

    def __init__(self, model: ErrorModel, rounds: Rounds) -> None:
        self._rounds, is_seen = rounds, column_weights(model.check_matrix) > 0
        presumed = np.flatnonzero(model.priors > 0.5)
        checks = model.check_matrix[:, presumed]
        self._presumed_events = np.bincount(checks.indices, minlength=model.num_detectors) % 2 == 1
        self._presumed_flips = model.observable_matrix[:, presumed]
        self._presumed_times = np.full(len(presumed), rounds.count - 1)
        np.minimum.at(self._presumed_times, checks.tocoo().col, rounds.times[checks.indices])
        priors = np.minimum(model.priors, 1 - model.priors)
        kept = np.flatnonzero((priors > 0) & is_seen)
        self._model = model if is_seen.all() and not len(presumed) else model.with_mechanisms(kept, priors[kept])
        self._by_detector: Sparse = self._model.check_matrix.tocsr().T
        self.bases = _committed_bases(self._model)
        """For each detector and then each observable, its basis if that is committed, or else -1."""

    def cut(self, start: int, step: int, size: int) -> tuple[Window, int]:
        """The window of `size` rounds from `start` that commits `step` of them, and its first detector."""
        model, rounds, line, stop = self._model, self._rounds, start + step, start + size
        near = rounds.detectors(start - rounds.span, stop)
        columns = np.flatnonzero(np.bincount(column_entries(self._by_detector, near)[0]))
        rows, weights = column_entries(model.symptoms, columns)
        owners, bases = np.repeat(np.arange(len(columns)), weights), self.bases[rows]
        is_detector, is_evidence = rows < model.num_detectors, bases == _EVIDENCE
        times = np.append(rounds.times, rounds.count)[np.minimum(rows, model.num_detectors)]
        begins = _part_times(owners, bases, times, rounds.count)
        is_open = ~is_evidence & (begins >= start) & (begins < stop)
        # Earlier evidence counts as long as it bears on a part that is still open.
        bears = np.bincount(owners[is_open], minlength=len(columns))[owners] > 0
        detectors = np.union1d(rounds.detectors(start, stop), rows[is_evidence & bears & (times < start)])
        places = np.searchsorted(detectors, rows)
        is_kept = (is_open | is_evidence) & (np.append(detectors, -1)[places] == rows)
        is_committed = is_open & (begins < line)
        is_carried, is_flip = is_committed & is_detector & (times >= line), is_committed & ~is_detector
        carried, carried_places = np.unique(places[is_carried], return_inverse=True)
        count, height = len(detectors), len(detectors) + model.num_observables
        symptoms = from_entries(
            np.concatenate([places[is_kept], count + rows[is_flip] - model.num_detectors, height + carried_places]),
            np.concatenate([owners[is_kept], owners[is_flip], owners[is_carried]]),
            (height + len(carried), len(columns)),
        )
        kept, priors, _ = merge_columns(symptoms, model.priors[columns])
        fractions, exponents = np.frexp(priors)
        priors = np.ldexp(np.rint(fractions * 2**_PRIOR_BITS), exponents - _PRIOR_BITS)
        first, is_due = int(detectors[:1].sum()), (self._presumed_times >= start) & (self._presumed_times < line)
        unchecked = stop - _lookahead(rounds, size - step)
        window = Window(
            model=from_symptoms(
                symptoms[:, kept],
                priors,
                (),
                [LOOKAHEAD if time >= unchecked else "" for time in rounds.times[detectors]],
            ),
            detectors=detectors - first,
            is_settled=(self.bases[detectors] != _EVIDENCE) & (rounds.times[detectors] < line),
            carried=carried,
            presumed_events=self._presumed_events[detectors],
            presumed_flips=self._presumed_flips @ is_due.astype(np.int64) % 2 == 1,
        )
        return window, first


def _lookahead(rounds: Rounds, uncommitted: int) -> int:
    """The last rounds of a window, which BP need not explain.

    With no later rounds to tell their errors apart, BP is slow to settle there, and no commit depends on it.
    """
    return max(min(_LOOKAHEAD * rounds.stride, (uncommitted - rounds.span) // 2), 0)


def _committed_bases(model: ErrorModel) -> Indices:
    bases = np.full(model.num_detectors + model.num_observables, _EVIDENCE)
    if model.observable_matrix.nnz:
        heralds = find_heralds(model)
        for basis, sector in enumerate(sectors_beside(model, heralds)[:-1] if heralds.any() else find_sectors(model)):
            bases[sector.detectors] = bases[model.num_detectors + sector.observables] = basis
        # An observable that only heralded errors flip is committed with no detector.
        flipped = bases[model.num_detectors :]
        flipped[flipped == _EVIDENCE] = bases.max() + 1
    return bases


def _part_times(owners: Indices, bases: Indices, times: Indices, never: int) -> Indices:
    """For each entry, the round of its part. A part with no detector has that of its mechanism."""
    names, parts = np.unique(owners * (bases.max(initial=0) + 2) + bases + 1, return_inverse=True)
    own, whole = np.full(len(names), never), np.full(owners.max(initial=0) + 1, never)
    np.minimum.at(own, parts, times)
    np.minimum.at(whole, owners, times)
    return np.where(own[parts] < never, own[parts], whole[owners])
