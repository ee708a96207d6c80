"""Every family under every noise model and basis, through sinter."""

import itertools

import pytest
import sinter

from demforge.circuits import plan_experiments
from demforge.circuits.catalog import FAMILIES
from demforge.circuits.noise.models import MODELS
from demforge.decoders import sinter_decoders

SMALLEST = {
    "bb": {"code": "toric", "size": 3, "rounds": 2},
    "subsystem-toric": {"size": 3, "repeats": 2},
    "subsystem-planar": {"size": 3, "repeats": 2},
    "subsystem-hyperbolic": {"order": 32, "repeats": 2},
    "hyperbolic": {"order": 32, "rounds": 1},
    "surgery": {"size": 2, "rounds": 1},
    "tailored": {"size": 3, "rounds": 2},
    "xcube": {"size": 3, "rounds": 1},
    "surface": {"size": 3, "rounds": 1},
    "colour": {"size": 3, "rounds": 1},
    "gb": {"size": 3, "a": "1+x", "b": "1+x^2", "rounds": 1},
    "coprime": {"torus": "2,3", "a": "1+pi", "b": "1+pi^2", "rounds": 1},
    "trivariate": {"torus": "2,2", "a": "1+x", "b": "1+z", "rounds": 1},
    "2bga": {"metacyclic": "3,2,-1", "a": "1+r", "b": "1+s", "rounds": 1},
    "lp": {"size": 2, "a": "0 1", "rounds": 1},
    "tricycle": {"torus": "2,2,1", "a": "1+x", "b": "1+y", "c": "1+xy", "rounds": 1},
    "hgp": {"bits": 4, "rounds": 2},
    "css": {"rounds": 2},
}
BLOCKS = ("gb", "coprime", "trivariate", "2bga", "lp", "tricycle")


@pytest.mark.filterwarnings("ignore")
def test_all_combinations_are_collected(tmp_path):
    assert SMALLEST.keys() == FAMILIES.keys()
    (steane := tmp_path / "steane.txt").write_text("0001111\n0110011\n1010101\n")
    tasks = []
    for (family, flags), noise in itertools.product(SMALLEST.items(), MODELS):
        flags = (
            flags
            | ({"hx": steane, "hz": steane} if family == "css" else {})
            | ({"eta": 100} if noise == "biased" else {})
        )
        flags = {
            key: value for key, value in flags.items() if noise != "code_capacity" or key not in ("rounds", "repeats")
        }
        # The codes from polynomials are written as any CSS code is, so one basis is enough for them.
        bases = ["both"] if family in BLOCKS else ["X", "Z", "both"]
        if family == "surgery":
            bases = [] if noise == "code_capacity" else ["X", "Z"]
        for each in bases and plan_experiments(family, noise=noise, p=1e-4, basis=bases, **flags):
            tasks.append(
                sinter.Task(circuit=each.circuit(), json_metadata=sinter.comma_separated_key_values(each.file_name))
            )
    results = sinter.collect(
        num_workers=1, tasks=tasks, decoders=["bp-osd"], custom_decoders=sinter_decoders(), max_shots=100
    )
    assert len(results) == len(tasks) == 8 * (3 * len(SMALLEST) - 2 * len(BLOCKS)) - 10
    assert all(row.shots == 100 and row.errors < 15 for row in results)
