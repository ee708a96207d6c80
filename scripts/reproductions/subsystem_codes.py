"""The figures of Higgott and Breuckmann, PRX 11, 031039, that are not failure rates."""

import math
import warnings

import numpy as np
import pymatching
from figures import Figure, Measured, about

from demforge.circuits import (
    Noise,
    bb_code,
    hyperbolic_groups,
    memory_circuit,
    subsystem_hyperbolic_code,
    subsystem_planar_code,
)
from demforge.decoders.matching.local import LocalMatcher
from demforge.dem_tools import ErrorModel


def catalogue(_):
    """Rebuilds each listed code from its relators."""
    verdicts = []
    for group in hyperbolic_groups():
        for refine, *listed in group.codes:
            with warnings.catch_warnings(action="ignore"):  # Some tilings are not schedulable.
                code = subsystem_hyperbolic_code(relators=group.relators, faces=group.faces, refine=refine)
            verdicts.append([code.n, code.k, code.distance] == listed)
    yield Figure(
        "Catalogue codes with another [[n,k,d]]", about(0), Measured(verdicts.count(False), 0, f"of {len(verdicts)}")
    )


def alternating_rows(_):
    """Sec. VII A: the Z distance of the planar code when rows alternate between the words L0 and L1."""
    noise = Noise("independent", p=0.001, eta=math.inf)
    for size in (5, 7):
        for name, schedule, claim in (
            ("one word", "IXIXIXZX", size),
            ("alternating rows", "IXIXIXZX,IXZXIXIX", 3 * (size - 1) // 2 + 1),
        ):
            circuit = memory_circuit(
                subsystem_planar_code(size), noise=noise, basis="X", schedule=schedule, repeats=size
            )
            distance = len(ErrorModel.from_stim(circuit).to_dem().shortest_graphlike_error())
            yield Figure(f"Distance at L = {size} with {name}", about(claim), Measured(distance, 0, "graphlike"))


def local_matching(_):
    """Fig. 24: how often local matching is heavier than exact matching, on the toric code at L = 30 and 6%."""
    circuit, shots = memory_circuit(bb_code("tc", size=30), noise=Noise("code_capacity", p=0.06)), 2000
    model, events = ErrorModel.from_stim(circuit), circuit.compile_detector_sampler(seed=1).sample(shots)
    least = pymatching.Matching.from_check_matrix(model.check_matrix).decode_batch(events, return_weights=True)[1]
    for neighbours in (4, 6, 8, 10, 12, 16):
        weights = LocalMatcher(model, neighbours)(np.packbits(events, axis=1, bitorder="little"))[1]
        count = int((np.rint(weights / math.log(0.94 / 0.06)) != least).sum())
        found = Measured(count, math.sqrt(count), f"of {shots:,}")
        yield Figure(
            f"Local matchings that are too heavy, m = {neighbours}", about(0) if neighbours > 14 else None, found
        )
