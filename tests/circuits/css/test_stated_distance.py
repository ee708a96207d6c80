"""A distance and a name that the user states for a code from matrices."""

import pytest
from logical_operations import HAMMING

from demforge import CssCode, InputError, Noise
from demforge.circuits import MemoryExperiment
from demforge.studies.statistics import facts_of, metadata_in, tell_apart


def test_it_names_the_file_and_sets_the_rounds():
    code = CssCode(hx=HAMMING, hz=HAMMING, distance=3)
    assert ",n=7,k=1,d=3,r=3," in MemoryExperiment(code, noise=Noise("phenomenological", p=0.01)).file_name


@pytest.mark.parametrize(("stated", "message"), [(4, "of weight 3"), (2, "at least 3"), (0, "from 1 up")])
def test_a_wrong_one_is_refused(stated, message):
    with pytest.raises(InputError, match=f"--distance: .*{message}"):
        CssCode(hx=HAMMING, hz=HAMMING, distance=stated)


def test_a_name_reaches_the_file_and_the_legend():
    code = CssCode(hx=HAMMING, hz=HAMMING, distance=3, name="my_steane")
    name = MemoryExperiment(code, noise=Noise("code_capacity", p=0.01)).file_name
    assert tell_apart([facts_of("mine", metadata_in(name))])[1] == ["my_steane [[7,1,3]]"]
    with pytest.raises(InputError, match="--name"):
        CssCode(hx=HAMMING, hz=HAMMING, name="../a,b=1")
