"""Decoders by any spelling, sinter's own among them, on packed and boolean shots."""

import json

import numpy as np
import pytest
import sinter
import stim

from demforge.cli import main
from demforge.core import InputError
from demforge.decoders import predict, sinter_decoders
from demforge.decoders.registry import decoder_named
from demforge.studies import exhaust
from support import packed, sample, surface_circuit


def test_spellings_of_names():
    assert decoder_named("Relay_OSD") == sinter_decoders()["relay-osd"]
    assert decoder_named("BP+OSD") == decoder_named("bposd") == sinter_decoders()["bp-osd"]
    assert not set(sinter_decoders()) & set(sinter.BUILT_IN_DECODERS)
    with pytest.raises(InputError, match="did you mean 'pymatching'"):
        decoder_named("PyMatchng")


@pytest.mark.parametrize("name", ["pymatching", "pymatching-correlated", "vacuous"])
def test_stock_decoders_predict_what_they_do_under_sinter(name):
    circuit = surface_circuit(p=0.02)
    dem, (shots, _) = circuit.detector_error_model(decompose_errors=True), sample(circuit, 300, bit_packed=True)
    stock = sinter.BUILT_IN_DECODERS[name].compile_decoder_for_dem(dem=dem)
    expected = stock.decode_shots_bit_packed(bit_packed_detection_event_data=shots)
    for source in (circuit, dem):
        assert np.array_equal(predict(source, shots, decoder=name).predictions, expected)


def test_a_likely_error_is_not_presumed_twice():
    dem = stim.DetectorErrorModel("error(0.9) D0 L0\nerror(0.2) D0")
    assert predict(dem, np.array([[False], [True]]), decoder="pymatching").predictions.tolist() == [[0], [1]]


@pytest.mark.parametrize("name", ["pymatching", "pymatching-correlated", "fusion_blossom"])
@pytest.mark.parametrize(("error", "cause"), [("D0 D1 D2 L0", "would drop 1 errors"), ("D0 D0 D2 L0", "twice")])
def test_a_stock_matcher_drops_nothing(name, error, cause):
    dem = stim.DetectorErrorModel(f"error(0.1) {error}\nerror(0.1) D0")
    with pytest.raises(InputError, match=cause):
        predict(dem, np.zeros((1, 3), dtype=bool), decoder=name)
    with pytest.raises(InputError, match=cause):
        exhaust(dem, decoder=name, weight=1, processes=1)


def test_exhaust_takes_a_stock_decoder(tmp_path, capsys):
    surface_circuit().to_file(path := tmp_path / "surface.stim")
    assert main(["exhaust", "--in", str(path), "--decoder", "PyMatching", "--weight", "1", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["failures"], found["decoder"]) == (0, "pymatching")


def test_belief_matching_gets_the_splits_of_the_source():
    dem = stim.DetectorErrorModel("error(0.1) D0 D1 L0 ^ D2 D3\nerror(0.1) D1 D4 ^ D3 D5")
    shots = np.array([[1, 1, 1, 1, 0, 0], [0, 1, 0, 1, 1, 1]], dtype=bool)
    assert predict(dem, shots, decoder="belief-matching").predictions.tolist() == [[1], [0]]
    assert exhaust(dem, decoder="belief-matching", weight=1, processes=1).failures == 0


@pytest.mark.parametrize("detectors", [1, 7, 8, 9])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64])
def test_shots_with_a_column_for_each_detector(detectors, dtype):
    dem = stim.DetectorErrorModel("\n".join(f"error(0.1) D{index} L{index}" for index in range(detectors)))
    shots = np.random.default_rng(0).integers(2, size=(20, detectors)).astype(dtype)
    decoder = decoder_named("pymatching").compile_decoder_for_dem(dem=dem)
    for decoding in (predict(dem, shots, decoder="pymatching"), decoder.decode(shots)):
        assert np.array_equal(decoding.predictions, packed(shots))
    with pytest.raises(InputError, match=rf"boolean shots need the shape \(shots, {detectors}\)"):
        decoder.decode(np.zeros((2, detectors + 1), dtype=bool))
