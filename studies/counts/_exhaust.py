"""Counting a decoder's failures among all errors of one weight."""

import bisect
import contextlib
import functools
import hashlib
import json
import math
import multiprocessing
import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import stim

from ...core import InputError
from ...core.files.journal import append_line, drop_torn_line, whole_lines
from ...core.files.lock import locked
from ...core.sparse import fingerprints, pack_columns
from ...decoders.contract import Decoder
from ...decoders.registry import decoder_for
from ...dem_tools import ErrorModel
from ...dem_tools.model.error_model import as_error_model
from ...dem_tools.model.shots import pack
from .._workers import count_workers, follow_parent
from ..statistics import read_observable_sets, require_observables

FORMAT_VERSION = 1
_MOST_ERRORS = 10**15
_SECONDS = 0.5
"""Runs of errors grow until they take about this long."""
_SECONDS_ALONE = 2.0
_MOST_BYTES = 2**23


@dataclass(frozen=True, kw_only=True)
class ExhaustiveCount:
    """The errors of one weight that were decoded, and how many got some observable wrong.

    >>> ExhaustiveCount(errors=10, failures=1, total=10).errors
    10
    """

    errors: int
    failures: int
    total: int
    """All errors of that weight. It exceeds `errors` only in a report of progress."""
    failures_by_set: tuple[int, ...] = field(default=(), repr=False, compare=False)
    """For each of the `observable_sets`, the errors that got one of its observables wrong."""
    left_by_bp: int | None = field(default=None, repr=False, compare=False)
    """The errors for which BP found no solution. None if a resume file lacks that count."""


class _Run(NamedTuple):
    end: int
    failures: int
    failing: list[int]
    left_by_bp: int | None = None
    by_set: Sequence[int] = ()


def exhaust(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel,
    *,
    decoder: str | Decoder,
    weight: int,
    processes: int | None = None,
    resume_file: str | os.PathLike[str] | None = None,
    on_failure: Callable[[tuple[int, ...]], None] | None = None,
    on_progress: Callable[[ExhaustiveCount], None] | None = None,
    observable_sets: Iterable[str | Iterable[int]] = (),
) -> ExhaustiveCount:
    """Decodes every set of `weight` mechanisms of `ErrorModel.from_stim(source)`, in constant memory.

    `on_failure` gets the mechanisms of each failing set. With a `resume_file`, the same call goes on after an
    interruption, and reports the earlier failures again. Workers are spawned, so a script needs a `__main__` guard.
    Each of the `observable_sets`, such as "0-5" or [6, 7], gets a count of its own.

    >>> chain = stim.DetectorErrorModel("error(0.1) D0 L0\\nerror(0.1) D0 D1\\nerror(0.1) D1")
    >>> exhaust(chain, decoder="symatch", weight=2, processes=1)
    ExhaustiveCount(errors=3, failures=3, total=3)
    """
    model, workers = as_error_model(source), count_workers(processes)
    chosen = decoder_for(decoder, source)
    if isinstance(weight, bool) or not isinstance(weight, int) or not 1 <= weight <= model.num_mechanisms:
        raise InputError(f"--weight: expected 1 to {model.num_mechanisms}, the number of mechanisms, not {weight!r}")
    if (total := math.comb(model.num_mechanisms, min(weight, 64, model.num_mechanisms - weight))) > _MOST_ERRORS:
        raise InputError(f"--weight: there are over 10^15 errors of weight {weight}; choose a lower one, or sample")
    sets = read_observable_sets(observable_sets)
    require_observables(sets, model.num_observables, "--observable_sets: the model")
    counter = _Counter(model, chosen, weight, on_failure is not None, sets)
    digest = hashlib.sha256(fingerprints(model.symptoms).tobytes() + model.priors.astype("<f4").tobytes()).hexdigest()
    header = {"format_version": FORMAT_VERSION, "model": digest, "decoder": str(decoder), "weight": weight}
    header["lists_failures"] = on_failure is not None
    header["observable_sets"] = [list(each) for each in sets]
    path = None if resume_file is None else Path(resume_file)
    count = ExhaustiveCount(errors=0, failures=0, total=total, failures_by_set=(0,) * len(sets), left_by_bp=0)

    def runs() -> Iterator[_Run]:
        yield from _earlier_runs(path, header) if path else ()
        for run in _new_runs(counter, count.errors, total, workers):
            if path:
                append_line(path, json.dumps(run._asdict()))
            yield run

    with locked(path, busy=f"another count is using '{path}'") if path else contextlib.nullcontext():
        for run in runs():
            count = _with_run(count, run)
            if on_failure:
                for rank in run.failing:
                    on_failure(_unrank(rank, weight, model.num_mechanisms))
            if on_progress:
                on_progress(count)
    return count


