"""Logical measurements and the transversal CNOT."""

import sys
import tempfile
from pathlib import Path

import pymatching
import stim
from harness import Bench, batches, command_cost, run_decoder

from demforge import Noise, RotatedSurfaceCode, bb_code, compile_model, distance, estimate
from demforge.circuits import MeasurementExperiment, gate_circuit

sys.path.append(str(Path(__file__).resolve().parents[2] / "tests"))
from logical_operations import gross_operator

_DECODER = "relay-correlated"


def against_the_peer(bench: Bench) -> None:
    """X(f, 0) on gross, under uniform noise. Both circuits have 2 plain rounds, 7 deformed and 2 plain."""
    import stabilizer_qec

    peer = stabilizer_qec.BivariateBicycleCode("gross")
    for p, count in ((0.002, 16), (0.003, 4)):
        totals = [0, 0]
        for basis in "XZ":
            theirs = peer.logical_measurement_circuit("f", basis.lower(), pre=2, merged=7, post=2, p=p, expanded=True)
            circuits = {
                "ours": _gross(p, basis, rounds=2, merged_rounds=7).circuit(),
                "peer": stim.Circuit(str(theirs)),
            }
            for place, (name, circuit) in enumerate(circuits.items()):
                tally = run_decoder(_DECODER, circuit, count)
                totals[place] += tally.failures
                print(f"p = {p}, basis {basis}, {name}, {circuit.num_qubits} qubits: {tally}", flush=True)
        bench.verdict("  failures over the peer's", totals[0] / totals[1], at_most=1)


def on_gross(bench: Bench) -> None:
    """The default rounds. The published figure is for another operator, graph and decoder (arXiv:2506.03094)."""
    code = _gross(0.001, "Z").deformed_code
    bench.verdict("added qubits", code.added_qubits, at_most=41)
    bench.verdict("proved distance of the deformed code", distance(code).lower, at_least=12)
    for basis in "XZ":
        for p, count in ((0.004, 16), (0.003, 100), (0.002, 100)):
            print(f"basis {basis}, p = {p}: {run_decoder(_DECODER, _gross(p, basis).circuit(), count)}", flush=True)
        found = estimate(_gross(0.001, basis).circuit(), decoder=_DECODER, seconds=120)
        print(f"basis {basis}, p = 0.001: {found}; bounds {found.at_least:.2g} to {found.at_most:.2g}", flush=True)
        print(f"  distance {found.distance}; the published rate for both bases is 1.1e-5")


def build(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "f.txt")).write_text(str(gross_operator()))
        for name, measure in (("X0", "X0"), ("X(f, 0)", path)):
            seconds, megabytes = command_cost(
                *(sys.executable, "-m", "demforge", "gen", "bb", "--code", "gross", "--measure", measure),
                *("--noise", "uniform", "--p", 0.001, "--out", Path(folder, "out.stim")),
            )
            bench.verdict(f"{name} on gross with its report, seconds", seconds, at_most=60)
            bench.verdict("  megabytes", megabytes, at_most=1000)


def cnot(bench: Bench) -> None:
    """Stock PyMatching on the compiled graph of two surface codes, at p = 0.002."""
    for basis in "XZ":
        counts = []
        for size in (3, 5, 7, 9):
            circuit = gate_circuit(RotatedSurfaceCode(size), noise=Noise("uniform", p=0.002), basis=basis)
            compiled, ((shots, flips),) = compile_model(circuit), batches(circuit, 1, 100_000)
            guesses = pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(
                compiled.map_shots(shots, bit_packed=True), bit_packed_shots=True, bit_packed_predictions=True
            )
            counts.append(int((guesses != flips).any(axis=1).sum()))
        print(f"basis {basis}, failures in 100,000 shots at D = 3, 5, 7, 9: {counts}")
        bench.verdict("  least factor between sizes", min(map(int.__truediv__, counts, counts[1:])), at_least=1.5)


def _gross(p: float, basis: str, **rounds: int) -> MeasurementExperiment:
    noise = Noise("uniform", p=p)
    return MeasurementExperiment(bb_code("gross"), measure=gross_operator(), noise=noise, basis=basis, **rounds)
