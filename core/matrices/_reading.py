"""The one reader of users' binary matrices. A file's content tells its format, whatever its name."""

import io
import os
from typing import Any

from ._errors import InputError
from ._matrix import BinaryMatrix, array_matrix, check_shape
from ._matrix_market import BANNER, market_matrix
from ._matrix_text import text_matrix
from ._text_files import decode_text, read_bytes


def read_matrix(source: object, *, flag: str) -> BinaryMatrix:
    """The matrix that a flag gives as a path, an array, nested lists or a sparse matrix.

    Files may be text, CSV, npy, npz or Matrix Market. Of several arrays in an npz, that named as the flag is taken.

    >>> read_matrix([[1, 1, 0], [0, 1, 1]], flag="hx")
    BinaryMatrix(rows=(3, 6), width=3)
    """
    if isinstance(source, BinaryMatrix):
        return source
    if not isinstance(source, str | os.PathLike):
        return array_matrix(source, name=f"--{flag}")
    try:
        return _file_matrix(os.fspath(source), key=flag)
    except InputError as error:
        raise InputError(f"--{flag}: {error}") from None


def _file_matrix(path: str, *, key: str) -> BinaryMatrix:
    if not path:
        raise InputError("the path is empty")
    data, name = read_bytes(path), f"'{path}'"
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
        return array_matrix(array, name=name)
    text = decode_text(data, path)
    if banner := BANNER.search(text):
        return market_matrix(text, banner, name=name)
    return text_matrix(text, name=name)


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
        if len(chosen := named or loaded.files) != 1:
            raise InputError(f"{name} holds the arrays {loaded.files}; save just one, or name one '{key}'")
        return loaded[chosen[0]]
