"""The decoders on real codes, and under the real `sinter collect`."""

import io

import numpy as np
import pymatching
import pytest
import scipy.sparse
import sinter
import stim

from demforge.circuits import HypergraphProductCode, Noise, TailoredCode, XCubeCode, bb_code, memory_circuit
from demforge.decoders import BpOsd, inspect_model, predict, sinter_decoders
from demforge.dem_tools import ErrorModel, compile_model
from support import failures, published, run_tool, sample, surface_circuit


def colour_code():
    return stim.Circuit.generated("color_code:memory_xyz", distance=7, rounds=3, after_clifford_depolarization=0.001)


def suggested_split():
    edges = "".join(f"\nerror(0.01) {targets}" for targets in ("D0", "D1 D3", "D3 D2", "D3"))
    return stim.DetectorErrorModel("error(0.1) D0 D1 ^ D2 L0" + edges)


def bicycle(basis="Z", p=0.002):
    return memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=p), rounds=3, basis=basis)


def small_bicycle():
    return memory_circuit(bb_code("d36"), noise=Noise("uniform", p=0.002), rounds=2)


@pytest.mark.parametrize("code", ["surface", "bicycle"])
def test_the_general_decoders_run_under_sinter_collect_beside_a_users_own_modules(tmp_path, code):
    names = ["symatch", "symatch-bp", "symatch-relay", "relay-osd", "relay-correlated", "gauge-merged", "bp-osd"]
    names += ["belief-matching"] if code == "surface" else ["symatch-bp-lr-simplex"]
    circuit = surface_circuit(5, 0.004) if code == "surface" else bicycle(p=0.001)
    circuit.to_file(tmp_path / "c=code,p=0.001.stim")
    (tmp_path / "decoders.py").write_text("raise SystemExit('shadowed')")
    output = run_tool(
        *("sinter", "collect", "--circuits", "c=code,p=0.001.stim", "--decoders", *names, "--processes", 2),
        *("--custom_decoders_module_function", "demforge.decoders:sinter_decoders", "--metadata_func", "auto"),
        *("--max_shots", 600, "--quiet", "--allowed_cpu_affinity_ids", "[]"),
        cwd=tmp_path,
    )
    stats = sinter.read_stats_from_csv_files(io.StringIO(output.decode()))
    assert {entry.decoder: entry.shots for entry in stats} == dict.fromkeys(names, 600)
    # sinter cannot be seeded. Each rate is under 4%, and with no decoding they are above 18%.
    assert all(entry.errors < 0.1 * entry.shots for entry in stats)


def test_every_other_decoder_runs_under_sinter():
    noise = Noise("code_capacity", p=0.01)
    codes = {
        "tailored": TailoredCode(5),
        "xcube": XCubeCode(5),
        "ssf": HypergraphProductCode(bits=12),
        "symatch-": bb_code("d36"),
    }
    tasks = [
        sinter.Task(circuit=memory_circuit(code, noise=noise, basis="X"), decoder=name)
        for family, code in codes.items()
        for name in sinter_decoders()
        if family in name
    ]
    stats = sinter.collect(
        num_workers=1, tasks=tasks, custom_decoders=sinter_decoders(), max_shots=100, allowed_cpu_affinity_ids=[]
    )
    assert len(stats) == 27 and all(entry.shots == 100 and entry.errors < 35 for entry in stats)


@pytest.mark.parametrize("make", [colour_code, small_bicycle, surface_circuit, suggested_split])
def test_exactly_the_decoders_that_inspect_lists_accept_a_model(make):
    dem = make() if make is suggested_split else make().detector_error_model()
    suitable = inspect_model(dem)["decoders"]
    for name, decoder in sinter_decoders().items():
        if name in suitable or (name == "gauge-merged" and "symatch" in suitable):  # With no tags it is no use.
            decoder.compile_decoder_for_dem(dem=dem)
        else:
            with pytest.raises(ValueError, match="'relay-osd'"):
                decoder.compile_decoder_for_dem(dem=dem)
    assert "relay-osd" in suitable


def test_symatch_is_stock_matching_on_the_compiled_model():
    circuit = bicycle()
    compiled = compile_model(circuit)
    shots, _ = sample(circuit, 2000, bit_packed=True)
    stock = pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(
        compiled.map_shots(shots, bit_packed=True), bit_packed_shots=True, bit_packed_predictions=True
    )
    assert failures(predict(circuit, shots, decoder="symatch").predictions, stock) <= 20  # Ties may break either way.


@pytest.mark.parametrize("basis", ["X", "both"])
def test_belief_propagation_beats_matching_alone(basis):
    circuit = bicycle(basis)
    shots, flips = sample(circuit, 1000, bit_packed=True)
    counts = {
        name: failures(predict(circuit, shots, decoder=name).predictions, flips)
        for name in ("symatch", "symatch-bp", "symatch-relay", "relay-osd", "relay-correlated", "bp-osd")
    }
    alone = counts.pop("symatch")
    assert max(counts.values()) < alone / 5 < flips.any(axis=1).sum() / 15


def test_posteriors_help_the_matching_of_the_shots_that_bp_leaves():
    circuit = bicycle(p=0.005)
    shots, flips = sample(circuit, 2000, bit_packed=True)
    weighted, static = (predict(circuit, shots, decoder=name) for name in ("symatch-bp", "symatch"))
    left = weighted.left_by_bp
    assert left.sum() > 30
    assert failures(weighted.predictions[left], flips[left]) < 0.85 * failures(static.predictions[left], flips[left])


def test_symatch_relay_on_ibms_gross_circuit():
    # relay-bp's first solution fails about 1.0e-3 of these shots, and one leg of BP leaves 4% unsolved.
    circuit = published("c=bb144,from=ibm*p=0.003.stim")
    shots, flips = sample(circuit, 10_000, bit_packed=True)
    assert failures(predict(circuit, shots, decoder="symatch-relay").predictions, flips) <= 15


def test_repeating_every_detector_does_no_harm():
    model = ErrorModel.from_stim(bicycle(p=0.005))
    checks = scipy.sparse.vstack([model.check_matrix] * 2)
    doubled = ErrorModel(check_matrix=checks, observable_matrix=model.observable_matrix, priors=model.priors)
    shots, flips = sample(bicycle(p=0.005), 3000, bit_packed=True)
    assert model.num_detectors % 8 == 0
    once, twice = (
        failures(predict(source, events, decoder="relay-osd").predictions, flips)
        for source, events in ((model, shots), (doubled, np.hstack([shots, shots])))
    )
    assert twice <= 1.15 * once  # The mechanisms come in another order, which reshuffles the memory strengths.


def test_a_large_osd_order_on_a_tiny_model_is_clamped():
    dem = stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1")
    shots = np.array([[1], [2], [3]], dtype=np.uint8)
    assert predict(dem, shots, decoder=BpOsd(osd_order=60, iterations=1)).predictions.tolist() == [[1], [0], [0]]
