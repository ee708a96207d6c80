"""The one reader of users' binary matrices. A file's content tells its format, whatever its name."""

import io
import os
from collections.abc import Iterator, Mapping, Set
from typing import Any

from .._errors import InputError
from ..files.text import decode_text, read_bytes
from ._binary import BinaryMatrix, array_matrix, check_shape
from ._content import Content, Table
from ._documents import document_content
from ._layouts import text_content
from ._paulis import pauli_operators
from ._titles import role_of


def read_content(source: object, *, flag: str) -> Content:
    """What a flag gives as a path or as a Python value."""
    if isinstance(source, BinaryMatrix):
        return Table(source)
    if not isinstance(source, str | os.PathLike):
        return _value_content(source, flag=flag)
    try:
        return _file_content(os.fspath(source), key=flag)
    except InputError as error:
        raise InputError(f"--{flag}: {error}") from None


def _value_content(value: Any, *, flag: str) -> Content:
    name = f"--{flag}"
    if isinstance(value, Mapping) and not hasattr(value, "tocoo"):
        return document_content(value, name=name, key=flag)
    if isinstance(value, Set):
        raise InputError(f"{name}: a set has no order, and the circuit depends on that of the rows; give a list")
    if _is_stim_string(value):
        value = [value]
    elif isinstance(value, Iterator):
        value = list(value)
    elif getattr(getattr(value, "dtype", None), "kind", None) == "U":
        value = value.tolist()
    if isinstance(value, list | tuple) and value:
        if any(map(_is_stim_string, value)):  # Each is only as long as its last factor needs.
            strings = ((f"{name}, row {number}", str(each)) for number, each in enumerate(value, 1))
            return pauli_operators(strings, name=name, may_be_ragged=all(map(_is_stim_string, value)))
        first = value[0][0] if isinstance(value[0], list | tuple) and value[0] else value[0]
        if isinstance(first, str):
            return document_content(value, name=name, key=flag)
    return Table(array_matrix(value, name=name))


def _is_stim_string(value: object) -> bool:
    return type(value).__name__ == "PauliString" and type(value).__module__.startswith("stim")


def _file_content(path: str, *, key: str) -> Content:
    if not path:
        raise InputError("the path is empty")
    data, name = read_bytes(path), f"'{path}'"
    if data.startswith((b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file")):
        raise InputError(f"{name} is a MAT-file; save the matrix as text, as with writematrix(full(H), 'h.csv')")
    if data.startswith((b"\x1f\x8b", b"\xfd7zXZ")):
        raise InputError(f"{name} is compressed; unpack it first")
    if data.startswith((b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06")):
        try:
            array = _load_array(data, name=name, key=key)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # NumPy, SciPy, zipfile and zlib each raise their own kinds on damaged files.
            if "allow_pickle" in str(error):
                raise InputError(
                    f"{name} holds pickled objects, which are never loaded; save a numeric array with numpy.save, or "
                    "a sparse matrix with scipy.sparse.save_npz"
                ) from None
            raise InputError(f"{name} is cut short or damaged, or is no npy or npz file: {error}") from None
        return Table(array_matrix(array, name=name))
    return text_content(decode_text(data, path), name=name, key=key)


def _load_array(data: bytes, *, name: str, key: str) -> Any:
    import numpy as np

    loaded = np.load(io.BytesIO(data), allow_pickle=False)
    if isinstance(loaded, np.ndarray):
        return loaded
    with loaded:
        if "[Content_Types].xml" in loaded.files or "mimetype" in loaded.files:
            raise InputError(f"{name} is a spreadsheet or a document; save the matrix as CSV")
        if {"format", "shape", "data"} <= set(loaded.files):
            import scipy.sparse

            check_shape(tuple(loaded["shape"].tolist()), name=name)
            sparse = scipy.sparse.load_npz(io.BytesIO(data))
            if hasattr(sparse, "check_format"):
                sparse.check_format(full_check=True)  # Loading trusts the indices.
            return sparse
        named = [entry for entry in loaded.files if entry.lower().replace("_", "") == key]
        named = named or [entry for entry in loaded.files if role_of(entry) == key[1:]]
        if len(chosen := named or loaded.files) != 1:
            raise InputError(f"{name} holds the arrays {loaded.files}; save just one, or name one '{key}'")
        return loaded[chosen[0]]
