"""The X-cube paper's own decoder (Brown and Williamson, PRResearch 2, 013303, Apps. A to C)."""

from dataclasses import dataclass

import numpy as np

from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.lattices.faces import read_faces
from ...dem_tools.lattices.lattice import NoLatticeError
from ...dem_tools.model.shots import Packed, pack, unpack
from ..bp.settings import require_count
from ..contract import Decoder, Predictor, per_sector, plain_decoding


@dataclass(frozen=True, kw_only=True)
class XCubeClusters(Decoder):
    """`xcube-paper` and `xcube-iterated-paper`, for perfect measurements and equally likely errors.

    It matches the defects of each plane, joins them into clusters, and neutralizes each cluster. `XCube` is more
    accurate and far faster.

    >>> from demforge.circuits import Noise, XCubeCode, memory_circuit
    >>> circuit = memory_circuit(XCubeCode(6), noise=Noise("code_capacity", p=0.0005), basis="both")
    >>> shots, flips = circuit.compile_detector_sampler(seed=1).sample(20, separate_observables=True, bit_packed=True)
    >>> decoder = XCubeClusters().compile_decoder_for_dem(dem=circuit.detector_error_model())
    >>> bool((decoder.decode(shots).predictions == flips).all())
    True
    """

    rematches: int = 0
    """How often to match the fractons again, by Brown and Williamson's Eq. B1. Lineons are matched once."""
    neighbours: int | None = 24
    """Each defect is offered this many of its lightest edges, or more. None gives complete graphs."""

    def __post_init__(self) -> None:
        require_count("rematches", self.rematches, 0, 1000)
        if self.neighbours is not None:
            require_count("neighbours", self.neighbours, 1, 10**9)

    def _prepare(self, model: ErrorModel) -> Predictor:
        try:
            return per_sector(model, lambda sector: self._prepare_basis(sector.model))
        except NoLatticeError as reason:
            raise NotMatchableError(
                "the X-cube paper's decoders need the model that 'demforge gen xcube --noise code_capacity' writes, "
                f"and this is none: {reason}. Use 'xcube' for faulty measurements, or 'relay-osd' for any model"
            ) from None

    def _prepare_basis(self, model: ErrorModel) -> Predictor:
        correct, observables = Corrector(model, self), model.observable_matrix.tocsr()

        def predict(shots: Packed) -> Packed:
            predictions = np.zeros((len(shots), (model.num_observables + 7) // 8), np.uint8)
            for shot in np.flatnonzero(shots.any(axis=1)):
                predictions[shot] = pack(observables @ correct(unpack(shots[shot], model.num_detectors)) & 1)
            return predictions

        return lambda shots: plain_decoding(predict(shots))


class Corrector:
    """From one basis's detection events to the mechanisms of a correction, both unpacked."""

    def __init__(self, model: ErrorModel, settings: XCubeClusters) -> None:
        self._faces, self._settings, self._count = read_faces(model), settings, model.num_mechanisms

    def __call__(self, events: Packed) -> Packed:
        from ._neutralizing import neutralize_fractons, neutralize_lineons
        from ._plane_pairs import pair_fractons, pair_lineons

        (side, places, cells, mechanisms), neighbours = self._faces, self._settings.neighbours
        if cells is None:
            faces = neutralize_fractons(
                pair_fractons(places[np.flatnonzero(events)], side, neighbours, self._settings.rematches)
            )
        else:
            fired = (cells @ events & 1).reshape(-1, 3)
            sites = np.flatnonzero(fired.any(axis=1))
            colours = fired[sites].argmin(axis=1)
            faces = neutralize_lineons(pair_lineons(places[3 * sites], colours, side, neighbours), colours)
        correction = np.zeros(self._count, np.uint8)
        correction[mechanisms[faces]] = 1
        return correction
