"""Matching on rows and columns (Tuckett, Bartlett, Flammia and Brown, PRL 124, 130501), on sparse graphs."""

from dataclasses import dataclass

from ...core import InputError
from ...core.sparse import Floats, selection, unpack_columns
from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.lattices.lattice import NoLatticeError
from ...dem_tools.lattices.rows_and_columns import DoubledGraph, doubled_graph
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.settings import require_count
from ..contract import Decoder, Predictor, in_slices, plain_decoding


@dataclass(frozen=True, kw_only=True)
class Tailored(Decoder):
    """`tailored`, `tailored-correlated` and `tailored-bp`, for surface codes whose likeliest errors fire four checks.

    >>> from demforge.circuits import Noise, TailoredCode, memory_circuit
    >>> circuit = memory_circuit(TailoredCode(7), noise=Noise("code_capacity", p=0.02, eta=1000), basis="both")
    >>> shots, flips = circuit.compile_detector_sampler(seed=1).sample(20, separate_observables=True, bit_packed=True)
    >>> decoder = Tailored().compile_decoder_for_dem(dem=circuit.detector_error_model())
    >>> bool((decoder.decode(shots).predictions == flips).all())
    True
    """

    correlated: bool = False
    """Whether to match twice, favouring the row and column edges of errors that the first matching suggests."""
    bp_iterations: int = 0
    """If positive, sum-product BP runs first, and the shots that it leaves are weighed with its posteriors."""

    def __post_init__(self) -> None:
        require_count("bp_iterations", self.bp_iterations, 0, 10_000)
        if self.correlated and self.bp_iterations:
            raise InputError("choose either correlated or bp_iterations; BP's weights already hold the correlations")

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ..bp.sum_product import belief_predictor
        from ..matching.matcher import EdgeMatcher, posterior_weights
        from ._charges import ChargePairing

        graph = read_graph(model)
        edges, parts = graph.splitting.edges, graph.splitting.parts
        doubling = ShotMap(selection(graph.detectors, model.num_detectors))
        labels = ShotMap(unpack_columns(edges.labels, model.num_observables))
        matcher, pair_charges = EdgeMatcher(edges), ChargePairing(graph, model.num_observables)

        def read(shots: Packed, matched: Packed) -> Packed:
            return labels.packed(matched) ^ pair_charges(shots, matched)

        if self.bp_iterations:
            shares = parts.tocsr().astype(float)

            def fallback(shot: Packed, posteriors: Floats) -> Packed:
                matched = matcher.reweighted(doubling.packed(shot[None])[0], posterior_weights(shares, posteriors))
                prediction: Packed = read(shot[None], matched[None])[0]
                return prediction

            return belief_predictor(model, self.bp_iterations, fallback)
        match = matcher.correlated(model, parts) if self.correlated else matcher.static()
        predict = in_slices(lambda shots: read(shots, match(doubling.packed(shots))), bits=len(edges.ends))
        return lambda shots: plain_decoding(predict(shots))


def read_graph(model: ErrorModel) -> DoubledGraph:
    try:
        return doubled_graph(model)
    except NoLatticeError as reason:
        raise NotMatchableError(
            "the tailored decoders need the model of a surface code, as 'demforge gen tailored' writes it, and "
            f"this is none: {reason}. Use 'relay-osd', which decodes any model"
        ) from None
