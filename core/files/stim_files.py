"""Reading Stim's circuits and detector error models."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from ._errors import InputError
from ._limits import check_loops, require_within
from ._text_files import read_text

if TYPE_CHECKING:
    import stim

_INSTRUCTION = re.compile(r"^[ \t]*([^\s#{}(\[]+)(.*)", re.MULTILINE)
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
    try:
        # Stim's parsers need the last line to end: they can loop forever on a tag that the file cuts off.
        source = (stim.DetectorErrorModel if is_model else stim.Circuit)(text + "\n")
    except (ValueError, IndexError) as error:
        kind = "detector error model" if is_model else "Stim circuit"
        raise InputError(f"'{path}' is not a valid {kind}: {summarize_stim_error(error)}") from None
    check_sizes(source, f"'{path}'")
    return source


def check_sizes(source: stim.Circuit | stim.DetectorErrorModel, subject: str) -> None:
    """Refuses what is over the limits. Stim counts these without unrolling."""
    for name, attribute in _COUNTS.items():
        require_within(name, getattr(source, attribute, 0), f"{subject} has {{}} {name.lower()}")


def summarize_stim_error(error: Exception) -> str:
    """The first paragraph of one of Stim's messages, which can run to pages, on one line."""
    if isinstance(error, UnicodeDecodeError):  # Stim quoted half of a character.
        return "it has a character outside ASCII where an instruction should be"
    return " ".join(str(error).strip().split("\n\n")[0].split())[:300]


def _is_model(text: str) -> bool | None:
    """Decides by the first instruction that only one of the two formats has. None if there is no instruction."""
    answer = None
    for match in _INSTRUCTION.finditer(text):
        name = match[1].lower()
        if name == "detector":
            return re.search(r"\s[dD]\d+\s*$", match[2].split("#")[0]) is not None
        if name != "repeat":
            return name in _MODEL_ONLY
        answer = False
    return answer
