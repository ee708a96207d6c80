import numpy as np
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from demforge.core import InputError
from demforge.dem_tools import ErrorModel
from support import surface_circuit, symptom_table

components = st.lists(st.sampled_from(["D0", "D1", "D2", "D11", "L0", "L2"]), min_size=1, max_size=4).map(" ".join)
tags = st.sampled_from(["", "[a]", r"[D1 (L0) ^ }\C\n\B]"])
instructions = st.one_of(
    st.builds(
        "error{}({}) {}".format,
        tags,
        st.sampled_from([0, 1e-9, 0.125, 0.5, 0.75, 1]),
        st.lists(components, max_size=3).map(" ^ ".join),
    ),
    st.builds("shift_detectors{}{} {}".format, tags, st.sampled_from(["", "(1)", "(0.5, -2, 3)"]), st.integers(0, 2)),
    st.builds("detector{}{} D0\nshift_detectors 1".format, tags, st.sampled_from(["", "(1, 2)", "(1e-7, 0, 0, 4)"])),
)
programs = st.recursive(
    st.lists(instructions, max_size=5).map("\n".join),
    lambda inner: st.builds("{}\nrepeat{} {} {{\n{}\n}}\n{}".format, inner, tags, st.integers(1, 3), inner, inner),
    max_leaves=6,
)


@given(programs)
def test_parsing_agrees_with_stims_own_objects(text):
    dem = stim.DetectorErrorModel(text)
    model = ErrorModel.from_stim(dem)
    assert (model.num_detectors, model.num_observables) == (dem.num_detectors, dem.num_observables)
    assert symptom_table(model.to_dem()) == pytest.approx(symptom_table(dem), rel=1e-6)
    assert model.num_mechanisms == len(symptom_table(dem))
    assert dict(enumerate(map(list, model.coordinates))) == dem.get_detector_coordinates()
    declared = {item.targets_copy()[0].val: item.tag for item in dem.flattened() if item.type == "detector"}
    assert model.tags == tuple(declared.get(index, "") for index in range(dem.num_detectors))
    again = ErrorModel.from_stim(model.to_dem())
    assert (again.tags, again.coordinates) == (model.tags, model.coordinates)


def test_looped_unrolled_and_decomposed_spellings_give_one_model():
    circuit = surface_circuit(7)
    first, *others = (
        ErrorModel.from_stim(circuit.detector_error_model(**options))
        for options in ({}, {"flatten_loops": True}, {"decompose_errors": True})
    )
    for other in others:
        assert (other.symptoms != first.symptoms).nnz == 0
        assert other.priors == pytest.approx(first.priors, rel=1e-12)


@pytest.mark.parametrize("body", ["error(0.1) D0", "shift_detectors 0"])
def test_an_endless_loop_is_refused_before_it_is_unrolled(body):
    with pytest.raises(InputError, match="the limit is"):
        ErrorModel.from_stim(stim.DetectorErrorModel(f"repeat 1000000000000 {{\n{body}\n}}"))


def test_a_random_detector_is_bad_input():
    with pytest.raises(InputError, match="non-deterministic"):
        ErrorModel.from_stim(stim.Circuit("H 0\nM 0\nDETECTOR rec[-1]"))


@pytest.mark.parametrize(("priors", "cause"), [([0.1], "a prior"), ([0.1, 2], "between"), ([0.1, np.nan], "between")])
def test_bad_priors_are_refused(priors, cause):
    with pytest.raises(InputError, match=cause):
        ErrorModel(check_matrix=np.eye(2), observable_matrix=np.ones((1, 2)), priors=priors)


def test_a_long_model_keeps_every_digit():
    priors = np.random.default_rng(0).random(12_000) ** 40
    text = "\n".join(f"error({prior!r}) D{index} L0" for index, prior in enumerate(priors.tolist()))
    model = ErrorModel.from_stim(stim.DetectorErrorModel(text))
    assert np.array_equal(model.priors, priors)
    assert np.array_equal(model.check_matrix.indices, np.arange(len(priors)))
