"""The basic symatch decoder as its paper gives it, with geometry (Sec. III A and B), as a yardstick for our cuts."""

import itertools
import re

import galois
import numpy as np
import pymatching
import scipy.sparse

from demforge.circuits import BivariateBicycleCode


def cylinder_mistakes(code: BivariateBicycleCode, errors: np.ndarray) -> np.ndarray:
    """For each bit-flip error, which of the `cylinder_logicals` it gets wrong."""
    columns = scipy.sparse.csr_matrix(errors)
    return np.column_stack(
        [
            graph.decode_batch(columns @ qubits.T & 1)[:, 0] != columns @ logical & 1
            for qubits, graph, logical in _independent_cuts(code)
        ]
    )


def cylinder_logicals(code: BivariateBicycleCode) -> np.ndarray:
    """Those of the cuts across x, and then those across y."""
    return np.array([logical for _, _, logical in _independent_cuts(code)])


def _independent_cuts(code: BivariateBicycleCode):
    """Each direction is doubled until cylinders fit."""
    width, height, twist = (*code.torus, 0)[:3]
    known = galois.GF2(code.z_check_matrix)
    full = np.linalg.matrix_rank(known) + code.k
    for doublings, (around, along) in itertools.product(
        range(3), itertools.permutations([(width, 0), (twist, height)])
    ):
        for qubits, graph, logical in _cuts(code, np.array(around), np.array(along), doublings):
            if np.linalg.matrix_rank(grown := np.vstack([known, galois.GF2(logical)])) > np.linalg.matrix_rank(known):
                known = grown
                yield qubits, graph, logical
        if np.linalg.matrix_rank(known) == full:
            return
    raise RuntimeError("the cylinders do not give every logical operator")


def _cuts(code: BivariateBicycleCode, around: np.ndarray, along: np.ndarray, doublings: int):
    """For each symmetry of the cover, smallest first: its checks by the code's qubits, its graph and its logical."""
    width, height, twist = (*code.torus, 0)[:3]
    area, terms = width * height, [_terms(code.b), _terms(code.a)]
    # Coordinates along the two cycles, in which each is `area` long.
    dual = np.rint(np.linalg.inv(np.array([around, along])) * area).astype(int)
    reach = max(np.ptp(each @ dual[:, 0]) for each in terms)
    copies = next(2**power for power in itertools.count() if 2**power * area > 2 * reach) * 2**doublings
    periods = np.array([copies * area, area])
    base = np.array(list(itertools.product(range(width), range(height))))
    sites = np.vstack([base + turn * around for turn in range(copies)])
    places = sites @ dual % periods
    number = {tuple(place): index for index, place in enumerate(places.tolist())}
    folded = (sites[:, 0] - sites[:, 1] // height * twist) % width * height + sites[:, 1] % height
    fired, sides, qubits = [], [], []
    for half, each in enumerate(terms):
        for site, place in enumerate(places):
            reached = place + each @ dual
            fired.append([number[tuple(at)] for at in (reached % periods).tolist()])
            sides.append(reached[:, 0] // periods[0] - (reached[:, 0] // periods[0]).min())
            qubits.append(half * area + folded[site])
    checks = np.zeros((len(sites), len(fired)), dtype=np.uint8)
    for column, rows in enumerate(fired):
        np.bitwise_xor.at(checks[:, column], rows, 1)
    for symmetry in sorted(np.array(galois.GF2(checks).left_null_space()), key=np.count_nonzero):
        graph, logical, node = (
            pymatching.Matching(),
            np.zeros(code.n, dtype=np.uint8),
            np.cumsum(symmetry, dtype=int) - 1,
        )
        for rows, side, qubit in zip(fired, sides, qubits, strict=True):
            members = [(node[check], beyond) for check, beyond in zip(rows, side, strict=True) if symmetry[check]]
            logical[qubit] ^= sum(beyond for _, beyond in members) % 2
            for (first, one), (second, other) in itertools.combinations(members, 2):
                graph.add_edge(first, second, fault_ids={0} if one != other else set(), merge_strategy="keep-original")
        yield code.z_check_matrix[folded[symmetry > 0]], graph, logical


def _terms(polynomial: str) -> np.ndarray:
    """The powers of x and y in each term."""
    powers = [dict(re.findall(r"([xy])\^?(-?\d*)", term)) for term in polynomial.split("+")]
    return np.array([[int(each.get(name, "0") or 1) for name in "xy"] for each in powers])
