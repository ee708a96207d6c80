"""The stages of an estimate, in order, each with its share of the budget."""

import math
from dataclasses import replace

import numpy as np

from ...core.search import Effort
from ...core.sparse import Mask
from ...dem_tools import ErrorModel
from ...dem_tools.bases import find_heralds
from ...dem_tools.model.error_model import target_texts
from ...dem_tools.model.shots import pack
from ..distances import lightest_logicals
from ._budget import Budget
from ._faults import Faults
from ._judge import Judge, Predict, observed_basis, seen_by
from ._kernel import Sets
from ._ladder import Ladder
from ._onset import count_halves, shrink
from ._result import Estimate, Rate, Stratum
from ._spectrum import Spectrum, pilot, weighted_interval
from ._splitting import split
from ._tilting import Tilted, Tilting
from ._verdict import Verdict, width

_PROBES, _PROBE_FAILURES = 20_000, 100
_SEARCH_WORK = 300_000_000
_DIRECT_FAILURES = 200
_SCALES = 2.0 ** (np.arange(-14, 200) / 4)


def warm_up(model: ErrorModel, predict: Predict) -> None:
    """Loads or compiles the decoder's kernels, so that the budget and the costs leave that out."""
    judge = Judge(model, predict, Budget(seconds=None, decodes=None, on_step=lambda _: None))
    faults = Faults(judge.model.priors, np.random.default_rng(0))
    faults.log_sums(1)
    judge(faults.at_scale(max(1.0, faults.scale_for(min(4, faults.count / 2))), 16))