def _with_run(count: ExhaustiveCount, run: _Run) -> ExhaustiveCount:
    return ExhaustiveCount(
        errors=run.end,
        failures=count.failures + run.failures,
        total=count.total,
        failures_by_set=tuple(map(sum, zip(count.failures_by_set, run.by_set, strict=True))),
        left_by_bp=None if count.left_by_bp is None or run.left_by_bp is None else count.left_by_bp + run.left_by_bp,
    )


class _Counter:
    """Decodes runs of consecutive errors."""

    def __init__(
        self, model: ErrorModel, decoder: Decoder, weight: int, lists: bool, sets: Sequence[Sequence[int]]
    ) -> None:
        self.settings, self._weight, self._lists = (model, decoder, weight, lists, sets), weight, lists
        self._masks = [pack(np.isin(np.arange(model.num_observables), each)) for each in sets]
        self._decoder = decoder.compile_decoder_for_dem(dem=model)
        checks, flips = pack_columns(model.check_matrix), pack_columns(model.observable_matrix)
        self._symptoms, start = np.hstack([checks, flips]), 8 * checks.shape[1]
        self._events = slice((model.num_detectors + 7) // 8)
        self._flips = slice(start, start + (model.num_observables + 7) // 8)
        self.longest = max(1, _MOST_BYTES // (8 * self._symptoms.shape[1]))

    def __call__(self, start: int, end: int) -> tuple[_Run, float]:
        from ._exhaust_kernel import sum_symptoms

        began, first = time.process_time(), np.array(_unrank(start, self._weight, len(self._symptoms)))
        sums = sum_symptoms(self._symptoms, first, end - start).view(np.uint8)
        decoding = self._decoder.decode(sums[:, self._events])
        mistakes = decoding.predictions ^ sums[:, self._flips]
        wrong = np.flatnonzero(mistakes.any(axis=1))
        by_set = [int((mistakes[wrong] & mask).any(axis=1).sum()) for mask in self._masks]
        failing = (start + wrong).tolist() if self._lists else []
        return _Run(end, len(wrong), failing, int(decoding.left_by_bp.sum()), by_set), time.process_time() - began


_worker_counter: list[_Counter] = []


def _start_worker(*settings: Any) -> None:
    follow_parent()
    _worker_counter.append(_Counter(*settings))


def _count_in_worker(start: int, end: int) -> tuple[_Run, float]:
    return _worker_counter[0](start, end)


def _new_runs(counter: _Counter, start: int, total: int, workers: int) -> Iterator[_Run]:
    """In order. This process works alone for the first seconds, since workers take that long to start."""
    length, spent = 64, 0.0

    def next_span(seconds: float) -> tuple[int, int]:
        nonlocal start, length
        length = min(2 * length, counter.longest) if seconds < _SECONDS else max(length * 3 // 4, 1)
        span = start, (start := min(start + length, total))
        return span

    seconds = 0.0
    while start < total and (workers == 1 or spent < _SECONDS_ALONE):
        run, seconds = counter(*next_span(seconds))
        spent += seconds
        yield run
    if start == total:
        return
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker, counter.settings)
    pending: deque[Future[tuple[_Run, float]]] = deque()
    try:
        while start < total or pending:
            while start < total and len(pending) < 3 * workers:
                pending.append(pool.submit(_count_in_worker, *next_span(seconds)))
            run, seconds = pending.popleft().result()
            yield run
    except BrokenProcessPool:
        raise InputError("a worker died, perhaps for lack of memory; try fewer --processes") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _earlier_runs(path: Path, header: dict[str, Any]) -> Iterator[_Run]:
    lines, start = whole_lines(path), json.dumps(header)
    try:
        if (first := next(lines, None)) is None:
            # Only our own torn header may be overwritten: its start, and then zero bytes or our rows.
            before, _, after = path.read_bytes().partition(b"\0")
            is_ours = not after.strip(b"\0") or b'"failing": [' in after or b'"lists_failures": ' in after
            if not (is_ours and start.encode().startswith(before)):
                raise ValueError
            os.truncate(path, 0)
            return append_line(path, start)
        found = {"observable_sets": []} | json.loads(first)
        if found["format_version"] > FORMAT_VERSION:
            raise InputError(f"'{path}' has format version {found['format_version']}; upgrade demforge to resume it")
        if differing := [key for key, value in header.items() if found[key] != value]:
            raise InputError(f"'{path}' belongs to a count that differs in {', '.join(differing)}; use another file")
        yield from (_Run(**json.loads(line)) for line in lines)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError):
        raise InputError(f"'{path}' is not a resume file of 'demforge exhaust'; name a new file") from None
    drop_torn_line(path)


def _unrank(rank: int, weight: int, count: int) -> tuple[int, ...]:
    """The set at this place in colexicographic order."""
    members = []
    for size in range(weight, 0, -1):
        members.append(bisect.bisect_right(range(count), rank, key=functools.partial(_choose, size)) - 1)
        rank -= math.comb(members[-1], size)
    return tuple(reversed(members))


def _choose(size: int, count: int) -> int:
    return math.comb(count, size)
