"""Failure rates by exact sums, with no part of demforge's estimates."""

import itertools

import numpy as np
import stim


def chain(priors):
    """A repetition code with perfect measurements."""
    ends = ["L0", *(f"D{index}" for index in range(len(priors) - 1)), ""]
    return stim.DetectorErrorModel(
        "\n".join(f"error({p}) {a} {b}" for p, a, b in zip(priors, ends, ends[1:], strict=False))
    )


def chain_rate(priors):
    """Of the likeliest error, which is wrong when the faults weigh more than half of all. By meeting in the middle."""
    priors = np.asarray(priors)
    weights, halves = np.log((1 - priors) / priors), []
    for part in np.array_split(np.arange(len(priors)), 2):
        sets = np.array(list(itertools.product((0, 1), repeat=len(part))))
        halves.append((sets @ weights[part], np.where(sets, priors[part], 1 - priors[part]).prod(axis=1)))
    (first, first_chances), (second, second_chances) = halves
    order = np.argsort(second)
    tails = np.append(np.cumsum(second_chances[order][::-1])[::-1], 0)
    return float(first_chances @ tails[np.searchsorted(second[order], weights.sum() / 2 - first)])


def syndrome_rate(dem, decode):
    """Of any decoder on a model with few detectors and one observable, from the law of syndromes and flips."""
    law = np.eye(1, 2 ** (dem.num_detectors + 1))[0]
    for error in (each for each in dem.flattened() if each.type == "error"):
        symptom, (p,) = 0, error.args_copy()
        for target in (each for each in error.targets_copy() if not each.is_separator()):
            symptom ^= 1 if target.is_logical_observable_id() else 2 << target.val
        law = (1 - p) * law + p * law[np.arange(len(law)) ^ symptom]
    law = law.reshape(-1, 2)
    seen = np.flatnonzero(law.any(axis=1))
    predictions = decode((seen[:, None] >> np.arange(dem.num_detectors) & 1).astype(bool))[:, 0]
    return float(law[seen, 1 - predictions].sum())


def repetition_circuit(distance, rounds, p):
    names = "after_clifford_depolarization", "before_measure_flip_probability", "before_round_data_depolarization"
    return stim.Circuit.generated("repetition_code:memory", distance=distance, rounds=rounds, **dict.fromkeys(names, p))
