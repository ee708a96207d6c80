"""Failure rates too low to sample: the failure spectrum, splitting, and fits that extrapolate.

# Estimates

These are the keys of `demforge estimate --json`, and the fields of an `Estimate`, which calls one `is_extrapolated`.
Along its `curve` the odds of all errors are scaled, and the decoder keeps the priors that it was compiled with.

- `rate`, `low`, `high`, `method`: The answer, and which of the methods below gave it.
- `extrapolated`: If true, the interval is the spread of several fits and **not a confidence interval**.
- `at_least`, `at_most`: 95% bounds from decoded sets alone. They assume nothing, so the upper one can be far above the
  rate.
- `onset`: The interval assumes that no set of fewer faults fails. It is half the proved distance, or less if a lighter
  failure was found.
- `lightest_failure`: The fewest errors found that the decoder gets wrong. They set its floor at low noise.
- `distance`, `lightest_logicals`: From the distance search.
- `methods`, `checks`, `notes`: Each method's own answer, and the comparisons that were made.
- `reason`: Why there is no number: no observable, no failing set, or too small a budget.

# Their methods and checks

- `enumeration`: Decodes every set of a weight, where there are few enough.
- `spectrum`: Samples sets of each number of faults from their exact law under unequal priors, and spends shots where
  they narrow the interval most. The interval is Fay and Feuer's for a weighted sum of counts.
- `splitting`: Leads Markov chains on the failing sets from a noise that can be sampled down to the model's, with
  Bennett's ratios between the levels. The error is a jackknife over 16 groups of chains.
- `extrapolation`: Fits three forms to the spectrum, down to the onset (arXiv:2511.15177). Halves of the lightest
  logical errors bound the onset's fraction from below. No fit is trusted to within less than 3 times at the weights
  where no failure was seen.
- `tilting`: Samples shots in which the faults of one lightest logical error are made common, and weighs them back. It
  meets failures that need a very rare fault, but gives only a lower bound.

The spectrum answers if its interval is narrower than a factor of 2. Otherwise splitting does, if it is narrower and
passed its checks. The fit is the last resort. Tilting replaces an answer that lies below its bound, and the fit where
the odds within a logical error differ over 1,000 times. **Chains that have not mixed give too low a rate with small
error bars**, so:

- `spread`: R-hat of the chains' weights is at most 1.5.
- `turnover`: Chains keep at most 40% of a lightest failure's worth of faults through a level.
- `drift`: The early and the late steps give the same rate.
- `overlap`, `slope`: The chains agree with the spectrum, in the rate and in the mean weight of failures, at the lowest
  noise where both are good.
- `fit`: Splitting agrees with the extrapolation.
- `logicals`: The interval reaches up to tilting's bound.
- `direct`: Plain shots of the whole model agree, at the lowest noise that they reach.

Where methods disagree, the interval covers both. Unmixed chains with no fit to bear them out get an upper end 30 times
higher. A miss against plain shots widens the whole curve. The output names every check that failed.

# Their limits

- A rare light failure that neither sampling nor the chains meet is outside the interval, but inside `at_most`. Tilting
  covers only the 1,000 likeliest of the lightest logical errors.
- Faults are counted in the observables' basis only if trial shots show that the decoder ignores the other. A note says
  so.
- The rate is that of the error model. Where the circuit's errors exclude each other, as in heralded erasure, that is an
  approximation, and a note says so.
- A shot that a gap threshold discards counts as one that did not fail.
"""

from ._estimate import estimate
from ._result import Check, Estimate, Rate, Stratum

__all__ = ["Check", "Estimate", "Rate", "Stratum", "estimate"]
