"""The targets for small-set-flip, on (3,4) hypergraph product codes at p = 1%."""

import math

import stim
from harness import Bench, run_decoder, worker_megabytes

from demforge.circuits import HypergraphProductCode, Noise, memory_circuit


def against_bp_osd(bench: Bench) -> None:
    """The 3,600-qubit code. A shot fails if an observable is wrong, as under sinter."""
    names = ("ssf", "ssf-pal", "bp-ssf-pal", "relay-osd", "bp-osd")
    tallies = {name: run_decoder(name, _circuit(48), 20) for name in names}
    for name, tally in tallies.items():
        print(f"{name}: {tally}")
    bench.verdict("ssf-pal's speed over bp-osd's", tallies["bp-osd"].seconds / tallies["ssf-pal"].seconds, at_least=10)


def growth(bench: Bench) -> None:
    times = [run_decoder("ssf", _circuit(bits), 20).microseconds for bits in (24, 48, 80)]
    print(f"ssf: {', '.join(f'{time:.1f}' for time in times)} us a shot at 900, 3,600 and 10,000 qubits")
    bench.verdict("the power of n", math.log(times[-1] / times[0], 10_000 / 900), at_most=1.2)
    bench.verdict("MB at 10,000 qubits under sinter", worker_megabytes("ssf", _circuit(80), 10_000), at_most=1000)


def _circuit(bits: int) -> stim.Circuit:
    return memory_circuit(HypergraphProductCode(bits=bits, seed=1), noise=Noise("code_capacity", p=0.01), basis="X")
