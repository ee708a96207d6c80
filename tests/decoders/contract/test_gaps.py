"""Asking for gaps, and discarding shots by them."""

import math
import pickle
import sys
from dataclasses import replace

import numpy as np
import pytest
import sinter
import stim

from demforge.core import InputError
from demforge.decoders import Postselected, RelayOsd, Symatch, predict, sinter_decoders, sinter_gap_decoders
from demforge.decoders.contract import GAP_DECODERS, Decoder, per_sector, plain_decoding
from demforge.decoders.peers import STOCK_NAMES
from demforge.decoders.registry import decoder_named
from support import run_tool, surface_circuit

NAMES = [*sinter_decoders(), *STOCK_NAMES]
WITH_GAPS = [name for name in NAMES if name in GAP_DECODERS]
CHAIN = stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1")


@pytest.mark.parametrize("name", NAMES)
def test_a_decoder_gives_gaps_or_names_those_that_do(name):
    assert decoder_named(name).gives_gaps == (name in GAP_DECODERS)
    for decoder in () if name in GAP_DECODERS else (name, decoder_named(name)):
        with pytest.raises(InputError, match=r"gives no gap.*symatch, gauge-merged, pymatching"):
            predict(CHAIN, np.zeros((1, 2), bool), decoder=decoder, gaps=True)


@pytest.mark.parametrize("name", WITH_GAPS)
@pytest.mark.parametrize("count", [0, 3])
@pytest.mark.parametrize(
    ("text", "gap"),
    [
        ("", math.inf),
        ("error(0.1) D0", math.inf),
        ("error(0.1) D0\nlogical_observable L8", math.inf),
        ("error(0.1) D0 L0", math.inf),
        ("error(0.1) L0", math.log(9)),
        ("error(0.1) D0 L1\nerror(0.2) L0", math.log(4)),
    ],
)
def test_odd_models_and_no_shots(name, text, gap, count):
    dem = stim.DetectorErrorModel(text)
    gaps = predict(dem, np.zeros((count, dem.num_detectors), bool), decoder=name, gaps=True).gaps
    assert gaps.dtype == np.float64 and gaps.tolist() == pytest.approx([gap] * count)


def test_plain_matching_spends_nothing_on_gaps():
    for name in ("symatch", "gauge-merged", "pymatching"):
        assert predict(CHAIN, np.zeros((1, 2), bool), decoder=name).gaps is None


def test_the_gap_of_sectors_is_the_least():
    class Stub(Decoder):
        gives_gaps = True

        def _prepare(self, model):
            def prepare(sector):
                gap = 3.0 + sector.observables[0]
                return lambda shots: replace(plain_decoding(shots.copy()), gaps=gap - 2.0 * shots[:, 0])

            return per_sector(model, prepare)

    dem = stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D1 L1")
    assert predict(dem, np.arange(4, dtype=np.uint8)[:, None], decoder=Stub(), gaps=True).gaps.tolist() == [3, 1, 2, 1]


def test_a_discard_is_a_last_byte():
    shots = np.arange(4, dtype=np.uint8)[:, None]  # The gaps are 3 ln 9, and then ln 9 = 2.197.
    for min_gap, discards in {0: [0, 0, 0, 0], 2.1: [0, 0, 0, 0], 2.3: [0, 1, 1, 1], 7: [1, 1, 1, 1]}.items():
        decoder = pickle.loads(pickle.dumps(Postselected(Symatch(), min_gap))).compile_decoder_for_dem(dem=CHAIN)
        answer = decoder.decode_shots_bit_packed(bit_packed_detection_event_data=shots)
        assert answer.dtype == np.uint8 and answer.T.tolist() == [[0, 1, 0, 0], discards]
    assert decoder.decode_shots_bit_packed(bit_packed_detection_event_data=shots[:0]).shape == (0, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Postselected(RelayOsd(), 1), "RelayOsd decoder gives no gap"),
        (lambda: Postselected("symatch", 1), "as in Symatch"),
        *((lambda gap=gap: Postselected(Symatch(), gap), "at least 0") for gap in (-1, math.nan, math.inf, "4", True)),
        *(
            (lambda rest=rest: sinter_gap_decoders(f"symatch:{rest}"), "as in 'symatch:gap=4.5'")
            for rest in ("", "4", "gap=-1", "gap=nan", "gap=1e999", "gap=1:gap=2")
        ),
        (lambda: sinter_gap_decoders("bp-osd:gap=1"), "'bp-osd' gives no gap"),
        (lambda: predict(CHAIN, np.zeros((1, 2), bool), decoder="symatch:gap=1"), "--gap_out"),
        (lambda: predict(CHAIN, np.zeros((1, 2), bool), decoder=Postselected(Symatch(), 1)), "gaps=True"),
    ],
)
def test_bad_thresholds_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("words", ["--decoders mine:x symatch:gap=2.5 --out a:gap=1", "--decoder=symatch:gap=2.5"])
def test_names_are_read_from_the_command_line(monkeypatch, words):
    monkeypatch.setattr(sys, "argv", ["sinter", "collect", *words.split()])
    assert sinter_gap_decoders() == sinter_decoders() | {"symatch:gap=2.5": Postselected(Symatch(), 2.5)}


def test_sinter_collect_discards(tmp_path):
    surface_circuit(3, 0.005).to_file(tmp_path / "d=3.stim")
    flags = "--custom_decoders_module_function demforge.decoders:sinter_gap_decoders --max_shots 4000 --processes 1"
    files = ["--circuits", tmp_path / "d=3.stim", "--save_resume_filepath", tmp_path / "stats.csv"]
    run_tool("sinter", "collect", *flags.split(), *files, "--decoders", "pymatching:gap=0", "pymatching:gap=5")
    rows = {row.decoder: row for row in sinter.read_stats_from_csv_files(tmp_path / "stats.csv")}
    plain, strict = rows["pymatching:gap=0"], rows["pymatching:gap=5"]
    assert (plain.shots, plain.discards, strict.shots) == (4000, 0, 4000)
    assert 200 < strict.discards < 2000 and strict.errors < plain.errors / 2
