"""Relay BP in a sliding window, for long experiments and for rounds as they come.

# Sliding windows

Decoding a memory whole costs far more than in proportion to its rounds. `relay-window` runs `relay-correlated` in a
sliding window, so its time grows in step with them. On a looped circuit or DEM, its set-up and its memory do not grow
at all. `demforge inspect` advises it for experiments of more than three windows.

A compiled `RelayWindow` also decodes rounds as they come, through `decoder.stream(shots=)`. Its `push` takes any number
of the next detectors, and returns the flips of the errors in the first `rounds` rounds. `stream.needed` is how many
more detectors it takes to commit again.

- `window`: The rounds that are decoded together. Default: The step, and as many more rounds as it takes errors to cross
  a round in space, but at least 5.
- `step`: The rounds that each window commits. Default: As many as stay uncommitted.

Under sinter, in a sweep and in `predict`, the name `relay-window` has the defaults. Give other settings a name of their
own.

- The rounds come from a coordinate that the errors bear out, first from one that never falls, or else from the
  numbering of the detectors. A model with no order in time is refused, and `relay-correlated` decodes it.
- If no logical error fits in a window, as in a stability experiment, the window would set the distance. The defaults
  then decode the model whole, and settings of your own get a warning.
- An error belongs to the round of its first detector. A window commits those of its first `step` rounds, and passes on
  the events that they leave. The last window commits everything.
- Only the bases with observables are committed. The other basis and the heralds are evidence, and are read as they were
  measured.
- Long loops are shortened until the windows repeat, and equal windows are compiled once.
- If a commit leaves events that no later errors explain, it is revised by elimination, and the shot is marked in
  `left_by_bp`. A shot that no revision explains is refused.

It gives no gaps and no chosen errors, and takes no priors for each shot.
"""

from ._decoder import CompiledWindows, RelayWindow
from ._stream import Committed, WindowStream

__all__ = ["Committed", "CompiledWindows", "RelayWindow", "WindowStream"]
