"""What every decoder is and promises.

# What every decoder promises

- A prediction depends on its own shot only, not on the batch, the process or the CPU's vector width.
- A decoder is a small picklable object of settings.
- Any number of detectors, observables and shots works, zero included.
- `^` splits change nothing, except that `belief-matching` falls back on them if the model has no split of its own.
- An error that is likelier than not is presumed, and its absence is decoded.

# Priors for each shot

`relay-osd`, `relay-correlated` and `relay-ensemble` can decode each shot with priors of its own, and can say which
errors they chose. Heralds and soft measurements are built on that. `decode` takes these:

- `priors`: A row for each shot, or one for all. Errors are numbered as in `dem.flattened()`.
- `columns`: The errors that `priors` is for. The others keep the model's.
- `errors=True`: Fills `errors`, which are bit-packed and give the shot, and `weights`, the sum of their
  ln((1 - p) / p).

A wrong shape, NaN, a prior outside 0 to 1 and a shot that no errors give raise `InputError`. Where a shot's priors
favour Y errors ten times more than the model's do, its bases are decoded as one, which is slower.

The relay decoders, `relay-window` included, find a model's heralds by themselves, under sinter too. A herald's detector
leaves the graph. In a shot where it fires, its errors get the odds that they have given the herald, which for an
erasure are even. With erasure alone, they fail as often as Gaussian elimination, which is optimal.

# Gaps

A shot's **gap** says how much likelier the prediction is than the best other, in nats. Low means unsure: the chance of
a failure is roughly 1 / (1 + e^gap). It is at least 0, and `inf` if there is no other. Discarding the shots of least
gap removes most failures.

- `relay-ensemble`: An estimate, from the solutions that it found. It takes any model.
- `symatch`, `gauge-merged`, `pymatching`: The exact complementary gap of the matching graph. It takes graphs with
  boundaries, and up to 64 observables.

Any other decoder refuses, and names these. Asking for gaps never changes a prediction.

The decoder `symatch:gap=4` discards the shots whose gap is below 4. Each threshold has its own name, and so its own
rows and curves.

- In a sweep: `decoders = ["symatch:gap=4"]`
- `sinter collect`: `--decoders symatch:gap=4 --custom_decoders_module_function demforge.decoders:sinter_gap_decoders`
- `sinter.collect`: `custom_decoders=sinter_gap_decoders("symatch:gap=4")`, or
  `{"mine": Postselected(Symatch(), min_gap=4)}`

Both Python names are in `demforge.decoders`, and `sinter_gap_decoders` has the plain decoders too. As in sinter,
`shots` and `max_shots` include the discards, and `errors` and `max_errors` do not. `plot` and `threshold` use the rate
errors / (shots - discards).
"""

from ._base import CompiledDecoder, Decoder, Decoding, Predictor, in_slices, joined, per_sector, plain_decoding
from ._gaps import GAP_DECODERS, largest_gap, no_gap
from ._heralds import sectors_lack_heralds
from ._numbered import Numbered, ShotPriors, checked_priors, checked_probabilities, impossible_shot, no_solutions
from ._postselected import Postselected
from ._solutions import (
    RULED_OUT,
    Merging,
    Solutions,
    Solver,
    log_biases,
    made_solvable,
    merged_shifts,
    shifted,
    shifts_at,
    solvable,
    total_of,
)

__all__ = [
    "GAP_DECODERS",
    "RULED_OUT",
    "CompiledDecoder",
    "Decoder",
    "Decoding",
    "Merging",
    "Numbered",
    "Postselected",
    "Predictor",
    "ShotPriors",
    "Solutions",
    "Solver",
    "checked_priors",
    "checked_probabilities",
    "impossible_shot",
    "in_slices",
    "joined",
    "largest_gap",
    "log_biases",
    "made_solvable",
    "merged_shifts",
    "no_gap",
    "no_solutions",
    "per_sector",
    "plain_decoding",
    "sectors_lack_heralds",
    "shifted",
    "shifts_at",
    "solvable",
    "total_of",
]
