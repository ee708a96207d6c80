"""A lower bound on the rate, from shots in which the faults of one logical error are made common.

The other methods draw faults by their odds. So they can miss a way to fail that needs a very rare fault, or one in a
part of the model that seldom fails at high noise.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse
import scipy.special

from ...core.sparse import Floats, Indices
from ._budget import Budget
from ._faults import Faults, sizes_of, stacked
from ._judge import Judge
from ._kernel import Sets
from ._result import Rate
from ._spectrum import weighted_interval

_MOST_LOGICALS, _LARGEST_BATCH = 1000, 1024
_ENOUGH_FAILURES, _MOST_SHOTS = 4000, 100_000


class Tilted(NamedTuple):
    """The failures among tilted shots."""

    faults: Faults
    shots: int
    sizes: Indices
    log_ratios: Floats
    """How much likelier each is among plain shots."""
    spread: float
    """The largest ratio of two odds within one of the logical errors."""

    def rate(self, scale: float) -> Rate:
        """It estimates a part of the rate, so only `low` is a bound."""
        change = self.sizes * np.log(scale) + self.faults.log_quiet(scale) - self.faults.log_quiet(1.0)
        ones = np.ones(len(self.sizes))
        rate, low, high = weighted_interval(np.exp(self.log_ratios + change) / self.shots, ones, ones * self.shots)
        return Rate(rate=min(rate, 1.0), low=min(low, 1.0), high=min(high, 1.0), method="tilting", scale=scale)


class Tilting:
    """The logical errors belong to a coarser model, and `classes` has the mechanism there of each fault, or -1."""

    def __init__(self, faults: Faults, logicals: Sets, classes: Indices) -> None:
        self._faults, self._classes, count = faults, np.append(classes, -1), int(classes.max()) + 1
        seen = np.flatnonzero(classes >= 0)
        self._odds = np.bincount(classes[seen], faults.odds[seen], count)
        # A logical error makes the best decoder fail about as often as the product of these over its members.
        halves = np.log(2 * np.sqrt(np.minimum(self._odds, 1)) / (1 + np.minimum(self._odds, 1)))
        logicals = faults.random.permutation(logicals)
        self._logicals = logicals[np.argsort(-halves[logicals].sum(axis=1), kind="stable")[:_MOST_LOGICALS]]
        self._log_total = float(scipy.special.logsumexp(logs := halves[self._logicals].sum(axis=1)))
        self._log_shares = logs - self._log_total

        # A tilted class has odds that sum to 1.
        gains = 1 / np.minimum(self._odds, 1)
        self._members = seen[np.argsort(classes[seen], kind="stable")]
        self._bounds = np.searchsorted(classes[self._members], np.arange(count + 1))
        hits = np.log1p(gains[classes[self._members]] * faults.odds[self._members])
        self._totals = np.append(0, np.cumsum(hits))
        self._rates = np.diff(self._totals[self._bounds])
        quiet = np.bincount(classes[seen], np.log1p(faults.odds[seen]), count) - self._rates
        self._log_quiet = self._log_shares + quiet[self._logicals].sum(axis=1)
        owners = np.repeat(np.arange(len(self._logicals)), logicals.shape[1])
        entries = np.log(gains)[self._logicals.ravel()], (self._logicals.ravel(), owners)
        self._log_gains = scipy.sparse.csr_matrix(entries, shape=(count + 1, len(self._logicals)))

    def rarest_parts(self, most: int) -> Sets:
        """The 1, 2, ... rarest members of the likeliest logical errors, on which a decoder fails first."""
        size, odds = self._logicals.shape[1], self._faults.odds[self._members]
        likeliest = self._members[np.lexsort((-odds, self._classes[self._members]))][self._bounds[:-1]]
        some = self._logicals[: max(1, most // size)]
        ranked = likeliest[np.take_along_axis(some, np.argsort(self._odds[some], axis=1), axis=1)].astype(np.int32)
        return stacked([ranked[:, :count] for count in range(1, (size + 1) // 2 + 1)])

    def run(self, judge: Judge, budget: Budget, until: float) -> Tilted | None:
        shots, sizes, logs = 0, list[Indices](), list[Floats]()
        while budget.spent < until and sum(map(len, sizes)) < _ENOUGH_FAILURES and shots < _MOST_SHOTS:
            sets = self._sample(budget.batch(judge.cost, min(_LARGEST_BATCH, 64 + shots)))
            failing = sets[judge(sets)]
            shots += len(sets)
            sizes.append(sizes_of(failing))
            # Only a failure that owes nothing to the tilt is cut. It would make the bound noisy.
            logs.append(np.minimum(self._log_ratios(failing), self._log_total + 3))
        if not sum(map(len, sizes)):
            return None
        spread = float((self._odds[self._logicals].max(axis=1) / self._odds[self._logicals].min(axis=1)).max())
        return Tilted(self._faults, shots, np.concatenate(sizes), np.concatenate(logs), spread)

    def _sample(self, count: int) -> Sets:
        random, plain = self._faults.random, self._faults.at_scale(1.0, count)
        chosen = self._logicals[random.choice(len(self._logicals), count, p=np.exp(self._log_shares))]
        plain[(self._classes[plain][:, :, None] == chosen[:, None]).any(axis=2)] = -1
        hits = random.poisson(self._rates[chosen])
        hit = np.repeat(chosen.ravel(), hits.ravel())
        marks = self._totals[self._bounds[hit]] + random.random(len(hit)) * self._rates[hit]
        places = np.clip(np.searchsorted(self._totals, marks) - 1, self._bounds[hit], self._bounds[hit + 1] - 1)
        sets = np.full((count, hits.sum(axis=1).max()), -1, np.int32)
        sets[np.arange(sets.shape[1]) < hits.sum(axis=1)[:, None]] = self._members[places]
        sets = np.sort(np.hstack([plain, sets]), axis=1)
        sets[:, 1:][sets[:, 1:] == sets[:, :-1]] = -1
        return sets

    def _log_ratios(self, sets: Sets) -> Floats:
        """Against the mixture of all tilts."""
        count = self._log_gains.shape[0]
        entries = np.ones(sets.size), self._classes[sets].ravel() % count, np.arange(len(sets) + 1) * sets.shape[1]
        gains = scipy.sparse.csr_matrix(entries, shape=(len(sets), count)) @ self._log_gains
        return np.asarray(-scipy.special.logsumexp(gains.toarray() + self._log_quiet, axis=1))
