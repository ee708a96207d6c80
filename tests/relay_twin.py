"""Relay BP in plain NumPy, one shot and one chain at a time, and the small models that it is compared on.

All arithmetic is in int64, so any overflow in the kernel's int16 shows up as a difference.
"""

import numpy as np
from hypothesis import strategies

from demforge.core.sparse import row_keys
from demforge.decoders.bp.graph import exact_weights, lay_out
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.model.lightest_logical import lightest_logical

ONE = 2**14


class Twin:
    def __init__(self, model):
        self.graph, self.mechanisms, self.unit = lay_out(model)
        self.matrix = model.check_matrix.toarray().astype(np.int64)[:, self.mechanisms]
        self.observables = model.observable_matrix.toarray().astype(np.int64)[:, self.mechanisms]
        self.distance = (
            (lightest_logical(model, exact_weights(model.priors)) or 0) if model.num_mechanisms <= 1000 else 0
        )
        self.priors = self.graph.priors.astype(np.int64)

    def leg(self, syndrome, posteriors, strengths, scaling, iterations):
        """Yields the posteriors after each iteration. The first chain starts from the priors, and others from zero."""
        messages = np.zeros_like(self.matrix)
        for _ in range(iterations):
            biases = self.priors + np.clip(posteriors - self.priors, -8191, 8191) * strengths // ONE
            posteriors = biases + messages.sum(axis=0)
            for check, limit in zip(self.graph.detectors, self.graph.message_limits.tolist(), strict=True):
                (variables,) = np.nonzero(self.matrix[check])
                incoming = posteriors[variables] - messages[check, variables]
                least, second = np.sort([*np.abs(incoming), limit, limit])[:2]
                sizes = np.where(np.abs(incoming) == least, second, least)
                sizes -= sizes * round((1 - scaling) * ONE) // ONE
                negative = (syndrome[check] + np.sum(incoming < 0) - (incoming < 0)) % 2
                messages[check, variables] = np.where(negative, -sizes, sizes)
                posteriors[variables] = incoming + messages[check, variables]
            yield posteriors

    def strengths(self, settings, chain, leg):
        if chain == leg == 0:
            return round(settings.first_memory * ONE)
        low, high = settings.memory_range
        salt, multiplier = row_keys((chain + 1) * settings.legs)[chain * settings.legs + leg].astype(np.int16)
        draws = ((self.graph.keys ^ salt) * (multiplier | 1)).astype(np.int64)
        return round((low + high) / 2 * ONE) + (draws * round((high - low) * ONE) >> 16)

    def chain(self, syndrome, settings, chain):
        """The solution or None, and the number of iterations."""
        last, count = self.priors * (chain == 0), 0
        for leg in range(settings.legs):
            strengths = self.strengths(settings, chain, leg)
            for posteriors in self.leg(syndrome, last, strengths, settings.scaling, settings.iterations):
                last, count = posteriors, count + 1
                if np.array_equal(self.matrix @ (posteriors < 0) % 2, syndrome):
                    return posteriors < 0, count
        return None, count

    def least_weight(self, syndrome):
        sharing = syndrome @ self.matrix
        shares = -(-self.graph.weights // np.maximum(sharing, 1))
        return sum(min(shares[row > 0], default=0) for row in self.matrix[syndrome > 0])

    def decode(self, syndrome, settings):
        """The observables or None, and the number of iterations."""
        if not syndrome.any():
            return [0] * len(self.observables), 0
        found, answer, total, patient = [], None, 0, False
        distance = self.distance if settings.patience else 0
        for chain in range(max(settings.chains, settings.patience if distance else 0)):
            errors, count = self.chain(syndrome, settings, chain)
            total += count
            enough = chain + 1 == settings.chains
            if errors is not None:
                found.append((self.graph.weights @ errors, (self.observables @ errors % 2).tolist()))
                answer = min(found, key=lambda solution: solution[0])[1]
                easy = chain == 0 and count <= settings.easy_iterations
                enough |= easy or sum(flips == answer for _, flips in found) >= settings.solutions
                if 2 * found[-1][0] < distance:
                    break
            if enough and not (patient := patient or 2 * self.least_weight(syndrome) < distance):
                break
        return answer, total


def pack(bits):
    return np.packbits(np.asarray(bits, dtype=np.uint8), axis=-1, bitorder="little")


def sample(model, shots, seed, rate=None):
    """Unpacked syndromes and observables, with mechanisms drawn from the priors or at one rate."""
    errors = np.random.default_rng(seed).random((model.num_mechanisms, shots)) < (rate or model.priors[:, None])
    return (model.check_matrix @ errors).T % 2, (model.observable_matrix @ errors).T % 2


@strategies.composite
def small_models(draw):
    """Any of the sizes may be zero, and rows and columns may be empty or repeated."""
    rng = np.random.default_rng(draw(strategies.integers(0, 2**32)))
    detectors, mechanisms = (
        draw(strategies.sampled_from([9, 6, 12, 1, 0])),
        draw(strategies.sampled_from([14, 24, 5, 0])),
    )
    priors = draw(strategies.sampled_from([(0.01, 0.03, 0.1, 0.2), (0.05,), (1e-300, 1e-9, 0.01, 0.5), (0.5,)]))
    return ErrorModel(
        check_matrix=rng.random((detectors, mechanisms)) < draw(strategies.sampled_from([0.3, 0.15, 0.8])),
        observable_matrix=rng.random((draw(strategies.sampled_from([3, 9, 65, 0])), mechanisms)) < 0.5,
        priors=rng.choice(priors, mechanisms),
    )


def toric_code(size, prior):
    """The toric code at code capacity."""
    one, step = np.eye(size, dtype=int), np.eye(size, dtype=int) + np.roll(np.eye(size, dtype=int), 1, axis=1)
    observables = np.zeros((2, 2, size, size), dtype=int)
    observables[0, 0, 0, :] = observables[1, 1, :, 0] = 1
    return ErrorModel(
        check_matrix=np.hstack([np.kron(step, one), np.kron(one, step)]),
        observable_matrix=observables.reshape(2, -1),
        priors=np.full(2 * size**2, prior),
    )
