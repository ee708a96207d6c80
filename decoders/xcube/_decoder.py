"""Matching on the planes of the X-cube code (Brown and Williamson, PRResearch 2, 013303), on sparse graphs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core.sparse import Floats, Sparse, selection
from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.lattices.lattice import NoLatticeError
from ...dem_tools.lattices.planes import Planes, read_planes, read_windings
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.settings import require_count
from ..contract import Decoder, Predictor, in_slices, per_sector, plain_decoding
from ._plane_evidence import Evidence


@dataclass(frozen=True, kw_only=True)
class XCube(Decoder):
    """`xcube`, `xcube-iterated` and `xcube-bp`, for lineons, fractons or both.

    >>> from demforge.circuits import Noise, XCubeCode, memory_circuit
    >>> circuit = memory_circuit(XCubeCode(6), noise=Noise("code_capacity", p=0.005), basis="both")
    >>> shots, flips = circuit.compile_detector_sampler(seed=1).sample(20, separate_observables=True, bit_packed=True)
    >>> decoder = XCube(rematches=5).compile_decoder_for_dem(dem=circuit.detector_error_model())
    >>> bool((decoder.decode(shots).predictions == flips).all())
    True
    """

    rematches: int = 0
    """How often to weigh each plane by the matchings of the others, and match again."""
    bp_iterations: int = 0
    """If positive, sum-product BP runs first, and the shots that it leaves are weighed with its posteriors."""

    def __post_init__(self) -> None:
        require_count("rematches", self.rematches, 0, 1000)
        require_count("bp_iterations", self.bp_iterations, 0, 10_000)

    def _prepare(self, model: ErrorModel) -> Predictor:
        try:
            return per_sector(model, lambda sector: self._prepare_basis(sector.model))
        except NoLatticeError as reason:
            raise NotMatchableError(
                "the xcube decoders need the model of an X-cube code, as 'demforge gen xcube' writes it, and this is "
                f"none: {reason}. Use 'relay-osd', which decodes any model"
            ) from None

    def _prepare_basis(self, model: ErrorModel) -> Predictor:
        from ..matching.matcher import posterior_weights
        from ..matching.parted_matcher import PartedMatcher

        planes = read_planes(model)
        nodes, matcher = ShotMap(planes.nodes), PartedMatcher(planes.splitting.edges, planes.layers)
        count = len(planes.layers)
        if planes.cells is not None and not self.rematches and not self.bp_iterations:
            edges, detectors = _windings(planes, model)  # The matched edges themselves take longer to extract.
            wind, offsets = matcher.static(edges), ShotMap(detectors)
            sliced = in_slices(lambda shots: wind(nodes.packed(shots)) ^ offsets.packed(shots), bits=4 * count)
            return lambda shots: plain_decoding(sliced(shots))
        evidence = Evidence(planes, model)
        read = _readout(planes, model, evidence)

        def finish(shots: Packed, events: Packed, matched: Packed) -> Packed:
            for index in np.flatnonzero(shots.any(axis=1)) if self.rematches else ():
                for _ in range(self.rematches):
                    again = matcher.reweighted(events[index], evidence.weights(matched[index]))
                    if np.array_equal(again, matched[index]):
                        break
                    matched[index] = again
            return read(shots, matched)

        if self.bp_iterations:
            from ._plane_beliefs import plane_belief_predictor

            shares = planes.splitting.parts.tocsr().astype(float)

            def fallback(shot: Packed, posteriors: Floats) -> Packed:
                events = nodes.packed(shot[None])
                matched = matcher.reweighted(events[0], posterior_weights(shares, posteriors))
                prediction: Packed = finish(shot[None], events, matched[None])[0]
                return prediction

            return plane_belief_predictor(planes, model, self.bp_iterations, fallback)
        match = matcher.static(selection(np.arange(count), count))

        def predict(shots: Packed) -> Packed:
            events = nodes.packed(shots)
            return finish(shots, events, match(events))

        sliced = in_slices(predict, bits=8 * count)
        return lambda shots: plain_decoding(sliced(shots))


def _readout(planes: Planes, model: ErrorModel, evidence: Evidence) -> Callable[[Packed, Packed], Packed]:
    """From shots and their matched edges to the observables."""
    if planes.cells is None:
        from ._fracton_readout import FractonReadout

        return FractonReadout(planes, model, evidence)
    from_edges, from_detectors = map(ShotMap, _windings(planes, model))
    return lambda shots, matched: from_edges.packed(matched) ^ from_detectors.packed(shots)


def _windings(planes: Planes, model: ErrorModel) -> tuple[Sparse, Sparse]:
    """The edges and the detectors whose parity gives each observable."""
    edges, detectors, missing = read_windings(planes, model)
    if missing.any():
        raise NoLatticeError("some observable is no product of its logical strings")
    return edges, detectors
