"""An ensemble of BP and OSD on the whole model, whose solutions are weighed by the true priors.

- Members: Each is 25 iterations of the BP kernel in a lane with priors of its own, on the graph of both bases if the
  model has two. All but the first add uniform noise of 0.8 nats, as a standard deviation, to each prior.
- Shunning: Every fourth member, from the second, adds 2.5 nats to the mechanisms of the first one's solution, so that
  it meets rivals (arXiv:2601.17757). The others vote.
- OSD: A member that does not converge eliminates the mechanisms in the order of its posteriors, until the shot is
  solved and 300 have closed a cycle. Cycles are then added while they make the solution lighter.
- Synthesis: Solutions are weighed under the whole model's priors. Two differ by connected cycles, so the lightest parts
  of all are put together, for the best class of observables and up to three rivals.
- Sums: Classes within 5 nats are credited with the solutions that replace one or two of their mechanisms by one or two
  others. This is a local estimate of a class's probability, and not its exact sum.
- Stopping: The members double until the shot is settled. One is enough if it converges within 3 iterations, and two if
  the first does within 8 and the second agrees. Later the voters must agree, or the gap must be wide beside the scatter
  of their weights. Small models get up to 8 members on every shot.

A shot that one mechanism explains gets its likeliest error, by the exact search.

The gap is the estimated log-odds of the prediction against the best rival that was met, so an unmet rival makes it too
high. For that reason it is capped at 32 - 3 ln(iterations). **It ranks shots, and is not a proved bound.**

The constants were chosen on Google's Z memories of bb72, of the colour code and of the surface code, with other seeds
than those above. OSD holds two tables of detectors² bits.
"""

from ._ensemble import Ensemble

__all__ = ["Ensemble"]
