"""The errors of low weight on a bicycle code, one for each class under the translations of its torus."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from demforge.circuits import BivariateBicycleCode
from demforge.decoders import MinSumSettings
from demforge.decoders.peers import min_sum_decoder
from demforge.dem_tools import ErrorModel

_SOON = 100
"""Rounding makes BP take different times over an error's translations, so a class is skipped only if BP solves one of
them in so many iterations. In the 22 classes of weight 5 that were compared on the gross code, each of which has a
member that 1,000 leave, every member took over 110."""


def hard_errors(
    code: BivariateBicycleCode, model: ErrorModel, weight: int, settings: MinSumSettings
) -> tuple[np.ndarray, int]:
    """The errors that BP gets wrong or does not solve, and how many it does not solve.

    The model has a mechanism for each qubit. An error stands for its class only if BP solves it soon.
    """
    moves, brief = _translations(code), replace(settings, iterations=min(settings.iterations, _SOON))
    doubtful = [error for errors in _classes(moves, weight) for error in errors[_outcomes(model, brief, errors)[0]]]
    images = [np.unique(np.sort(moves[:, error], axis=1), axis=0) for error in doubtful]
    errors = np.vstack([np.zeros((0, weight), int), *images])
    is_hard, is_solved = _outcomes(model, settings, errors)
    return errors[is_hard], int((~is_solved).sum())


def _outcomes(model: ErrorModel, settings: MinSumSettings, errors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whether each is wrong or unsolved, and whether it is solved."""
    decoder = min_sum_decoder(model, settings)
    checks, flips = (each.toarray().T.astype(np.uint8) for each in (model.check_matrix, model.observable_matrix))
    answers, is_solved = np.zeros((len(errors), len(checks)), np.uint8), np.zeros(len(errors), bool)
    for index, events in enumerate(np.bitwise_xor.reduce(checks[errors], axis=1)):
        answers[index], is_solved[index] = decoder.decode(events), decoder.converge
    is_wrong = (answers.astype(np.float32) @ flips % 2 != np.bitwise_xor.reduce(flips[errors], axis=1)).any(axis=1)
    return is_wrong | ~is_solved, is_solved


def _translations(code: BivariateBicycleCode) -> np.ndarray:
    """Row t has the image of each qubit. It takes qubit t to qubit 0."""
    width, height = code.torus
    half, x, y = np.indices((2, width, height)).reshape(3, -1)
    shifts = itertools.product(range(width), range(height))
    return np.array([(half * width + (x - i) % width) * height + (y - j) % height for i, j in shifts])


def _classes(moves: np.ndarray, weight: int) -> Iterator[np.ndarray]:
    """Of the sets that hold the first qubit of their first half, those whose key no translation lowers."""
    area, n = moves.shape
    keys = np.random.default_rng(0).integers(2**60, size=n)
    for first in (0, area):
        rests = itertools.combinations(range(first + 1, n), weight - 1)
        while len(chunk := np.fromiter(itertools.islice(rests, 200_000), np.dtype((int, (weight - 1,))))):
            sets = np.column_stack([np.full(len(chunk), first), chunk])
            for place in range(1, weight):
                moved = keys[moves[sets[:, [place]] % area, sets]].sum(axis=1)
                sets = sets[(sets[:, place] >= first + area) | (keys[sets].sum(axis=1) <= moved)]
            yield sets
