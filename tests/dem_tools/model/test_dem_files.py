"""Models are told from circuits, and their declarations read, as Stim reads them."""

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.core import InputError, read_stim_file
from demforge.dem_tools import ErrorModel

TAGS = st.sampled_from(["", "[a]", "[b#c]", "[{ D0]"])
POSITIONS = st.sampled_from(["", "(1)", "(2, 3)", "(4, 5, 6)"])
LINES = st.one_of(
    st.builds("detector{}{} D{}".format, TAGS, POSITIONS, st.integers(0, 2)),
    st.builds("shift_detectors{}{} {}".format, TAGS, POSITIONS, st.integers(0, 2)),
)
BLOCKS = st.recursive(
    st.lists(LINES, min_size=1, max_size=4).map("\n".join),
    lambda inner: st.builds("repeat{} {} {{ {}\n}}\n{}".format, TAGS, st.integers(1, 3), inner, inner),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None, max_examples=120)
@given(text=BLOCKS)
def test_the_first_declaration_holds(text, tmp_path_factory):
    (path := tmp_path_factory.getbasetemp() / "declarations").write_text(text)
    dem = read_stim_file(path)
    assert dem == stim.DetectorErrorModel(text)
    model, tags = ErrorModel.from_stim(dem), {}
    for instruction in dem.flattened():
        tags.setdefault(instruction.targets_copy()[0].val, instruction.tag)
    assert dict(enumerate(map(list, model.coordinates))) == dem.get_detector_coordinates()
    assert list(model.tags) == [tags.get(index, "") for index in range(dem.num_detectors)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("detector[a#b] D0", stim.DetectorErrorModel),
        ("repeat 2 { error(0.1) D0 L0\n}", stim.DetectorErrorModel),
        ("repeat 2 {\n} error(0.1) D0", stim.DetectorErrorModel),
        ("# H 0 {\nDETECTOR(1) d0 # rec[-1]", stim.DetectorErrorModel),
        ("REPEAT[error] 2 { H 0\n}", stim.Circuit),
        ("DETECTOR[x D0] # D0\nH 0", stim.Circuit),
    ],
)
def test_the_content_tells_the_kind(text, kind, tmp_path):
    (tmp_path / "file").write_text(text)
    assert read_stim_file(tmp_path / "file") == kind(text)


def test_a_byte_that_does_not_decode_is_refused_in_a_tag_only(tmp_path):
    (path := tmp_path / "file").write_bytes(b"# [caf\xe9]\ndetector[a#] D0 # [\xe9]")
    assert read_stim_file(path).num_detectors == 1
    path.write_bytes(b"error(0.1) D0\ndetector[#caf\xe9] D0")
    with pytest.raises(InputError, match="line 2: a tag"):
        read_stim_file(path)
