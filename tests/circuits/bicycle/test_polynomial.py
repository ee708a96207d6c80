import pytest
from hypothesis import given
from hypothesis import strategies as st

from demforge.circuits.bicycle._polynomial import format_polynomial, parse_polynomial
from demforge.circuits.bicycle._torus import Torus, read_torus
from demforge.core import InputError

powers = st.integers(-40, 40)
monomials = st.tuples(powers, powers)
polynomials = st.lists(monomials, min_size=1, max_size=6).map(tuple)
tori = st.builds(Torus, st.integers(1, 9), st.integers(1, 9), st.integers(0, 9))
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("x**3 + y + y²", [(3, 0), (0, 1), (0, 2)]),
        ("x^-1*y^3", [(-1, 3)]),
        ("x^{-1}y^3", [(-1, 3)]),
        ("x^(-1)", [(-1, 0)]),
        (" 1 + xy + y x x ", [(0, 0), (1, 1), (2, 1)]),
        ("x^12+1*y+x^0", [(12, 0), (0, 1), (0, 0)]),
        ("x^\N{MINUS SIGN}2·y⁻¹⁰", [(-2, -10)]),
        ("1+pi+pi^2", [(0, 0), (1, 1), (2, 2)]),
        ("1 + π + π⁵⁸", [(0, 0), (1, 1), (58, 58)]),
        (r"$a(\pi) = 1 + \pi^{13} + x \cdot y$", [(0, 0), (13, 13), (1, 1)]),
        ("1+xy+(xy)^58", [(0, 0), (1, 1), (58, 58)]),
        ("x(x^2*y)**-2 + (y)", [(-3, -2), (0, 1)]),
        ("x + z^4", [(1, 0), (4, 4)]),
        ("A = X^3 + Y", [(3, 0), (0, 1)]),
    ],
)
def test_spellings(text, terms):
    assert list(parse_polynomial(text, flag="a")) == terms


@given(polynomials, st.data())
def test_any_mix_of_spellings_gives_the_terms_in_order(terms, data):
    def factor(variable, power):
        styles = [f"^{power}", f"**{power}", f" ^ ({power})", f"^{{{power}}}", str(power).translate(RAISED)]
        return variable + data.draw(st.sampled_from(styles))

    joints = st.sampled_from(["", "*", " ", " * "])
    text = " + ".join(factor("x", i) + data.draw(joints) + factor("y", j) for i, j in terms)
    assert parse_polynomial(text, flag="a") == terms


@given(monomials, powers, st.sampled_from(["pi", "z", "(xy)", "( y * x )"]), powers)
def test_powers_of_products_multiply_out(term, power, diagonal, steps):
    text = f"({format_polynomial([term])})^{power} {diagonal}^{steps}"
    assert parse_polynomial(text, flag="a") == ((term[0] * power + steps, term[1] * power + steps),)


@given(polynomials)
def test_printing_parses_back(terms):
    assert parse_polynomial(format_polynomial(terms), flag="a") == terms


@given(st.text("xy1203+-*^(){} ²⁻z.", max_size=10))
def test_any_text_is_read_or_refused_by_flag(text):
    try:
        assert len(parse_polynomial(text, flag="b")) == text.count("+") + 1
    except InputError as error:
        assert str(error).startswith("--b: ")


@pytest.mark.parametrize(
    "text",
    ["", "0", "2x", "x3", "11", "x+", "+x", "x++y", "x^", "x^+1", "x^1.5", "x^2 1", "x^2^3", "x-y", "x^(2}", "(x", 1],
)
def test_doubtful_text_is_refused(text):
    with pytest.raises(InputError, match=r"^--a: "):
        parse_polynomial(text, flag="a")


def test_the_message_shows_where_reading_stopped():
    with pytest.raises(InputError) as caught:
        parse_polynomial("x^3+w", flag="a")
    assert (
        str(caught.value) == "--a: cannot read 'x^3+w' at 'w'; use only x and y, or pi or z for xy, as in 'x^3+y+y^2'"
    )


@given(tori, monomials, monomials)
def test_translations_form_the_group_of_the_twisted_torus(torus, first, second):
    identity = list(range(torus.size))
    assert torus.translate((torus.width, 0)) == torus.translate((torus.twist, torus.height)) == identity
    one, other = torus.translate(first), torus.translate(second)
    assert sorted(one) == identity
    assert [other[site] for site in one] == torus.translate((first[0] + second[0], first[1] + second[1]))


@given(tori, polynomials)
def test_cancelling_keeps_the_sites_that_occur_an_odd_number_of_times(torus, terms):
    sites = [torus.site(*term) for term in terms]
    odd = {site for site in sites if sites.count(site) % 2}
    assert sorted(torus.site(*term) for term in torus.cancel(terms)) == sorted(odd)


def test_reading_a_torus():
    assert read_torus("12, 6") == read_torus([12, 6, 0]) == read_torus("12x6x12") == (12, 6, 0)
    assert {read_torus(each) for each in ("(12, 6)", "[12,6]", "12 6", "12\N{MULTIPLICATION SIGN}6")} == {(12, 6, 0)}
    assert read_torus("24") == read_torus(24) == read_torus([24]) == (24, 1, 0)
    assert read_torus("10,12,-7") == (10, 12, 3)
    for bad in ("0", "0,6", "6,-6", "6,6,", "1,2,3,4", "a,b", (6.5, 6), (True, 6), 6.0, None):
        with pytest.raises(InputError, match=r"^--torus: "):
            read_torus(bad)
