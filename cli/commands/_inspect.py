"""`demforge inspect`."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from ...core import read_stim_file
from .._parsing import Commands, add_command, path_text


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "inspect",
        summary="Prints a model's sizes, hyperedges, symmetries and compiled graphs, and the decoders that suit it.",
        example="demforge inspect --in gross.stim",
    )
    parser.add_argument(
        "--in", dest="source", required=True, type=path_text, metavar="FILE", help="a circuit or an error model"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    source = read_stim_file(flags.source)

    from ...decoders import inspect_model

    facts = inspect_model(source)
    if flags.json:
        print(json.dumps(facts, indent=2))
        return
    for name, value in _rows(facts):
        print(f"{name:<20}{value}")


def _rows(facts: dict[str, Any]) -> Iterator[tuple[str, object]]:
    yield (
        "detectors",
        f"{facts['detectors']}" + f" ({facts['silent_detectors']} never fire)" * bool(facts["silent_detectors"]),
    )
    if facts["gauge_detectors"]:
        yield "gauge detectors", facts["gauge_detectors"]
    if facts["heralds"]:
        yield "heralds", facts["heralds"]
    yield "observables", facts["observables"]
    yield "mechanisms", facts["mechanisms"]
    yield "hyperedges", facts["hyperedges"]
    yield "by detectors fired", ", ".join(f"{size}: {n}" for size, n in facts["mechanisms_by_detectors"].items())
    for basis in facts["bases"]:
        yield "decoded basis", ", ".join(f"{count} {name}" for name, count in basis.items())
    yield "symmetries", f"{facts['symmetries']} independent"
    for graph in facts["graphs"]:
        yield "graph", f"{graph['kind']}, {graph['detectors']} detectors, {graph['edges']} edges"
    if facts["matchable"]:
        distance = facts["graphlike_distance"]
        other = "differ" if any(graph["kind"] == "glued" for graph in facts["graphs"]) else "be higher"
        label = f"{distance} in the compiled graphs; the circuit's distance may {other}"
        yield "graphlike distance", label if distance else "none: no cycle of the compiled graphs flips an observable"
    else:
        yield "graphlike distance", f"none: {facts['refusal']}"
    yield "distance", "not searched here; 'demforge distance --in FILE' proves it"
    for name in ("approximated", "mislabelled", "undetectable"):
        if facts[name]["count"]:
            yield name, f"{facts[name]['count']} mechanisms, total probability {facts[name]['probability']:.3g}"
    yield "decoders", ", ".join(facts["decoders"])
    if facts["ignore_heralds"]:
        yield "ignore the heralds", ", ".join(facts["ignore_heralds"])
