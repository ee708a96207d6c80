"""Other counts of failures than "any observable wrong", kept in the custom counts of sinter's statistics.

The keys are part of the format, and the package lists them. Each count has the number of shots that it covers
beside it, because rows of different runs are added key by key.
"""

import collections
import itertools
import numbers
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core import InputError
from ...core.values import as_list
from ...dem_tools.model.shots import unpack

SCORED, TRIALS, WRONG, SQUARES = "scored_shots", "scored_observables", "wrong_observables", "wrong_observables_squared"
HALTS, HALTED_OR_WRONG = "halts", "halted_or_wrong"
SET_SHOTS, SET_ERRORS = "set_shots=", "set_errors="
OWN_ERRORS = "wrong=L"
MOST_OWN = 32
"""With more observables, a count for each would make the rows of a long sweep too large."""
_MOST_OBSERVABLES = 10**6
_SPAN = re.compile(r"[Ll]?([0-9]{1,9})(?:(?:-|\.\.)[Ll]?([0-9]{1,9}))?")


def count_failures(
    wrong: NDArray[np.uint8],
    *,
    num_observables: int,
    halted: NDArray[Any] | None = None,
    observable_sets: Iterable[str | Iterable[int]] = (),
) -> collections.Counter[str]:
    """The `custom_counts` that `recount` reads, for shots whose wrong observables are these, bit-packed.

    >>> counts = count_failures(np.array([[0b11], [0]], np.uint8), num_observables=2)
    >>> counts["scored_shots"], counts["wrong_observables"], counts["wrong=L1"]
    (2, 2, 1)
    """
    wrong, sets = np.asarray(wrong), read_observable_sets(observable_sets)
    if wrong.dtype != np.uint8 or wrong.shape[1:] != ((num_observables + 7) // 8,):
        raise InputError(f"wrong needs a row of {num_observables} packed bits for each shot, not {wrong.shape}")
    require_observables(sets, num_observables, "observable_sets: a shot")
    failed = np.asarray(wrong.any(axis=1))
    bits = unpack(wrong[failed], num_observables)
    sizes, stopped = bits.sum(axis=1, dtype=np.int64), np.zeros_like(failed) if halted is None else np.asarray(halted)
    if stopped.shape != failed.shape:
        raise InputError(f"halted needs one entry for each of the {len(failed)} shots, not the shape {stopped.shape}")
    counts = {SCORED: len(wrong), TRIALS: len(wrong) * num_observables, WRONG: sizes.sum(), SQUARES: sizes @ sizes}
    counts |= {HALTS: np.count_nonzero(stopped), HALTED_OR_WRONG: np.count_nonzero(stopped | failed)}
    if num_observables <= MOST_OWN:
        counts |= {f"{OWN_ERRORS}{index}": total for index, total in enumerate(bits.sum(axis=0))}
    for members in sets:
        counts[SET_SHOTS + set_label(members)] = len(wrong)
        counts[SET_ERRORS + set_label(members)] = bits[:, members].any(axis=1).sum()
    return collections.Counter({key: int(count) for key, count in counts.items() if count})


def read_observable_sets(given: object) -> tuple[tuple[int, ...], ...]:
    """Several values for `read_observables`. One text is one set."""
    if given is None:
        return ()
    values = as_list(given)
    if len(values) > 1 and all(isinstance(value, numbers.Integral) for value in values):
        raise InputError(
            f"observable_sets: {values} could be one set or several; write {[values]} or {[*map(str, values)]}"
        )
    return tuple(read_observables(value, "observable_sets") for value in values)


def read_observables(given: object, name: str, *, others: str = "") -> tuple[int, ...]:
    """The sorted members of a set, from 3, [0, 1], "L3" or "0-5,7"."""
    values = as_list(given)
    text = re.sub(r"\s*(-|\.\.)\s*", r"\1", " ".join(map(str, values)).strip("[]{}() "))
    spans = [_SPAN.fullmatch(word) for word in re.split(r"[,+\s]+", text)]
    ends = [(int(span[1]), int(span[2] or span[1])) for span in spans if span]
    if len(ends) < len(spans) or not all(low <= high < _MOST_OBSERVABLES for low, high in ends):
        raise InputError(f"{name}: expected {others}numbers of observables, as in 0 or '0-5,7', but got {given!r}")
    return tuple(sorted({member for low, high in ends for member in range(low, high + 1)}))


def require_observables(sets: Iterable[Sequence[int]], count: int, subject: str) -> None:
    if (last := max((members[-1] for members in sets), default=-1)) >= count:
        raise InputError(f"{subject} has {count} observables, numbered from 0, and so no L{last}")


def set_label(members: Sequence[int]) -> str:
    """
    >>> set_label([0, 1, 2, 5])
    'L0-L2+L5'
    """
    runs = ([each for _, each in run] for _, run in itertools.groupby(enumerate(members), lambda at: at[1] - at[0]))
    return "+".join(f"L{run[0]}" + f"-L{run[-1]}" * (len(run) > 1) for run in runs)
