"""Every single fault, and every pair on bb72, under the relay decoders. These set the failure rate at low p."""

import re

import stim
from harness import Bench

from demforge.circuits import Noise, bb_code, memory_circuit, plan_experiments
from demforge.dem_tools import ErrorModel, NotMatchableError
from demforge.studies import exhaust

_MOST_FOR_ENSEMBLE = 80_000
_FAMILIES = [
    ("bb", {"code": "bb72", "rounds": 60}),
    ("bb", {"code": "cc", "size": 6, "rounds": 60}),
    ("subsystem-toric", {"size": 4, "schedule": "ZZXX", "repeats": 30}),
    ("subsystem-planar", {"size": 5, "repeats": 60}),
    ("subsystem-hyperbolic", {"order": 32, "refine": 2, "repeats": 60}),
    ("tailored", {"size": 5, "rounds": 60}),
    ("xcube", {"size": 4, "rounds": 20}),
    ("hgp", {"bits": 12, "rounds": 20}),
]


def single_faults(bench: Bench) -> None:
    circuits = {}
    for path in sorted(bench.circuits.glob("*.stim")):
        if not re.match("c=bb(288|756)", path.name):
            circuits[path.stem] = text = path.read_text()
            if path.name.startswith("c=color"):
                circuits[f"{path.stem}, loops of 60"] = re.sub(r"REPEAT \d+", "REPEAT 60", text)
    for family, flags in _FAMILIES:
        (experiment,) = plan_experiments(family, noise="uniform", p=1e-4, **flags)
        circuits[experiment.file_name] = experiment.text()
    wrong = 0
    for name, text in circuits.items():
        model, counts = ErrorModel.from_stim(stim.Circuit(text)), {}
        slow = ["relay-ensemble"] if model.num_mechanisms <= _MOST_FOR_ENSEMBLE else []
        for decoder in ("relay-osd", "relay-correlated", "symatch-relay", *slow):
            try:
                counts[decoder] = exhaust(model, decoder=decoder, weight=1, processes=1).failures
            except NotMatchableError:
                continue
        print(f"{name}: of {model.num_mechanisms:,} faults, {counts}", flush=True)
        wrong += sum(counts.values())
    bench.verdict("single faults decoded wrongly", wrong, at_most=0)


def pairs(bench: Bench) -> None:
    circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001))
    count = exhaust(circuit, decoder="relay-osd", weight=2)
    bench.verdict(f"of {count.errors:,} pairs on bb72, those that relay-osd decodes wrongly", count.failures, at_most=0)
