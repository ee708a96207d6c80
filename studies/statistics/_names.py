"""The metadata in a circuit's file name."""

import contextlib
import dataclasses
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

import sinter


def metadata_in(file_name: str) -> dict[str, Any]:
    """What sinter reads from a name, with commas allowed inside brackets. Any other name is kept under "file".

    >>> metadata_in("d=3,nkd=[[3,1,3]].stim"), metadata_in("mine.stim")
    ({'d': 3, 'nkd': '[[3,1,3]]'}, {'file': 'mine.stim'})
    """
    with contextlib.suppress(ValueError):
        return dict(sinter.comma_separated_key_values(file_name))
    terms = [term.partition("=") for term in _terms(PurePath(file_name).stem)]
    if not all(key and equals for key, equals, _ in terms):
        return {"file": file_name}
    return {key: _value(text) for key, _, text in terms}


def with_name_read(row: sinter.TaskStats) -> sinter.TaskStats:
    """The row with the metadata of its circuit's name, if that name is all that it has."""
    match row.json_metadata:
        case {"file": str(name), **rest} if not rest:
            return dataclasses.replace(row, json_metadata=metadata_in(name))
    return row


def _terms(text: str) -> Iterator[str]:
    depth = start = 0
    for place, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            yield text[start:place]
            start = place + 1
    yield "" if depth else text[start:]


def _value(text: str) -> object:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return text
