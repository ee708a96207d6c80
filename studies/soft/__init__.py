"""Soft measurements: analogue readings of a circuit's results, sampled and decoded.

# Soft measurements

A measurement gives an analogue reading, and a reading near the threshold is less sure than one far from it. Hard
decoding keeps only its sign. Soft decoding also gives the decoder each result's chance of being wrong in that shot. It
needs a decoder that takes priors for each shot: `relay-osd`, `relay-correlated` or `relay-ensemble`.

`AnalogueCircuit` samples readings, and `ReadingDecoder.decode` decodes them. For readings that are not Gaussian, give
`decode_results` your classifier's bits and the chance that each is wrong. `flips` are the observables of the results,
and a shot has `failed` if the predictions differ from them. Both methods take `sweep_bits`. A wrong shape, NaN, an
infinite reading, bits in place of readings and a probability outside 0 to 1 raise `InputError`. A reading of 0 says
nothing, so use it for one that is lost.

A reading y is +1 for the result 0 or -1 for the result 1, plus Gaussian noise of width σ. Its sign is wrong at the rate
erfc(1/(σ√2))/2, and given y with the chance 1/(1 + exp(2|y|/σ²)). `GaussianReadout` takes `sigma` or that `error_rate`.

The readout acts on top of the circuit's noise. A flip that the circuit has, as in `M(0.001)`, happens before it and
leaves no trace in the reading. For readout errors alone, use `custom` noise with `p_measure` 0. `hard_circuit` is the
circuit with both kinds of flip, for any other tool.

- `M`, `MR` in any basis, `MXX`, `MYY`, `MZZ`, `MPP`, in loops or not: One reading for each result. For an inverted
  target, it is that of the inverted result.
- Heralds and `MPAD`: Not read out. They are sampled as exactly ±1, and only their sign is used. `is_read` marks the
  other records.
- The tag `noiseless`, `noiseless_qubits` and `ideal_ends`: Not read out, as they get no noise. By default that spares
  `MPP` at both ends, with a warning.
- A gate that a result controls: It is handed the sign of the reading, so a wrong sign also applies a wrong Pauli. The
  sampler and the decoder both follow that. `MR` resets correctly whatever is read.
- An observable with a Pauli target: Refused, since no reading shows it.

# Soft measurements in a sweep

- `readout_sigma` or `readout_error`: σ, or the rate of wrong signs, which may be a multiple of the circuit's p such as
  `"5p"`.
- `readout`: `soft` (the default) or `hard`. Any decoder can be hard.
- `ideal_ends`, `noiseless_qubits`: Beside `files`, as above. The ideal ends of our own memories are never read out.

The first two may be lists, and may stand at the top of the spec for all entries. The keys join the metadata, so soft
and hard rows stay apart in `stats.csv`, in fits and in plots, and `--rate_key readout_error` plots along the readout.
Each task draws its own readings. Resuming and Slurm work as for any task.
"""

from ._analogue import AnalogueCircuit
from ._decoder import ReadingDecoder, ReadShots, require_priors
from ._readout import GaussianReadout

__all__ = ["AnalogueCircuit", "GaussianReadout", "ReadShots", "ReadingDecoder", "require_priors"]
