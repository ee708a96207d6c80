"""Figures of failure rates.

# Figures

A panel is 3.4 inches wide, with text of 7 or 8 points. A bar holds the rates whose likelihood is within a factor of
1,000 of the best, as in sinter. The bars of thresholds and suppression factors are one standard error. A point with no
failure is an arrow down from the top of that range. Rounds and logical qubits come from `r` (or `rounds`) and `k`, and
are taken to fail independently. `--against eta` adds the hashing bound at code capacity.

# Estimates in figures

`plot --in` draws estimates when it is given a sweep's folder, its `estimates` folder, or a file that
`demforge estimate --json` printed. Given `stats.csv`, it draws counted shots only. In Python, pass
`estimates=read_estimates(path)` to `plot_statistics`.

- Diamond: The estimate at the task's own `p`. It is a cross if it is extrapolated.
- Shaded band: The 95% interval at other `p`, in the colour of its curve. It reaches up to the next estimate's band, or
  to the first sampled point with failures.
- Hatched band, dashed line: An extrapolation. Its width is the spread of several fits, and no confidence interval.

A band keeps the decoder's priors from the estimate's own `p`, and scales the odds of all errors alike. A point is
placed at `p` times its scale, or at that multiple of the odds of `p` under code-capacity and phenomenological noise. So
a band may miss distant sampled points by a little. Where the metadata show a rate that stays fixed along the curve,
such as `q`, estimates are drawn as points only. A fixed rate inside a noise file or your own circuit is not seen, and
there only the diamonds belong to the curve. An estimate with no `p` is drawn against the scale. One with no answer gets
a warning.

`--spectrum` draws a panel for each estimate, with the fraction of shots that fail against their number of faults.
Sampled weights have 95% error bars, or an upper bound if none failed. Enumerated weights are squares, and the fit is
dashed.
"""

from ._plots import plot_statistics

__all__ = ["plot_statistics"]
