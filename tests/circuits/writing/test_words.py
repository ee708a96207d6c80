import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits.writing._words import MOST_LETTERS, format_word, parse_word, serial_word
from demforge.core import InputError

SEEDED = settings(derandomize=True, deadline=None, database=None)


def powers(inner):
    spellings = st.sampled_from(["{}", "^{}", "**{}", " ^ {}", "^{{{}}}"])
    return st.builds(lambda x, n, form: (x[0] + form.format(n), x[1] * n), inner, st.integers(1, 3), spellings)


def brackets(inner):
    groups = st.lists(inner, min_size=1, max_size=3).map(
        lambda parts: (f"({' '.join(text for text, _ in parts)})", "".join(word for _, word in parts))
    )
    return groups | powers(groups)


LETTERS = st.sampled_from("ZXIzxi").map(lambda letter: (letter, letter.upper()))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("ZZXX", "ZZXX"),
        ("Z2X2", "ZZXX"),
        ("Z^4X^4", "ZZZZXXXX"),
        ("zx^3", "ZXXX"),
        ("(ZX)^3Z", "ZXZXZXZ"),
        ("X¹²", "X" * 12),
    ],
)
def test_words_as_people_type_them(text, word):
    assert parse_word(text) == word


@SEEDED
@given(st.recursive(LETTERS | powers(LETTERS), brackets, max_leaves=6))
def test_any_nesting_reads_as_it_was_built(pair):
    text, word = pair
    assert parse_word(text) == word == parse_word(format_word(word))


@SEEDED
@given(st.text("ZXIz()^*{}0129 -²") | st.text())
def test_any_text_is_a_word_or_an_input_error(text):
    try:
        word = parse_word(text)
    except InputError as error:
        assert str(error).startswith("--schedule: ")
    else:
        assert set(word) <= set("ZXI") and 0 < len(word) <= MOST_LETTERS


@SEEDED
@given(st.text("ZX", min_size=1))
def test_serial_words_omit_letters_from_zx(word):
    serial = serial_word(word)
    assert serial.replace("I", "") == word and len(serial) % 2 == 0 and "II" not in serial
    assert {frozenset(serial[0::2]) - {"I"}, frozenset(serial[1::2]) - {"I"}} <= set(map(frozenset, ["Z", "X", ""]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ZY", "at 'Y'"),
        ("2Z", "at '2Z'"),
        ("Z^", r"at '\^'"),
        ("Z2^3", r"at '\^3'"),
        ("Z()", r"at '\)'"),
        ("ZX)", r"at '\)'"),
        ("(" * 5000 + "Z", "leaves a bracket open"),
        ("Z0X", "power of 0"),
        ("((Z99)99)99", "more than 10,000 letters"),
        ("Z" + "9" * 5000, "more than 10,000 letters"),
        (" ", "expected a word"),
        (3, "expected a word"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_bad_words(text, message):
    with pytest.raises(InputError, match=message):
        parse_word(text)
