"""Small-set-flip and projection along a line (Stambler, Krishna and Beverland, 2023)."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ...core.sparse import Floats
from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.lattices.lattice import NoLatticeError
from ...dem_tools.lattices.product import product_bases, read_product
from ...dem_tools.model.shots import Packed, ShotMap, pack, unpack
from ..bp.settings import RelaySettings, require_count, require_optional_bp
from ..contract import Decoder, Decoding, Predictor, joined, plain_decoding
from ..relay import relay_predictor


@dataclass(frozen=True, kw_only=True)
class SmallSetFlip(Decoder):
    """`ssf`, `ssf-pal`, `bp-ssf` and `bp-ssf-pal`, for hypergraph product codes with perfect measurements.

    >>> from demforge.circuits import HypergraphProductCode, Noise, memory_circuit
    >>> circuit = memory_circuit(HypergraphProductCode(bits=24), noise=Noise("code_capacity", p=0.001))
    >>> shots = circuit.compile_detector_sampler(seed=1).sample(10, bit_packed=True)
    >>> decoder = SmallSetFlip(pal_rounds=20).compile_decoder_for_dem(dem=circuit.detector_error_model())
    >>> bool(decoder.decode(shots).cleared.all())
    True
    """

    pal_rounds: int = 0
    """The most lines to correct after small-set-flip halts."""
    bp: RelaySettings | None = None
    """If set, BP runs first, and small-set-flip starts from its hard decision on the shots that it does not solve."""
    _weighs_flips: ClassVar[bool] = True

    def __post_init__(self) -> None:
        require_count("pal_rounds", self.pal_rounds, 0, 10_000)
        require_optional_bp(self.bp)

    def _prepare(self, model: ErrorModel) -> Predictor:
        try:
            return joined(model, product_bases(model), lambda basis: self._prepare_basis(basis.model))
        except NoLatticeError as reason:
            raise NotMatchableError(
                "the small-set-flip decoders need a hypergraph product code with perfect measurements, as 'demforge "
                f"gen hgp --noise code_capacity' writes it, and this is none: {reason}. Use 'relay-osd', which decodes "
                "any model"
            ) from None

    def _prepare_basis(self, model: ErrorModel) -> Predictor:
        from ._generators import lay_out_generators
        from ._kernel import flip_small_sets
        from ._pal import LineProjection

        lines = read_product(model)
        generators = lay_out_generators(model, *lines)
        project = LineProjection(*lines, self.pal_rounds, weighs_flips=self._weighs_flips) if self.pal_rounds else None
        events_of, flips_of = ShotMap(model.check_matrix), ShotMap(model.observable_matrix)

        def finish(events: Packed, corrections: Packed) -> Decoding:
            """Changes both arrays."""
            flip_small_sets(generators, events, corrections)
            if project:
                for shot in np.flatnonzero(events.any(axis=1)):
                    fired = unpack(events[shot], model.num_detectors)
                    flipped = unpack(corrections[shot], model.num_mechanisms)
                    project(fired, flipped)
                    events[shot], corrections[shot] = pack(fired), pack(flipped)
            return replace(plain_decoding(flips_of.packed(corrections)), unexplained=events)

        if self.bp is None:
            return lambda shots: finish(shots.copy(), np.zeros((len(shots), (model.num_mechanisms + 7) // 8), np.uint8))
        guesses: list[Packed] = []

        def note_guess(_: Packed, posteriors: Floats) -> Packed:
            guesses.append(pack(posteriors < 0))
            return np.zeros((model.num_observables + 7) // 8, np.uint8)

        relay = relay_predictor(model, self.bp, note_guess)

        def predict(shots: Packed) -> Decoding:
            guesses.clear()
            result, unexplained = relay(shots), np.zeros_like(shots)
            if len(left := np.flatnonzero(result.left_by_bp)):
                events = shots[left] ^ events_of.packed(np.array(guesses))
                result.predictions[left] = finish(events, np.array(guesses)).predictions
                unexplained[left] = events
            return replace(result, unexplained=unexplained)

        return predict


@dataclass(frozen=True, kw_only=True)
class PaperSmallSetFlip(SmallSetFlip):
    """`ssf-pal-paper`. As in the paper's Algorithm 3, a line is decoded from its events alone, whatever
    small-set-flip has flipped on it.

    >>> PaperSmallSetFlip(pal_rounds=20)
    PaperSmallSetFlip(pal_rounds=20, bp=None)
    """

    _weighs_flips: ClassVar[bool] = False
