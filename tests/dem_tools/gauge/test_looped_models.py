"""`merge_detectors` on a looped DEM gives the errors that it gives on the unrolled one."""

import random
import re

import pytest
import stim

from demforge.circuits import Noise, memory_circuit, subsystem_toric_code
from demforge.dem_tools import merge_detectors


def contents(dem):
    """Everything that a model says, with each error listed as often as it stands there."""
    flat = dem.flattened()
    errors = sorted(
        (sorted(sorted(map(str, group)) for group in item.target_groups()), item.args_copy())
        for item in flat
        if item.type == "error"
    )
    tags = {str(item.targets_copy()[0]): item.tag for item in flat if item.type == "detector"}
    return errors, tags, dem.get_detector_coordinates(), dem.num_observables


def random_errors(rng, reach):
    targets = [f"D{index}" for index in range(reach)] + ["L0", "L1"]
    return [
        f"error({rng.choice([0, 0.01, 0.125, 0.75])}) "
        + " ^ ".join(" ".join(rng.sample(targets, rng.randint(1, 3))) for _ in range(rng.randint(1, 2)))
        for _ in range(rng.randint(0, 4))
    ]


def random_block(rng, depth):
    """Each pass has both pieces of its stabilizers, in any order and on either side of an inner loop."""
    tags = [f"gauge={name}:{place}/2" for name in rng.sample(range(3), rng.randint(0, 2)) for place in range(2)]
    tags += rng.choices(["", "mine", "gauge=none"], k=rng.randint(0, 3))
    items = [f"detector[{tag}]({rng.randrange(2)}, 0) D0\nshift_detectors(0, 0.1) 1" for tag in tags]
    items += random_errors(rng, rng.choice([2, 5, 12]))
    for _ in range(rng.randint(depth == 2, 2) if depth else 0):
        items.append(f"repeat {rng.choice([1, 2, 3, 7, 12])} {{\n{random_block(rng, depth - 1)}\n}}")
    rng.shuffle(items)
    return "\n".join(items)


def test_random_loops_merge_as_they_do_unrolled():
    looped = nested = 0
    for seed in range(150):
        rng = random.Random(seed)
        # A first piece before all loops and a second after them make the groups of stabilizer 0 span passes.
        first, last = (f"detector[gauge=0:{place}/2](0, 0) D0\nshift_detectors 1" for place in range(2))
        dem = stim.DetectorErrorModel("\n".join([first, random_block(rng, 2), last]))
        merged, unrolled = merge_detectors(dem), merge_detectors(dem.flattened())
        assert "repeat" not in str(unrolled)
        assert contents(merged) == contents(unrolled), seed
        looped += "repeat" in str(merged)
        nested += "    repeat" in str(merged)
    assert looped >= 50
    assert nested >= 10


@pytest.mark.parametrize("intruder", ["error(0.125) D40 D42", "error(0.125) D40 L0", "error(1e-15) D41 D43"])
def test_an_error_from_outside_interrupts_the_loop(intruder):
    body = "error(0.125) D0 D2\ndetector[gauge=0:0/2] D0\ndetector[gauge=0:1/2] D1\nshift_detectors 2"
    dem = stim.DetectorErrorModel(f"{intruder}\nrepeat 50 {{\n{body}\n}}")
    merged = merge_detectors(dem)
    assert contents(merged) == contents(merge_detectors(dem.flattened()))
    assert re.findall(r"repeat (\d+)", str(merged)) == ["20", "29"]


@pytest.mark.parametrize("decompose", [False, True])
def test_a_memory_keeps_its_loop(decompose):
    noise = Noise("depolarizing", p=0.005)
    circuit = memory_circuit(subsystem_toric_code(2), noise=noise, basis="X", schedule="Z2X3", repeats=15)
    dem = circuit.detector_error_model(decompose_errors=decompose)
    merged = merge_detectors(dem)
    assert contents(merged) == contents(merge_detectors(dem.flattened()))
    assert 2 * str(merged).count("error") < merged.num_errors
