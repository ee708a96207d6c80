"""Every decoder and compile target uses a model's heralds, refuses it, or warns."""

import functools
import warnings

import numpy as np
import pytest
import stim

from demforge.circuits import plan_experiments
from demforge.core import InputError
from demforge.decoders import inspect_model, predict, sinter_decoders
from demforge.dem_tools import ErrorModel, compile_model
from demforge.dem_tools.compiler import useful_heralds
from support import failures, matching_failures, sample, symptom_table

HOMES = {
    "-lr": ("bb", {"code": "toric", "size": 4, "noise": "code_capacity"}),
    "tailored": ("tailored", {"size": 4, "noise": "code_capacity", "eta": 10, "basis": "both"}),
    "xcube": ("xcube", {"size": 3, "noise": "code_capacity"}),
    "ssf": ("hgp", {"bits": 8, "noise": "code_capacity"}),
    "": ("surface", {"size": 5, "noise": "code_capacity", "eta": 0.5, "basis": "both"}),
}


@functools.cache
def circuits(home, p):
    """A memory with erasure, the same with no detectors on its heralds, and which detectors those two share."""
    family, flags = HOMES[home]
    lines = plan_experiments(family, p=p, p_erase=0.2, **flags)[0].text().splitlines()
    hidden = stim.Circuit("\n".join(line for line in lines if "[herald]" not in line))
    return stim.Circuit("\n".join(lines)), hidden, ["herald" not in line for line in lines if "DETECTOR" in line]


def herald_warnings(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = work()
    return result, [str(each.message) for each in caught if "herald" in str(each.message)]


@pytest.mark.parametrize(
    ("name", "p"),
    [
        *((name, 0.001) for name in (*sinter_decoders(), "pymatching", "pymatching-correlated")),
        *((name, 0.05) for name in ("bp-osd", "symatch-bp", "relay-osd")),  # Here the heralds fall outside the bases.
    ],
)
def test_a_decoder_uses_heralds_or_refuses_or_warns(name, p):
    circuit, hidden, shared = circuits(next(home for home in HOMES if home in name), p)
    shots, flips = sample(circuit, 300)
    try:
        _, messages = herald_warnings(lambda: predict(circuit, shots[:0], decoder=name))
    except InputError as refusal:
        messages = [str(refusal)]
    if messages:
        assert len(messages) == 1 and "'relay-osd'" in messages[0] and not name.startswith("relay")
        return
    blind, messages = herald_warnings(lambda: predict(hidden, shots[:, shared], decoder=name))
    assert not messages
    assert failures(
        predict(circuit, shots, decoder=name).predictions, np.packbits(flips, axis=1, bitorder="little")
    ) < (0.8 * failures(blind.predictions, np.packbits(flips, axis=1, bitorder="little")))


def test_the_hypergraph_keeps_heralds_and_leaves_out_the_other_basis():
    circuit = plan_experiments("surface", size=3, noise="uniform", p=0.01, p_erase=0.001)[0].circuit()
    compiled, messages = herald_warnings(lambda: compile_model(circuit, target="hypergraph"))
    kinds = [position[-1] for position in compiled.model.coordinates]
    assert not messages and set(kinds) == {3, -1}
    assert compiled.report["heralds"] == {"count": kinds.count(-1), "kept": kinds.count(-1)} and kinds.count(-1) > 100
    by_stim = compiled.circuit.detector_error_model(approximate_disjoint_errors=True)
    assert symptom_table(compiled.dem) == pytest.approx(symptom_table(by_stim), rel=0.01)


def test_the_matching_target_says_who_uses_heralds():
    circuit, hidden, _ = circuits("", 0.001)
    compiled, (message,) = herald_warnings(lambda: compile_model(circuit))
    assert "plain matching ignores the model's 25 heralds" in message and "'relay-osd'" in message
    shots, flips = sample(circuit, 1000)
    plain, correlated = matching_failures(compiled.dem, compiled.map_shots(shots), flips)
    assert correlated < plain / 2
    assert not herald_warnings(lambda: compile_model(hidden))[1]


def test_inspect_puts_those_that_use_heralds_first():
    circuit, hidden, _ = circuits("", 0.1)
    facts = inspect_model(circuit)
    assert facts["heralds"] == 25 and facts["decoders"][0].startswith("relay")
    assert "symatch" in (ignoring := facts["ignore_heralds"]) and facts["decoders"][-len(ignoring) :] == ignoring
    assert not inspect_model(hidden)["ignore_heralds"]


@pytest.mark.parametrize(("family", "eta"), [("surface", 0.5), ("colour", None), ("subsystem-planar", 100)])
def test_the_corners_of_a_code_are_no_heralds(family, eta):
    (memory,) = plan_experiments(family, size=3, noise="code_capacity", p=0.01, eta=eta)
    assert not useful_heralds(ErrorModel.from_stim(memory.circuit())).any()


def test_one_herald_with_no_tag_is_noticed():
    (memory,) = plan_experiments("bb", code="toric", size=3, noise="code_capacity", p=0.01, eta=0.5)
    dem = memory.circuit().detector_error_model()
    herald, errors = f"D{dem.num_detectors}", symptom_table(dem)
    x, z = next((x, z) for x in errors for z in errors if len(x) == len(z) == 2 and not x & z and x ^ z in errors)
    dem += stim.DetectorErrorModel("\n".join(f"error(0.05) {herald} {' '.join(each)}" for each in ((), x, z, x ^ z)))
    assert herald_warnings(lambda: sinter_decoders()["symatch"].compile_decoder_for_dem(dem=dem))[1]
