import os

import numpy as np
import pytest
import stim

from demforge.core import InputError, read_stim_file
from demforge.core.files.output import write_file, write_files
from demforge.core.files.shot_files import SHOT_FORMATS, format_flips, parse_shots

CIRCUIT = "# é\nREPEAT 2 {\n    X_ERROR(0.1) 0\n    M 0\n    DETECTOR rec[-1]\n}\n"
MODEL = "# é\nrepeat 2 {\n    detector(1) D0\n    error(0.1) D0 L0\n    shift_detectors 1\n}"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_content_decides_the_kind_in_any_encoding(tmp_path, encoding, newline):
    for text, kind in ((CIRCUIT, stim.Circuit), (MODEL, stim.DetectorErrorModel)):
        (tmp_path / "file").write_bytes(text.replace("\n", newline).encode(encoding))
        assert read_stim_file(tmp_path / "file") == kind(text)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"# only a comment\n", "is empty"),
        (b"\x00\x01\x02", "binary"),
        (b"error(1.5) D0", "not a valid detector error model"),
        (b"error[cut", "not a valid detector error model"),
        (b"REPEAT 3 {\nH 0", "not a valid Stim circuit"),
        ("H 0\né 1".encode(), "not a valid Stim circuit"),
    ],
)
def test_bad_files_are_named(tmp_path, content, cause):
    (tmp_path / "bad").write_bytes(content)
    with pytest.raises(InputError, match=f"bad.*{cause}"):
        read_stim_file(tmp_path / "bad")


def test_a_folder_is_not_an_empty_circuit(tmp_path):
    with pytest.raises(InputError, match="directory"):
        read_stim_file(tmp_path)


def test_an_interrupted_write_leaves_everything_as_it_was(tmp_path):
    write_file(tmp_path / "old", "before")

    def files():
        yield tmp_path / "old", "after"
        yield tmp_path / "new" / "deeper" / "file", "text"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_files(files())
    assert os.listdir(tmp_path) == ["old"]
    assert (tmp_path / "old").read_text() == "before"


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "real")
    write_file(tmp_path / "link", "text")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "text"


@pytest.mark.parametrize("shot_format", SHOT_FORMATS)
def test_shots_round_trip_in_every_format(tmp_path, shot_format):
    bits = np.random.default_rng(0).random((64, 11)) < 0.1
    stim.write_shot_data_file(data=bits, path=tmp_path / "in", format=shot_format, num_detectors=9, num_observables=2)
    data = (tmp_path / "in").read_bytes()
    events = parse_shots(data, name="in", shot_format=shot_format, num_detectors=9, num_observables=2)
    assert np.array_equal(events, np.packbits(bits[:, :9], axis=1, bitorder="little"))
    (tmp_path / "out").write_bytes(format_flips(events, shot_format=shot_format, num_observables=9))
    assert np.array_equal(
        stim.read_shot_data_file(path=tmp_path / "out", format=shot_format, num_observables=9), bits[:, :9]
    )


def test_text_shots_may_come_from_windows():
    data = "101\r\n\r\n010".encode("utf-16")
    assert parse_shots(data, name="in", shot_format="01", num_detectors=3, num_observables=0).tolist() == [[5], [2]]
