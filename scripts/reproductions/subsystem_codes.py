"""Parameters and distances of the subsystem codes of Higgott and Breuckmann, PRX 11, 031039."""

import math
import warnings

from tables import header, row

from demforge.circuits import Noise, hyperbolic_groups, memory_circuit, subsystem_hyperbolic_code, subsystem_planar_code
from demforge.dem_tools import ErrorModel


def catalogue() -> bool:
    """Rebuilds each listed code from its relators."""
    header("faces", "order", "refine", "listed", "computed", "agrees")
    verdicts = []
    for group in hyperbolic_groups():
        for refine, *listed in group.codes:
            with warnings.catch_warnings(action="ignore"):  # Some tilings are not schedulable.
                code = subsystem_hyperbolic_code(relators=group.relators, faces=group.faces, refine=refine)
            computed = [code.n, code.k, code.distance]
            verdicts.append(computed == listed)
            row(group.faces, group.order, refine, listed, computed, "yes" if verdicts[-1] else "NO")
    print(f"{sum(verdicts)} of {len(verdicts)} codes agree.")
    return all(verdicts)


def alternating_rows() -> bool:
    """Sec. VII A: the Z distance of the planar code when rows alternate between the words L0 and L1."""
    first, second = "IXIXIXZX", "IXZXIXIX"
    schedules = {"L0 alone": first, "L0, L1": f"{first},{second}"}
    noises = [Noise("independent", p=0.001, eta=math.inf), Noise("phenomenological", p=0.001)]
    header("L", "rows", "noise", "graphlike distance", "conjecture")
    for size in (5, 7):
        for name, schedule in schedules.items():
            for noise in noises:
                code = subsystem_planar_code(size)
                circuit = memory_circuit(code, noise=noise, basis="X", schedule=schedule, repeats=size)
                distance = len(ErrorModel.from_stim(circuit).to_dem().shortest_graphlike_error())
                row(size, name, noise.name, distance, 3 * (size - 1) // 2 + 1 if "," in schedule else size)
    return True
