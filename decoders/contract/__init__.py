"""What every decoder is and promises."""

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
