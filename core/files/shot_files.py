"""Shots in Stim's result formats. Stim parses and prints them; it wants paths, so they pass through a scratch file."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from .._errors import InputError
from .stim_files import summarize_stim_error
from .text import decode_text

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SHOT_FORMATS = ("01", "b8", "r8", "ptb64", "hits", "dets")
_TEXT_FORMATS = ("01", "hits", "dets")


def parse_shots(
    data: bytes, *, name: str, shot_format: str, num_detectors: int, num_observables: int
) -> NDArray[np.uint8]:
    """Bit-packed detection events. The `num_observables` bits that follow them in each shot are skipped."""
    import stim

    if shot_format in _TEXT_FORMATS:
        text = decode_text(data, name)
        if text and not text.endswith("\n"):
            text += "\n"
        if shot_format != "hits" and num_detectors + num_observables:  # Elsewhere a blank line is a quiet shot.
            text = "".join(line.strip() + "\n" for line in text.split("\n") if line.strip())
        data = text.encode()
    elif shot_format != "r8" and num_detectors + num_observables == 0:
        raise InputError(
            f"the model has no detectors, so the format {shot_format} cannot tell how many shots there are"
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shots")
        path.write_bytes(data)
        try:
            events: NDArray[np.uint8] = stim.read_shot_data_file(
                path=str(path),
                format=shot_format,
                num_detectors=num_detectors,
                num_observables=num_observables,
                separate_observables=True,
                bit_packed=True,
            )[0]
        except (ValueError, RuntimeError, IndexError) as error:
            bits = f"{num_detectors} detectors" + f" and {num_observables} observables" * (num_observables > 0)
            hint = " If they end with their observables, add --in_includes_appended_observables." * (
                not num_observables
            )
            cause = summarize_stim_error(error)
            raise InputError(
                f"'{name}' does not hold shots of {bits} in the format {shot_format}: {cause}{hint}"
            ) from None
    return events


def format_flips(flips: NDArray[np.uint8], *, shot_format: str, num_observables: int) -> bytes:
    """The file content for bit-packed flips of observables."""
    import stim

    if shot_format == "ptb64" and len(flips) % 64:
        raise InputError(f"the format ptb64 needs a multiple of 64 shots, but there are {len(flips)}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "flips")
        stim.write_shot_data_file(data=flips, path=str(path), format=shot_format, num_observables=num_observables)
        return path.read_bytes()
