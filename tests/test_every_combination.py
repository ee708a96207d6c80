"""Every family under every noise model and basis, through sinter."""

import itertools

import pytest
import sinter

from demforge.circuits import plan_experiments
from demforge.circuits._families import FAMILIES
from demforge.circuits._noise_models import MODELS
from demforge.decoders import sinter_decoders

SMALLEST = {
    "bb": {"code": "toric", "size": 3, "rounds": 2},
    "subsystem-toric": {"size": 3, "repeats": 2},
    "subsystem-planar": {"size": 3, "repeats": 2},
    "subsystem-hyperbolic": {"order": 32, "repeats": 2},
    "tailored": {"size": 3, "rounds": 2},
    "xcube": {"size": 3, "rounds": 1},
    "hgp": {"bits": 4, "rounds": 2},
    "css": {"rounds": 2},
}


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
        for each in plan_experiments(family, noise=noise, p=1e-4, basis=["X", "Z", "both"], **flags):
            tasks.append(
                sinter.Task(circuit=each.circuit(), json_metadata=sinter.comma_separated_key_values(each.file_name))
            )
    results = sinter.collect(
        num_workers=1, tasks=tasks, decoders=["bp-osd"], custom_decoders=sinter_decoders(), max_shots=100
    )
    assert len(results) == 8 * 7 * 3 and all(row.shots == 100 and row.errors < 15 for row in results)
