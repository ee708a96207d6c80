"""Exact distances, against their published values and against the peers that are on PyPI."""

import re
import resource
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import stim
from bicycle import gross
from gate_orders import NOISE, shuffled
from harness import Bench, median_times, peak_megabytes, timed

from demforge import CssCode, bb_code, distance, memory_circuit
from demforge.circuits import plan_experiments
from demforge.circuits.catalog import FAMILIES
from demforge.circuits.codes.problems import code_bounds
from demforge.core.search import Bounds, Effort
from demforge.dem_tools import compile_model

_PEER_SECONDS = 60
_PEER_BYTES = 8 * 10**9
_PEERS = {
    "Stim's search, a bound": "import stim; dem = stim.Circuit.from_file('circuit.stim'); start = clock(); "
    "found = len(dem.search_for_undetectable_logical_errors(dont_explore_detection_event_sets_with_size_above=4, "
    "dont_explore_edges_with_degree_above=4, dont_explore_edges_increasing_symptom_degree=False, "
    "canonicalize_circuit_errors=True))",
    "qldpc, exact": "import qldpc; code = qldpc.codes.CSSCode(hx, hz); start = clock(); found = code.get_distance()",
    "codedistance, a bound": "import codedistance; start = clock(); "
    "found = codedistance.CSScodeDistance(hx, hz, method='QDistEvol', params={'iterCount': 1000}, seed=0)['d']",
}
_FAMILIES = [
    *(("bb", {"code": name}) for name in ("bb72", "bb90", "bb108", "gross", "d36", "d180", "lc162", "lc224")),
    ("bb", {"code": "toric", "size": 6}),
    ("bb", {"code": "colour", "size": 6}),
    ("subsystem-toric", {"size": 6}),
    ("subsystem-planar", {"size": 5}),
    ("subsystem-hyperbolic", {"order": 32, "refine": 2}),
    ("tailored", {"size": 7}),
    ("xcube", {"size": 4}),
    ("hgp", {"bits": 12}),
]


def circuits(bench: Bench) -> None:
    """IBM's schedule. The values are those of tropidist (arXiv:2611.08247)."""
    distance(memory_circuit(bb_code("bb90"), noise=NOISE))
    for name, expected in (("bb72", 6), ("bb90", 8), ("bb108", 8), ("bb144", 10)):
        sources = [memory_circuit(bb_code(name), noise=NOISE, basis=basis) for basis in "XZ"]
        sources += [stim.Circuit.from_file(path) for path in sorted(bench.circuits.glob(f"c={name},*"))]
        found = [distance(each) for source in sources for each in (source, _bare(source))]
        wrong = sum((each.lower, each.upper) != (expected, expected) for each in found)
        bench.verdict(f"{name}: of {len(found)} circuits and bare models, those not at {expected}", wrong, at_most=0)
    for name, circuit in (("IBM's", gross(bench)), ("our looped", memory_circuit(bb_code("gross"), noise=NOISE))):
        ours, theirs = median_times(lambda own=circuit: distance(own), circuit.detector_error_model, repeats=3)
        bench.verdict(f"{name} gross circuit takes {ours:.2f} s, times Stim's derivation", ours / theirs, at_most=30)
    with tempfile.TemporaryDirectory() as folder:
        gross(bench).to_file(path := Path(folder, "gross.stim"))
        bench.verdict("MB", peak_megabytes("demforge", "distance", "--in", path), at_most=1000)


def codes(bench: Bench) -> None:
    for family, flags, (n, k, expected) in _known_codes():
        seconds, found = timed(distance, code := shuffled(FAMILIES[family].build(**flags)))
        wrong = (code.n, code.k, found.lower, found.upper) != (n, k, expected, expected)
        bench.verdict(f"[[{n},{k},{expected}]] from shuffled matrices in {seconds:.2f} s, wrong", wrong, at_most=0)
    rng = np.random.default_rng(0)
    for weights in ((3, 3), (3, 4), (4, 4), (4, 5), (3, 6), (2, 7)):
        problems, seconds = [each.problem for each in code_bounds(_far_code(rng, weights).layout).values()], 0.0
        for bounds in (Bounds(problem, symmetries=[]) for problem in problems):
            while bounds.lower < min(12, bounds.upper):
                seconds += timed(bounds.step, Effort(), below=12)[0]
        name = f"a random bicycle code of {problems[0].width} qubits and weights {weights}"
        bench.verdict(f"{name}: seconds to rule out weight 11 with no symmetry", seconds, at_most=120)


