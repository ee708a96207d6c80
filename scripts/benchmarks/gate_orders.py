"""The default gate order against the edge colouring and against the orders of qldpc and QUITS."""

import tempfile
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
import stim
from harness import Bench, command_cost, timed

import demforge
from demforge import CssCode, Noise, bb_code, distance, memory_circuit
from demforge.circuits import GateOrder, find_gate_order
from demforge.circuits.orders.found import FOUND
from demforge.circuits.orders.order import least_period, order_of_schedule
from demforge.circuits.search import search_order
from demforge.decoders import predict

NOISE = Noise("uniform", p=0.001)
_ROUNDS = 5
_SHOTS = 50_000
_HAMMING = np.array([[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]])
_EXPONENTS = np.array([[0, 0, 0, 0], [0, 1, 2, 5], [0, 6, 3, 1]])


def shuffled(code, seed: int = 0) -> CssCode:
    """As a user's matrices, with nothing to show where they came from."""
    rng, checks = np.random.default_rng(seed), [check.operator for check in code.layout.checks]
    places = rng.permutation(code.n)
    hx, hz = (
        [np.bincount(places[list(qubits)], minlength=code.n) for pauli, qubits in checks if pauli == each]
        for each in "XZ"
    )
    return CssCode(hx=rng.permutation(hx), hz=rng.permutation(hz))


def _bicycle(size: int, a: str, b: str):
    return demforge.GeneralisedBicycleCode(size=size, a=a, b=b)


def defaults(bench: Bench) -> None:
    """The distance of the default order on shuffled matrices, and the time that it takes."""
    cases = [(demforge.RotatedSurfaceCode(size), size) for size in (3, 5, 7, 9)]
    cases += [(demforge.ColourCode(size), least) for size, least in ((3, 3), (5, 4), (7, 6), (9, 6))]
    cases += [(_bicycle(24, "0,2,8,15", "0,2,12,17"), 5), (_bicycle(63, "0,1,58", "3,16,44"), 7), (bb_code("gross"), 8)]
    find_gate_order(shuffled(demforge.ColourCode(3), seed=1))
    for original, least in cases:
        seconds, order = timed(find_gate_order, code := shuffled(original))
        ours, coloured = (_distance(code, each) for each in (order, "colouring"))
        name = f"[[{code.n},{code.k}]], depth {order.depth}, {coloured} under the colouring"
        bench.verdict(f"{name}: distance", ours, at_least=max(least, coloured))
        bench.verdict("  seconds", seconds, at_most=15)


def large(bench: Bench) -> None:
    """The whole command, with its report."""
    with tempfile.TemporaryDirectory() as folder:
        for original in (
            demforge.HypergraphProductCode(bits=52),
            demforge.RotatedSurfaceCode(63),
            _bicycle(2046, "0,1,2,3", "0,5,811,1500"),
        ):
            code = shuffled(original)
            np.savez_compressed(path := Path(folder, "code.npz"), hx=code.hx, hz=code.hz)
            flags = ("--rounds", 10, "--noise", "uniform", "--p", 0.001, "--out", Path(folder, "out.stim"))
            seconds, peak = command_cost("demforge", "gen", "css", "--hx", path, "--hz", path, *flags)
            bench.verdict(f"{original.labels['c']} of {code.n} qubits as matrices: seconds", seconds, at_most=60)
            bench.verdict("  MB", peak, at_most=1000)


def found_orders(bench: Bench) -> None:
    """Searches afresh for the orders that the catalogue stores."""
    for name, least in (("bb90", 9), ("bb108", 10), ("bb144", 11)):
        code = bb_code(name)
        own, stored = order_of_schedule(code.layout, code.schedule), find_gate_order(code)
        seconds, order = timed(
            search_order, code.layout, own, effort=FOUND[name].effort, may_mix=True, needs_proof=True
        )
        print(f"{name}: {seconds:.0f} s of search gives {'the stored' if order == stored else 'another'} order")
        for each in {order, stored}:
            bench.verdict("  distance", _distance(code, each, rounds=code.distance), at_least=least)


