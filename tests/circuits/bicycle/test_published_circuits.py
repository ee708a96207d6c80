"""Our gross memories against IBM's and Google's."""

import collections
import re

import pytest
import stim

from demforge.circuits import Noise, bb_code, memory_circuit
from support import published


@pytest.fixture(scope="module")
def gross(oracle):
    circuit = memory_circuit(bb_code("gross"), noise=Noise("uniform", p=0.003), rounds=12, basis="Z")
    return oracle.mechanisms(circuit, types=[3])


def sizes(mechanisms):
    return collections.Counter(len(fired) for fired, _ in mechanisms)


def profile(mechanisms):
    """Does not depend on how detectors are numbered, or on the choice of logicals."""
    return sorted((len(fired), round(p, 10)) for (fired, _), p in mechanisms.items())


def interior(mechanisms):
    detectors = sorted(set().union(*(fired for fired, _ in mechanisms)))
    inner = set(detectors[72:-72])
    return {key: p for key, p in mechanisms.items() if key[0] <= inner}


def test_gross_has_ibms_counts(gross):
    assert sizes(gross) == {2: 864, 3: 5328, 4: 864, 5: 864, 6: 864}
    assert sum(gross.values()) == pytest.approx(35.55, rel=0.03)


def test_gross_has_the_probabilities_of_ibms_file_between_its_ends(gross, oracle):
    circuit = published("c=bb144,from=ibm,*p=0.003.stim")
    # The file marks no types, but its only X_ERRORs follow resets in Z, and between them they fire every Z detector.
    resets = re.sub(r"(?m)^\s*(DEPOLARIZE|Z_ERROR).*$|(?<=MX)\(.*\)", "", str(circuit))
    z_detectors = set().union(*(fired for fired, _ in oracle.mechanisms(stim.Circuit(resets))))
    assert len(z_detectors) == 936
    theirs = oracle.mechanisms(circuit, detectors=z_detectors)
    assert sizes(theirs) == sizes(gross)
    # The two prepare and read the data with different noise, which the first and last 72 detectors see.
    assert profile(interior(gross)) == profile(interior(theirs))
    assert len(interior(gross)) > 0.8 * len(gross)


def test_si1000_gross_has_googles_error_model(oracle):
    theirs = published("c=bb144,from=google,*")
    ours = memory_circuit(bb_code("gross"), noise=Noise("si1000", p=0.002), rounds=12)
    assert profile(oracle.mechanisms(ours)) == profile(oracle.mechanisms(theirs))
