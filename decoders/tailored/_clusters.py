"""The tailored paper's own decoder (Tuckett, Bartlett, Flammia and Brown, PRL 124, 130501, Algorithms 1 to 3)."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.sparse import Indices, Mask, Words, selection
from ...dem_tools import ErrorModel
from ...dem_tools.lattices.rows_and_columns import DoubledGraph
from ...dem_tools.model.shots import Packed, ShotMap, unpack
from ..contract import Decoder, Predictor, impossible_shot, in_slices, plain_decoding
from ._decoder import read_graph

_NEIGHBOURS = 40
"""How many of its nearest a cluster is offered, beside those as near."""


@dataclass(frozen=True)
class TailoredClusters(Decoder):
    """`tailored-paper`: a step weighs as one qubit's error, defects are fused along shortest paths, and charged
    clusters are paired by Manhattan distance. `Tailored` is more accurate and faster.

    >>> from demforge.circuits import Noise, TailoredCode, memory_circuit
    >>> circuit = memory_circuit(TailoredCode(7), noise=Noise("code_capacity", p=0.02, eta=1000), basis="both")
    >>> shots, flips = circuit.compile_detector_sampler(seed=1).sample(20, separate_observables=True, bit_packed=True)
    >>> decoder = TailoredClusters().compile_decoder_for_dem(dem=circuit.detector_error_model())
    >>> bool((decoder.decode(shots).predictions == flips).all())
    True
    """

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ..matching.matcher import EdgeMatcher

        graph = read_graph(model)
        edges, parts = graph.splitting.edges, graph.splitting.parts
        # Shortest paths under these weights have the lengths of Algorithm 2.
        likeliest = parts.multiply(model.priors).max(axis=1).toarray().ravel()
        match = EdgeMatcher(replace(edges, probabilities=likeliest)).static()
        doubling, recover = ShotMap(selection(graph.detectors, model.num_detectors)), _Recovery(graph)

        def predict(shots: Packed) -> Packed:
            matched = match(doubling.packed(shots))
            flips = np.zeros((len(shots), edges.labels.shape[1]), np.uint64)
            for shot in np.flatnonzero(shots.any(axis=1)):
                flips[shot] = recover(np.flatnonzero(unpack(matched[shot], len(edges.ends))))
            return flips.view(np.uint8)[:, : (model.num_observables + 7) // 8]

        sliced = in_slices(predict, bits=len(edges.ends))
        return lambda shots: plain_decoding(sliced(shots))


class _Recovery:
    def __init__(self, graph: DoubledGraph) -> None:
        self._sites, self._in_column = graph.sites, graph.in_column
        real = int(graph.detectors.max()) + 1
        site_of = np.concatenate([np.arange(real), np.arange(len(graph.sites.places))])
        self._ends, self._colours = site_of[graph.splitting.edges.ends], graph.sites.places[:, :2].sum(axis=1) % 2
        corners = site_of[graph.exits.ends[:, 0]].reshape(-1, 2)
        self._corners = np.take_along_axis(corners, np.argsort(self._colours[corners], axis=1), axis=1)

    def __call__(self, matched: Indices) -> Words:
        """What the recovery of one shot flips, given its matched edges."""
        fused: list[int] = []
        mixed: list[list[int]] = []
        nodes: list[tuple[int, int, int]] = []
        is_charged = False
        for cluster in self._clusters(matched):
            even, odd = ([site for site in cluster if self._colours[site] == colour] for colour in (0, 1))
            if len(even) % 2:
                nodes.append((len(mixed), even.pop(), odd.pop()))
                mixed.append(cluster)
                is_charged = True
            elif even and odd:
                nodes += [(len(mixed), even[0], odd[0])] * 2
                mixed.append(cluster)
            fused += even + odd
        pairs: Indices = np.array(fused, np.int64).reshape(-1, 2)
        if is_charged:
            pairs = np.vstack([pairs, self._residual(mixed, np.array(nodes))])
        return np.asarray(np.bitwise_xor.reduce(self._sites.path_labels(pairs[:, 0], pairs[:, 1]), axis=0))

    def _clusters(self, matched: Indices) -> list[list[int]]:
        """The loops of the matched edges, each as the sites at which it turns between a row and a column."""
        sites, in_column = self._ends[matched].ravel(), np.repeat(self._in_column[matched], 2)
        order = np.lexsort((in_column, sites))
        onward = np.zeros(len(sites), np.int64)
        onward[order[::2]], onward[order[1::2]] = order[1::2], order[::2]
        following, turns, places = onward.tolist(), (in_column != in_column[onward]).tolist(), sites.tolist()
        is_seen, clusters = [False] * len(matched), []
        for half in range(0, len(sites), 2):
            cluster = []
            while not is_seen[half >> 1]:
                is_seen[half >> 1] = True
                if turns[half]:
                    cluster.append(places[half])
                half = following[half] ^ 1
            if cluster:
                clusters.append(cluster)
        return clusters

    def _residual(self, clusters: list[list[int]], nodes: Indices) -> Indices:
        """Algorithm 3: the pairs of sites that take each charge to another, or to a corner.

        A node is the number of its cluster, and a site of each colour there.
        """
        from ..matching.pairing import pair_all

        own, members = nodes[:, 0], np.concatenate(clusters)
        starts = np.cumsum([0, *map(len, clusters[:-1])])
        weights = np.minimum.reduceat(np.minimum.reduceat(self._distances(members, members), starts), starts, axis=1)
        charges, exits = nodes[:, 1:], None
        corners = charges
        if len(self._corners):
            to_corners = np.minimum.reduceat(self._distances(members, self._corners.ravel()), starts)[own]
            corners, exits = self._corners[to_corners.argmin(axis=1) // 2], to_corners.min(axis=1).astype(np.float64)
        pairs = pair_all(weights[np.ix_(own, own)].astype(np.float64), neighbours=_NEIGHBOURS, exits=exits)
        if pairs is None:
            raise impossible_shot()
        first, second = pairs.T
        leaves: Mask = second == len(nodes)
        targets = np.where(leaves[:, None], corners[first], charges[second % len(nodes)])
        return np.column_stack([charges[first].ravel(), targets.ravel()])

    def _distances(self, first: Indices, second: Indices) -> Indices:
        lattice, total = self._sites.lattice, np.zeros((len(first), len(second)), np.int32)
        for places, size, is_periodic in zip(
            self._sites.places.T.astype(np.int32), lattice.sizes.tolist(), lattice.is_periodic, strict=True
        ):
            gaps = np.abs(places[first, None] - places[second])
            total += np.minimum(gaps, size - gaps) if is_periodic else gaps
        return np.asarray(total)
