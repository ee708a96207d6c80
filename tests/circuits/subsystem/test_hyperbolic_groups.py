import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits.subsystem import _cosets, hyperbolic_groups
from demforge.circuits.subsystem._cosets import enumerate_group
from demforge.circuits.subsystem._hyperbolic_groups import group_darts
from demforge.circuits.subsystem._relators import read_relators
from demforge.cli import main
from demforge.core import InputError


def test_every_listed_group_has_its_order_and_obeys_its_relators():
    assert len(hyperbolic_groups()) == 56
    for group in hyperbolic_groups():
        rho, sigma = map(np.array, group_darts(faces=group.faces, relators=group.relators))
        assert sorted(rho) == sorted(sigma) == list(range(group.order))
        letters = {"r": rho, "s": sigma, "R": np.argsort(rho), "S": np.argsort(sigma)}
        for word in ("r" * group.faces, "ssss", "rsrs", *group.relators):
            darts = np.arange(group.order)
            for letter in word:
                darts = letters[letter][darts]
            assert (darts == np.arange(group.order)).all()


@pytest.mark.parametrize(
    ("relators", "order"),
    [
        ("r, s", 1),
        ("r^5, s^7, rsRS", 35),
        ("r^4, r^2 = s^2, Srs = R", 8),  # The quaternions.
        ("r^2, s^3, (rs)^5", 60),  # A5.
        ("r^2, s^3, (rs)^7, (rsRS)^4", 168),  # PSL(2,7).
        ("r^2, s^3, (rs)^7, (rsRS)^8", 10752),  # Leech and Mennicke's group.
        ("Rs^2r = s^3, Sr^2s = r^3", 1),  # Trivial, but only after many coincidences.
    ],
)
def test_groups_of_known_order(relators, order):
    assert len(enumerate_group(read_relators(relators))[0]) == order


def test_an_order_takes_its_first_entry():
    first, second, *_ = (group for group in hyperbolic_groups() if group.order == 512)
    assert group_darts(order=" 512", faces="8") == group_darts(relators=first.relators)
    assert group_darts(order=512) != group_darts(relators=second.relators)


@pytest.mark.parametrize(
    "text",
    ["s R s R", "(sR)^2", "(s*r**-1) ** 2", "[s r⁻¹]²", "(sr^{-1})2", "(rS)^(-2)", "sR = rS", "(sigma rho^-1)^2 = 1"],
)
def test_spellings_of_one_relator(text):
    assert read_relators(text) == read_relators([text]) == ("sRsR",)


@pytest.mark.parametrize("value", ["sRsR ssrr", "(s R)^2 s^2r^2", "s R s R, ssrr", "sRsR;ssrr;", ["sR sR", "ssrr"]])
def test_spellings_of_two_relators(value):
    assert read_relators(value) == ("sRsR", "ssrr")


def _products(parts):
    def power(pair):
        (text, word), exponent = pair
        return f"({text})^{exponent}", (word if exponent > 0 else word[::-1].swapcase()) * abs(exponent)

    joined = st.tuples(parts, parts).map(lambda pair: (f"{pair[0][0]}*{pair[1][0]}", pair[0][1] + pair[1][1]))
    return joined | st.tuples(parts, st.integers(-2, 2)).map(power)


@settings(derandomize=True, deadline=None)
@given(st.recursive(st.sampled_from([(letter, letter) for letter in "rRsS"]), _products, max_leaves=8))
def test_nested_powers_expand(case):
    text, word = case
    while word != (shorter := word.replace("rR", "").replace("Rr", "").replace("sS", "").replace("Ss", "")):
        word = shorter
    assert read_relators(text) == (word,)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("rsRS()[]^-*0192=, x²", max_size=14))
def test_any_text_gives_words_or_an_input_error(text):
    try:
        assert set("".join(read_relators(text))) <= set("rRsS")
    except InputError as error:
        assert str(error).startswith("--relators: ")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({}, "no group is given"),
        ({"order": 32, "relators": "sRsR"}, "both given"),
        ({"order": 300}, "nearest are 288 and 320"),
        ({"order": 96}, "one has with --faces 6"),
        ({"order": 32, "faces": 10}, "choose from 6, 8, 12"),
        ({"order": "3.5"}, "whole number"),
        ({"relators": "sRxR"}, "at 'x'"),
        ({"relators": "(sR"}, "is missing"),
        ({"relators": "r^2^3"}, r"at '\^3'"),
        ({"relators": "sRsR r^4"}, "multiply or separate"),
        ({"relators": "((sR)^9999)^9999"}, "more than 10,000 letters"),
        ({"relators": [1]}, "expected words"),
        ({"relators": "r^4, sRsR"}, "r has order 4, but .* needs 8"),
        ({"relators": "ss"}, "s has order 2"),
        ({"relators": "rs", "faces": 4}, "rs has order 1"),
        ({"relators": "(sR)^40"}, "bound of 1,000,000 cosets"),
    ],
)
def test_bad_groups_name_the_cause(flags, cause):
    with pytest.raises(InputError, match=cause):
        group_darts(**flags)


def test_long_relators_meet_the_bound_on_steps(monkeypatch):
    monkeypatch.setattr(_cosets, "MOST_STEPS", 100_000)
    with pytest.raises(InputError, match="bound of 100,000 steps"):
        group_darts(relators="ssrSrrSrssRR, r^8000")


def test_the_listing(capsys):
    assert main(["groups"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["8", "2688", "[[2016,338,5]]", "[[8064,338,10]]", "yes", "sRsRsRsRsRsR", "ssrSrrrSrSSRRR"] in lines
    assert main(["groups", "--json"]) == 0
    entries = json.loads(capsys.readouterr().out)
    assert len(entries) == len(lines) - 1 == 56
    assert entries[0]["codes"][1] == {"refine": 2, "n": 96, "k": 6, "d": 4}
