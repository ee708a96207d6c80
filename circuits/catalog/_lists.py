"""Several values of one flag: a sequence, or text with commas where those cannot mean anything else."""

import numbers
import re
from collections.abc import Iterable, Mapping

from ...core import InputError
from ._flags import Flag

_OUTER_COMMA = re.compile(r",(?![^\[⟦]*[\]⟧])")
_PARAMETERS = re.compile(r"[\[⟦(\s]*[0-9]+\s*,[0-9,\s]*[\]⟧)\s]*")


def flag_values(flag: Flag, given: object) -> list[object]:
    """Each value that a flag is given."""
    if hasattr(given, "tolist"):  # A NumPy array or scalar.
        given = given.tolist()
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        return _split(flag, given)
    values = list(given)
    if not values:
        raise InputError(f"--{flag.name}: the list of values is empty")
    if flag.is_phrase and all(isinstance(value, str) for value in values):
        return [values]
    if flag.is_vector and all(isinstance(value, numbers.Real) for value in values):
        return [values]
    return [each for value in values for each in _split(flag, value)]


def _split(flag: Flag, value: object) -> list[object]:
    if not isinstance(value, str) or "," not in value or flag.has_own_commas or flag.is_vector or flag.is_phrase:
        return [value]
    if flag.name == "code" and _PARAMETERS.fullmatch(value):
        return [value]
    text = value.strip()
    if inner := re.fullmatch(r"\[([^\[\]]*)\]", text):
        text = inner[1]
    parts = [part.strip() for part in _OUTER_COMMA.split(text.removesuffix(","))]
    if _could_be_within_a_number(flag, text):
        raise InputError(
            f"--{flag.name}: a comma in {value!r} could be part of a number; write decimals with a point and thousands "
            "with no mark, or put spaces between the values"
        )
    return list(parts)


def _could_be_within_a_number(flag: Flag, text: str) -> bool:
    if re.search(r",0[0-9]", text) or re.fullmatch(r"[0-9](,[0-9]{3})+", text):
        return True
    if not flag.is_real or "." in text:
        return False
    # Two whole numbers could be one decimal, and so could any that follows a 0 or comes before 5e-3 or 5%.
    return bool(re.fullmatch(r"[0-9]+,[0-9]+", text) or re.search(r"(^|[,\s])(0,[0-9]|[0-9]+,[0-9]+\s*[eE%])", text))