def peers(bench: Bench) -> None:
    """Stim is given the detectors of the memory's basis alone."""
    distance(memory_circuit(bb_code("bb90"), noise=NOISE))
    for name in ("bb72", "bb90", "gross"):
        code, circuit = bb_code(name), memory_circuit(bb_code(name), noise=NOISE)
        print(
            f"{name}: ours, exact: "
            + "; ".join(
                f"{kind} {found.lower} in {seconds:.2f} s"
                for kind, (seconds, found) in (("code", timed(distance, code)), ("circuit", timed(distance, circuit)))
            )
        )
        with tempfile.TemporaryDirectory() as folder:
            np.savez(Path(folder, "code.npz"), hx=code.x_check_matrix, hz=code.z_check_matrix)
            compile_model(circuit, target="hypergraph").circuit.to_file(Path(folder, "circuit.stim"))
            for peer, program in _PEERS.items():
                print(f"  {peer}: {_run_peer(program, folder)}", flush=True)


def families(bench: Bench) -> None:
    """Each family's default circuit under uniform noise. There is no target."""
    print("| family | code | depth | circuit distance, Z and X |\n|---|---|---|---|")
    for family, flags in [*_FAMILIES, *((family, flags) for family, flags, _ in _known_codes())]:
        code = FAMILIES[family].build(**flags)
        own = distance(code).lower
        length = {"repeats" if family.startswith("subsystem") else "rounds": own}
        experiments = plan_experiments(family, noise="uniform", p=0.001, basis=["Z", "X"], **flags, **length)
        found = [str(distance(each.circuit(), seconds=20)).removeprefix("distance ") for each in experiments]
        name = f"{family} {flags.get('code', '')}".strip()
        print(f"| `{name}` | [[{code.n},{code.k},{own}]] | {experiments[0].depth} | {', '.join(found)} |", flush=True)


def _known_codes() -> list:
    return runpy.run_path(str(Path(__file__).resolve().parents[2] / "tests" / "known_codes.py"))["NOTE_CODES"]


def _bare(circuit: stim.Circuit) -> stim.DetectorErrorModel:
    """With no coordinates or tags, and its detectors shuffled."""
    dem = circuit.detector_error_model(approximate_disjoint_errors=True).flattened().without_tags()
    places = np.random.default_rng(0).permutation(dem.num_detectors)
    errors = "\n".join(line for line in str(dem).splitlines() if line.startswith("error"))
    return stim.DetectorErrorModel(re.sub(r"D(\d+)", lambda match: f"D{places[int(match[1])]}", errors))


def _far_code(rng: np.random.Generator, weights: tuple[int, int]) -> CssCode:
    """A code of 234 to 248 qubits in which a quick search finds no logical operator below weight 12."""
    while True:
        size = rng.choice([117, 120, 124])
        a, b = (
            sum(np.roll(np.eye(size, dtype=int), power, 1) for power in rng.choice(size, each, replace=False))
            for each in weights
        )
        try:
            code = CssCode(hx=np.hstack([a, b]), hz=np.hstack([b.T, a.T]))
        except ValueError:
            continue
        if distance(code, seconds=0.2).upper >= 12:
            return code


def _run_peer(program: str, folder: str) -> str:
    start = "from time import process_time as clock; import numpy; hx, hz = numpy.load('code.npz').values(); "
    try:
        result = subprocess.run(
            [sys.executable, "-c", f"{start}{program}; print(f'{{found}} in {{clock() - start:.2f}} s')"],
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=_PEER_SECONDS,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_PEER_BYTES, _PEER_BYTES)),
        )
    except subprocess.TimeoutExpired:
        return f"no answer in {_PEER_SECONDS} s"
    return (result.stderr if result.returncode else result.stdout).strip().splitlines()[-1]
