"""Reading Stim's circuits and detector error models."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from .._errors import InputError
from ..limits import check_loops, require_within
from .text import read_text

if TYPE_CHECKING:
    import stim

_TAG = r"\[[^\]\n]*\]"
# An instruction starts a line or follows a brace. A tag may hold any mark, a brace or a # included.
_INSTRUCTION = re.compile(rf"#.*|([^\s#{{}}(\[]+)((?:{_TAG}|[^\n#{{}}\[]+)*)")
_COUNTS = {
    "QUBITS": "num_qubits",
    "DETECTORS": "num_detectors",
    "OBSERVABLES": "num_observables",
    "MECHANISMS": "num_errors",
}
_MODEL_ONLY = {"error", "logical_observable", "shift_detectors"}


def read_stim_file(path: str | os.PathLike[str]) -> stim.Circuit | stim.DetectorErrorModel:
    """Reads a circuit or a detector error model. The content says which, not the file's name.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "model.dem")
    ...     _ = path.write_text("error(0.125) D0 D1 L0", encoding="utf-16")
    ...     print(read_stim_file(path))
    error(0.125) D0 D1 L0
    """
    return parse_stim_text(read_text(path), str(path))


def parse_stim_text(text: str, path: str) -> stim.Circuit | stim.DetectorErrorModel:
    """`read_stim_file` for text that has been read already."""
    import stim

    is_model = _is_model(text)
    if is_model is None:
        raise InputError(f"'{path}' is empty; expected a Stim circuit or a detector error model")
    check_loops(text, f"'{path}'")
    _check_tags(text, path)
    try:
        # Stim's parsers need the last line to end: they can loop forever on a tag that the file cuts off.
        source = (stim.DetectorErrorModel if is_model else stim.Circuit)(text + "\n")
    except (ValueError, IndexError) as error:
        kind = "detector error model" if is_model else "Stim circuit"
        raise InputError(f"'{path}' is not a valid {kind}: {summarize_stim_error(error)}") from None
    check_sizes(source, f"'{path}'")
    return source


def check_sizes(source: stim.Circuit | stim.DetectorErrorModel, subject: str) -> dict[str, int]:
    """Refuses what is over the limits, and returns the size under each. Stim counts these without unrolling."""
    sizes = {name: getattr(source, attribute, 0) for name, attribute in _COUNTS.items()}
    for name, size in sizes.items():
        require_within(name, size, f"{subject} has {{}} {name.lower()}")
    return sizes


def summarize_stim_error(error: Exception) -> str:
    """The first paragraph of one of Stim's messages, which can run to pages, on one line."""
    if isinstance(error, UnicodeDecodeError):  # Stim quoted half of a character.
        return "it has a character outside ASCII where an instruction should be"
    return " ".join(str(error).strip().split("\n\n")[0].split())[:300]


def _check_tags(text: str, path: str) -> None:
    """Stim would keep the stand-in for a byte that did not decode, and so make different tags equal."""
    for match in re.finditer(rf"#.*|{_TAG}", text) if "\N{REPLACEMENT CHARACTER}" in text else ():
        if match[0][0] == "[" and "\N{REPLACEMENT CHARACTER}" in match[0]:
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"'{path}', line {line}: a tag has a character that did not decode; save it as UTF-8")


def _is_model(text: str) -> bool | None:
    """Decides by the first instruction that only one of the two formats has. None if there is no instruction."""
    answer = None
    for match in _INSTRUCTION.finditer(text):
        if not (name := (match[1] or "").lower()):
            continue
        if name == "detector":
            return re.search(r"\s[dD]\d+\s*$", re.sub(_TAG, "", match[2])) is not None
        if name != "repeat":
            return name in _MODEL_ONLY
        answer = False
    return answer
