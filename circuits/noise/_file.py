"""Noise files: the settings of a model as TOML."""

import os
import re
import tomllib
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...core import InputError
from ...core.files.text import read_text
from ...core.values import as_integer, find_choice, suggestion

FORMAT_VERSION = 1
_KEY = re.compile(r"""[\s\["']*([^=.\]"'#]*)""")


class NoiseFile(NamedTuple):
    path: str
    text: str
    settings: dict[str, Any]

    def place(self, key: str) -> str:
        """The file and the line of a key or a table, for a message."""
        for number, line in enumerate(self.text.split("\n"), start=1):
            if (match := _KEY.match(line)) and find_choice(match[1], [key]):
                return f"'{self.path}', line {number}"
        return f"'{self.path}'"


def read_noise_file(path: object, *, keys: Sequence[str]) -> NoiseFile:
    """Checks the keys, which may be in any case. The values are left to the model."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"--noise_file: expected the path of a file, but got {path!r}")
    file = NoiseFile(os.fspath(path), read_text(path), {})
    try:
        table = tomllib.loads(file.text)
    except (RecursionError, ValueError) as error:
        raise InputError(
            f"'{path}' is not valid TOML: {error}; write lines such as p2 = 0.003 or p_measure = \"5p\""
        ) from None
    stated = table.pop(next((key for key in table if find_choice(key, ["format_version"])), "format_version"), 1)
    if (version := as_integer(stated)) is None or version < 1:
        raise InputError(f"{file.place('format_version')}: format_version: expected 1, but got {stated!r}")
    if version > FORMAT_VERSION:
        raise InputError(f"'{path}' has format version {version}; upgrade demforge to read it")
    for written, value in table.items():
        place = file.place(written)
        if isinstance(value, dict):
            raise InputError(f"{place}: '{written}' is a table, and a noise file has only the keys {', '.join(keys)}")
        if (key := find_choice(written, keys)) is None:
            raise InputError(
                f"{place}: unknown key '{written}'{suggestion(written, keys)}; choose from {', '.join(keys)}"
            )
        if key in file.settings:
            raise InputError(f"{place}: '{key}' is given twice, in two spellings")
        if isinstance(value, list):
            raise InputError(f"{place}: {key}: expected one value; give several with its flag, or in a sweep spec")
        file.settings[key] = value
    if not file.settings:
        raise InputError(f"'{path}' has no settings; write lines such as p2 = 0.003")
    return file