def table(bench: Bench) -> None:
    """A peer's gates keep their layers, under our noise and with ancillas that wait no longer than they must."""
    from quits.qldpc_code import HgpCode, QlpCode

    codes = {
        "Steane": demforge.ColourCode(3),
        "surface 5": demforge.RotatedSurfaceCode(5),
        "surface 7": demforge.RotatedSurfaceCode(7),
        "colour 5": demforge.ColourCode(5),
        "colour 7": demforge.ColourCode(7),
        "trivariate": demforge.TrivariateBicycleCode(torus=(3, 5), a="x+z^4", b="x+y^2+z^2"),
        "group algebra": demforge.TwoBlockGroupAlgebraCode(
            metacyclic=(10, 2, -1), a="1+r^2", b="1+sr^4+r^5+r^2+sr^6+r"
        ),
        "bicycle 46": _bicycle(23, "0,5,8,12", "0,1,5,7"),
        "bicycle 48": _bicycle(24, "0,2,8,15", "0,2,12,17"),
        "bb72": bb_code("bb72"),
        "tricycle": demforge.TricycleCode(torus=(4, 3, 2), a="1+y+xy^2", b="1+yz+x^2y^2", c="1+xy^2z+x^2y"),
    }
    rows = [
        (name, code, "qldpc", _qldpc_order(code))
        for name, code in ((name, shuffled(each)) for name, each in codes.items())
    ]
    regular = demforge.HypergraphProductCode(bits=12).h1
    for name, theirs in (
        ("product of Hamming", HgpCode(_HAMMING, _HAMMING)),
        ("product", HgpCode(regular, regular)),
        ("lifted product", QlpCode(_EXPONENTS, _EXPONENTS, 7)),
    ):
        rows.append((name, CssCode(hx=theirs.hx, hz=theirs.hz), "QUITS", _quits_order(theirs)))
    print(f"Depth / distance / failures in {_SHOTS:,} shots of each basis, {_ROUNDS} rounds, relay-correlated.")
    print("| code | colouring | default | peer | |\n|---|---|---|---|---|")
    losses = 0
    for name, cells, failures, peer in map(_row, rows):
        print(f"| {name} | {' | '.join(cells)} | {peer} |", flush=True)
        losses += failures[1] > min(failures) + 2 * (failures[1] + min(failures)) ** 0.5
    bench.verdict("codes on which another order fails less, by two standard errors", losses, at_most=0)


def _row(row: tuple[str, CssCode, str, GateOrder]) -> tuple[str, list[str], list[int], str]:
    name, code, peer, theirs = row
    cells, counts = [], []
    for order in (find_gate_order(code, "colouring"), find_gate_order(code), theirs):
        counts.append(0)
        found = []
        for basis in "XZ":
            circuit = memory_circuit(code, noise=NOISE, rounds=_ROUNDS, basis=basis, gate_order=order)
            found.append(distance(circuit, seconds=10))
            shots, flips = circuit.compile_detector_sampler(seed=1).sample(
                _SHOTS, separate_observables=True, bit_packed=True
            )
            counts[-1] += int(
                (predict(circuit, shots, decoder="relay-correlated").predictions != flips).any(axis=1).sum()
            )
        bounds = dict.fromkeys([min(each.lower for each in found), min(each.upper for each in found)])
        cells.append(f"{order.depth} / {' to '.join(map(str, bounds))} / {counts[-1]:,}")
    return f"{name} [[{code.n},{code.k},{distance(code).lower}]]", cells, counts, peer


def _distance(code, order, rounds: int = _ROUNDS) -> int:
    circuits = (memory_circuit(code, noise=NOISE, rounds=rounds, basis=basis, gate_order=order) for basis in "XZ")
    return min(distance(circuit).lower for circuit in circuits)


def _qldpc_order(code: CssCode) -> GateOrder:
    import qldpc

    with warnings.catch_warnings(action="ignore"):
        circuit, _ = qldpc.circuits.EdgeColoring().get_circuit(qldpc.codes.CSSCode(code.hx, code.hz))
    return _order_in(circuit, list(range(code.n)))


def _quits_order(code) -> GateOrder:
    circuit = stim.Circuit(str(code.build_circuit(strategy="cardinal", num_rounds=0)))
    return _order_in(circuit, sorted(map(int, code.data_qubits)))


def _order_in(circuit: stim.Circuit, data: list[int]) -> GateOrder:
    """The gates up to the first measurement."""
    numbers, layers, checks = {qubit: index for index, qubit in enumerate(data)}, {}, defaultdict(dict)
    tick = 0
    for instruction in circuit.flattened():
        tick += instruction.name == "TICK"
        if instruction.name.startswith("M"):
            break
        for first, second in instruction.target_groups() if instruction.name in ("CX", "CZ") else ():
            ancilla, qubit = (first.value, second.value) if second.value in numbers else (second.value, first.value)
            pauli = "X" if instruction.name == "CX" and qubit == second.value else "Z"
            checks[pauli, ancilla][layers.setdefault(tick, len(layers))] = numbers[qubit]
    lines = tuple((pauli, tuple(map(met.get, range(len(layers))))) for (pauli, _), met in checks.items())
    return GateOrder(checks=lines, period=least_period(lines, pause=1))