class Study:
    def __init__(self, model: ErrorModel, predict: Predict, budget: Budget, seed: int, *, is_approximate: bool) -> None:
        self._tilted: Tilted | None = None
        self._budget, self._random, self._notes = budget, np.random.default_rng(seed), list[str]()
        self._whole = self._judge = Judge(model, predict, budget)
        self._all_faults = self._faults = Faults(self._whole.model.priors, self._random)
        basis = observed_basis(self._whole.model)
        if (model.priors > 0.5).any():
            self._notes.append("errors that are likelier than not are presumed, and their absence counts as the fault")
        elif (seen := seen_by(model, basis)[0]).num_mechanisms < model.num_mechanisms and self._reads_only(basis):
            self._judge, self._faults = Judge(seen, predict, budget), Faults(seen.priors, self._random)
        self._coarse, self._classes = seen_by(self._judge.model, basis)
        if find_heralds(model).any():
            self._notes.append(
                "this is the rate of the error model, in which two errors of one erasure can hide its herald; "
                "in a circuit they cannot, so its rate may be lower"
            )
        elif is_approximate:
            self._notes.append(
                "this is the rate of the error model, which takes errors that exclude each other in the circuit as "
                "independent; the circuit's rate may be lower"
            )

    def run(self, precision: float) -> Estimate:
        budget, judge = self._budget, self._judge
        spectrum = Spectrum(self._faults, judge, budget, pilot(self._faults, judge, budget, budget.mark(0.1)))
        for weight in range(2):
            spectrum.enumerate(weight, budget.mark(0.1))
        facts = self._find_onset(spectrum)
        spectrum.survey(budget.mark(0.15))
        shrink(spectrum, judge, budget, budget.mark(0.04))
        if judge.lightest is None:
            return replace(facts, reason=self._no_failure(spectrum, facts), at_most=spectrum.rate(1.0, onset=0).high)
        is_precise = spectrum.refine(budget.mark(0.1), precision)
        if not is_precise and width(spectrum.rate(1.0)) <= 3:
            is_precise = spectrum.refine(budget.mark(0.6), precision)
        if is_precise:
            # The checks get as much again, or more while the weights below the onset are poorly bounded.
            budget.leave(1.0 if spectrum.rate(1.0, onset=0).high <= 2 * spectrum.rate(1.0).high else 3.0)
        spectrum.bound(budget.mark(0.08))
        ladder = (
            None if spectrum.rate(1.0, onset=0).method == "enumeration" else self._split(spectrum, budget.mark(0.85))
        )
        direct = self._direct(spectrum, budget.mark(0.6))
        # The chains may have met a lighter failure, which moves the onset.
        spectrum.refine(1.0, precision)
        verdict = Verdict(spectrum, ladder, self._tilted, judge.model.num_observables)
        if direct:
            verdict.hold_against(*direct)
        return self._report(facts, spectrum, verdict)

    def _reads_only(self, basis: Mask) -> bool:
        """Whether the predictions stay as they are without the other detectors, at all weights up to common failure."""
        budget, judge, faults, keep = self._budget, self._whole, self._all_faults, pack(basis)
        until, shots, failures, is_same, cost = budget.mark(0.08), 0, 0, True, 0.0

        def probe(sets: Sets) -> Mask:
            nonlocal shots, failures, is_same, cost
            before, (events, flips) = budget.spent, judge.symptoms(sets)
            predictions = judge.predict(events)
            is_same = is_same and np.array_equal(predictions, judge.predict(events & keep))
            fails = (predictions[:, : flips.shape[1]] != flips).any(axis=1) | (not is_same)
            shots, failures = shots + len(sets), failures + int(fails.sum())
            cost = (budget.spent - before) / len(sets)
            return np.asarray(fails)

        top = pilot(faults, probe, budget, until)
        while is_same and budget.spent < until and (failures < _PROBE_FAILURES or shots < _PROBES):
            weights = [top] * (failures < _PROBE_FAILURES) + [1, 2, 3, 4, 6] * (shots < _PROBES)
            for weight in weights:
                if budget.spent < until:
                    probe(faults.near_weight(min(weight, top), budget.batch(cost, 128 if weight == top else 512)))
        if is_same := is_same and failures >= _PROBE_FAILURES // 4:
            self._notes.append(
                f"faults are counted in the basis of the observables, since its {basis.sum():,} detectors alone gave "
                f"the same predictions on {shots:,} trial shots with {failures:,} failures"
            )
        return is_same

    def _find_onset(self, spectrum: Spectrum) -> Estimate:
        seconds = self._budget.seconds
        effort = Effort(work=_SEARCH_WORK) if seconds is None else Effort(seconds=0.1 * seconds)
        distance, logicals = lightest_logicals(self._coarse, effort)
        spectrum.half_distance = spectrum.most if distance.lower is None else (distance.lower + 1) // 2
        if distance.lower is None:
            return Estimate()
        if len(logicals):
            count_halves(spectrum, self._judge, self._budget, self._budget.mark(0.04), logicals, self._classes)
            tilting, until = Tilting(self._faults, logicals, self._classes), self._budget.mark(0.04)
            self._judge(tilting.rarest_parts(4 * self._budget.batch(self._judge.cost, 512)))
            self._tilted = tilting.run(self._judge, self._budget, until)
        bounds = distance.lower, distance.upper
        return Estimate(distance=bounds, lightest_logicals=distance.count, is_count_exact=distance.is_count_exact)

    def _no_failure(self, spectrum: Spectrum, facts: Estimate) -> str:
        if spectrum.rate(1.0, onset=0).high == 0:
            return "no set of faults fails: all were decoded"
        seen = f"none of the {int(spectrum.shots.sum()):,} sets of faults that were decoded fails"
        if facts.distance is None:
            return f"{seen}, and no error flips an observable without firing a detector"
        return f"{seen}; the budget is too small, so give more --seconds or --decodes"

    def _lowest_scale(self, spectrum: Spectrum, failures: int, share: float) -> float:
        """From 1 up, at which so many failures of plain shots cost at most this share, or else least."""
        scales = [scale for scale in _SCALES[_SCALES >= 1] if self._faults.mean_weight(scale) <= spectrum.top] or [1.0]
        costs = [
            failures * spectrum.cost_at(self._faults.mean_weight(scale)) / max(spectrum.rate(scale).rate, 1e-300)
            for scale in scales
        ]
        return float(scales[int(np.argmin(np.maximum(costs, share)))])

    def _split(self, spectrum: Spectrum, until: float) -> Ladder | None:
        anchor = self._lowest_scale(spectrum, 1000, 0.2 * (until - self._budget.spent))
        if anchor == 1:
            return None
        ladder = split(self._faults, self._judge, self._budget, until, anchor=anchor, onset=spectrum.onset)
        if ladder is None:
            self._notes.append("the budget was too small for splitting")
        return ladder

    def _direct(self, spectrum: Spectrum, until: float) -> tuple[Rate, str] | None:
        """Plain shots of the whole model, at the lowest noise that they can reach."""
        scale, shots, failures = self._lowest_scale(spectrum, 50, until - self._budget.spent), 0, 0
        while self._budget.spent < until and failures < _DIRECT_FAILURES:
            fails = self._whole(self._all_faults.at_scale(scale, self._budget.batch(self._whole.cost, 256 + shots)))
            shots, failures = shots + len(fails), failures + int(fails.sum())
        if not shots:
            return None
        rate, low, high = weighted_interval(np.array([1 / shots]), np.array([failures]), np.array([shots]))
        text = f"at {scale:.3g} times the noise, {failures:,} failures in {shots:,} plain shots"
        return Rate(rate=rate, low=low, high=min(high, 1.0), method="direct", scale=scale), text

    def _report(self, facts: Estimate, spectrum: Spectrum, verdict: Verdict) -> Estimate:
        model, lightest, bounds = self._judge.model, self._judge.lightest, spectrum.rate(1.0, onset=0)
        assert lightest is not None
        if self._judge.can_discard:
            self._notes.append("a discarded shot counts as a shot that did not fail")
        scales = [float(scale) for scale in _SCALES if self._faults.mean_weight(scale) <= spectrum.top or scale == 1]
        curve = [rate for scale in scales if (rate := verdict.rate(scale))]
        fitted = verdict.ansatz.fractions if any(each.method == "extrapolation" for each in curve) else None
        chances, fractions = self._faults.chances(1.0, spectrum.most)[0], spectrum.fractions
        strata = [
            Stratum(
                weight=weight,
                shots=int(spectrum.shots[weight]),
                failures=int(spectrum.failures[weight]),
                fraction=float(fractions[weight]) if spectrum.shots[weight] else 0.0,
                chance=float(chances[weight]),
                is_enumerated=not math.isnan(spectrum.exact[weight]),
                fitted=None if fitted is None else float(fitted[weight]),
            )
            for weight in range(int(np.flatnonzero(spectrum.shots).max(initial=0)) + 1)
        ]
        facts = replace(
            facts,
            at_least=bounds.low,
            at_most=bounds.high,
            onset=spectrum.onset,
            lightest_failure=tuple(
                target_texts(model.with_mechanisms(lightest.astype(np.int64), model.priors[lightest]))
            ),
            methods=verdict.methods(),
            checks=tuple(verdict.checks),
            notes=tuple(self._notes),
            spectrum=tuple(strata),
            curve=tuple(curve),
        )
        if (found := verdict.rate(1.0)) is None or not found.rate > 0:
            seen = int(spectrum.failures.sum())
            reason = f"the budget is too small, with {seen:,} failures in all; give more --seconds or --decodes"
            return replace(facts, reason=reason)
        return replace(facts, rate=found.rate, low=found.low, high=found.high, method=found.method)
