"""Names such as `symatch:gap=4`, for decoders that discard the shots whose gap is below a threshold."""

import itertools
import math
import re
import sys

from ..core import InputError
from .contract import Decoder, Postselected
from .registry import decoder_name, decoder_named, sinter_decoders

_THRESHOLD = re.compile(r"\s*gap\s*=\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)\s*", re.IGNORECASE)


def sinter_gap_decoders(*names: str) -> dict[str, Decoder | Postselected]:
    """`sinter_decoders`, and also these names with thresholds.

    `sinter collect` calls its `--custom_decoders_module_function` with no arguments, and copies the result. So with no
    names they are read from the command line's `--decoders`.

    >>> sinter_gap_decoders("symatch:gap=4")["symatch:gap=4"].min_gap
    4.0
    """
    decoders: dict[str, Decoder | Postselected] = {**sinter_decoders()}
    for spelling in names or _on_command_line():
        if ":" in spelling:
            name, min_gap = split_name(spelling)
            assert min_gap is not None
            decoders[spelling] = Postselected(decoder_named(name, gaps=True), min_gap)
    return decoders


def split_name(spelling: str) -> tuple[str, float | None]:
    """The name of a decoder, and its threshold if it has one."""
    name, colon, rest = spelling.partition(":")
    if not colon:
        return decoder_name(name), None
    if not (match := _THRESHOLD.fullmatch(rest)) or math.isinf(float(match[1])):
        raise InputError(f"cannot read the decoder '{spelling}'; a threshold is at least 0, as in '{name}:gap=4.5'")
    return decoder_name(name), float(match[1])


def joined_name(name: str, min_gap: float | None) -> str:
    """The one spelling of a name and a threshold. It keeps all digits, so that no two thresholds share it."""
    return name if min_gap is None else f"{name}:gap={min_gap!r}".removesuffix(".0")


def _on_command_line() -> list[str]:
    """The names with a threshold. Others may belong to another function. The flag may be abbreviated."""
    words = [part for word in sys.argv for part in (word.split("=", 1) if word.startswith("--") else [word])]
    return [
        name
        for place, word in enumerate(words)
        if len(word) > 2 and "--decoders".startswith(word)
        for name in itertools.takewhile(lambda each: not each.startswith("-"), words[place + 1 :])
        if ":gap" in name.lower()
    ]
