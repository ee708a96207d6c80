"""Decoding analogue readings, by their signs alone or with each one's chance of being wrong."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...core import InputError
from ...core.sparse import Floats, Mask
from ...decoders import Decoding, sinter_decoders
from ...decoders.contract import Decoder
from ...decoders.registry import decoder_for
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed
from ._analogue import LEAST_RATE, AnalogueCircuit
from ._arrays import checked_bits, checked_probabilities, checked_readings


@dataclass(frozen=True, eq=False, kw_only=True)
class ReadShots:
    """What `ReadingDecoder` makes of a batch, with one row for each shot.

    >>> import stim
    >>> from demforge.studies import GaussianReadout
    >>> circuit = stim.Circuit("M 0\\nOBSERVABLE_INCLUDE(0) rec[-1]")
    >>> decoder = ReadingDecoder(AnalogueCircuit(circuit, readout=GaussianReadout(sigma=1)), decoder="relay-osd")
    >>> decoder.decode([[0.9], [-0.2]]).failed.tolist()
    [False, True]
    """

    decoding: Decoding
    """The decoder's outcome, with its `predictions` of `flips`."""
    events: Packed
    """The detection events of the results, bit-packed."""
    flips: Packed
    """The observables of the results, against those of the noiseless circuit, bit-packed."""

    @property
    def failed(self) -> Mask:
        """Whether some observable was predicted wrongly."""
        return np.asarray((self.decoding.predictions != self.flips).any(axis=1))


class ReadingDecoder:
    """A decoder prepared for the readings of one circuit.

    If `soft`, each result has its own chance of being wrong in each shot, which needs a decoder that takes priors. If
    not, all have the readout's error rate, and any decoder will do. `gaps` is as for `predict`.

    Here two of three readings lean a little the wrong way, and outvote the third unless the decoder is soft:

    >>> import stim
    >>> from demforge.studies import GaussianReadout
    >>> circuit = stim.Circuit('''
    ...     M 0 1 2
    ...     DETECTOR rec[-3] rec[-2]
    ...     DETECTOR rec[-2] rec[-1]
    ...     OBSERVABLE_INCLUDE(0) rec[-1]
    ... ''')
    >>> analogue = AnalogueCircuit(circuit, readout=GaussianReadout(sigma=0.5))
    >>> for soft in (True, False):
    ...     print(ReadingDecoder(analogue, decoder="relay-osd", soft=soft).decode([[-0.1, -0.2, 1.1]]).failed)
    [False]
    [ True]
    """

    def __init__(
        self, analogue: AnalogueCircuit, *, decoder: str | Decoder, soft: bool = True, gaps: bool = False
    ) -> None:
        if not isinstance(analogue, AnalogueCircuit):
            raise TypeError(f"expected AnalogueCircuit(circuit, readout=...), but got a {type(analogue).__name__}")
        if not isinstance(soft, bool | np.bool_):
            raise InputError(f"soft: expected True or False, but got {soft!r}")
        self._analogue, self._is_soft = analogue, soft
        source = analogue._model() if soft else analogue.hard_circuit
        chosen = decoder_for(decoder, source, gaps=gaps)
        if soft:
            require_priors(chosen, repr(decoder), fix="or decode with soft=False")
        model = source if isinstance(source, ErrorModel) else ErrorModel.from_stim(source)
        self._columns = np.arange(model.num_mechanisms - analogue.is_read.sum(), model.num_mechanisms)
        self._decoder = chosen.compile_decoder_for_dem(dem=model, **({"gaps": True} if gaps else {}))
        self._converter = analogue.circuit.compile_m2d_converter()

    def decode(self, readings: ArrayLike, *, sweep_bits: ArrayLike | None = None) -> ReadShots:
        """Decodes readings, with a row for each shot and a column for each record. A negative one is the result 1."""
        values = checked_readings(readings, width=len(self._analogue.is_read))
        chances = self._analogue.readout.flip_probabilities(values) if self._is_soft else None
        return self._decode(values < 0, chances, sweep_bits)

    def decode_results(
        self, results: ArrayLike, *, flip_probabilities: ArrayLike | None = None, sweep_bits: ArrayLike | None = None
    ) -> ReadShots:
        """Decodes bits from a classifier of your own. A soft decoder needs the chance that each is wrong.

        Both have a row for each shot and a column for each record. The chances of records that are not read out are
        not used.
        """
        bits = checked_bits(results, "results", width=len(self._analogue.is_read))
        if (flip_probabilities is None) == self._is_soft:
            raise InputError("give flip_probabilities to a decoder with soft=True, and to no other")
        if flip_probabilities is None:
            return self._decode(bits, None, sweep_bits)
        chances = checked_probabilities(flip_probabilities, width=bits.shape[1])
        _require_rows(chances, "flip_probabilities", len(bits))
        return self._decode(bits, chances, sweep_bits)

    def _decode(self, results: Mask, chances: Floats | None, sweep_bits: ArrayLike | None) -> ReadShots:
        if sweep_bits is not None:
            sweep_bits = checked_bits(sweep_bits, "sweep_bits", width=self._analogue.circuit.num_sweep_bits)
            _require_rows(sweep_bits, "sweep_bits", len(results))
        events, flips = self._converter.convert(
            measurements=results, sweep_bits=sweep_bits, separate_observables=True, bit_packed=True
        )
        if chances is None:
            return ReadShots(decoding=self._decoder.decode(events), events=events, flips=flips)
        priors = np.maximum(chances[:, self._analogue.is_read], LEAST_RATE)
        decoding = self._decoder.decode(events, priors=priors, columns=self._columns)
        return ReadShots(decoding=decoding, events=events, flips=flips)


def require_priors(decoder: Decoder, subject: str, *, fix: str) -> None:
    """Refuses a decoder that cannot decode softly."""
    if not decoder.takes_priors:
        able = ", ".join(name for name, each in sinter_decoders().items() if each.takes_priors)
        raise InputError(f"{subject} takes no priors for each shot, which soft readings need; use {able}, {fix}")


def _require_rows(values: Floats | Mask, name: str, shots: int) -> None:
    if len(values) != shots:
        raise InputError(f"{name} need a row for each of the {shots} shots, but have {len(values)}")
