"""Machine code on disk, for clusters whose nodes differ and share one folder.

numba's own cache watches only a kernel's file and not what it calls, numbers its entries through an index that racing
processes can cross, and lets a damaged file or a full disk stop the program. Here each entry is one file, named after
all that its code depends on and checked before it is loaded. Any trouble means only that the kernel is compiled again.
"""

import contextlib
import functools
import hashlib
import pickle
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, config, serialize

from ..files.output import write_file

_ROOT = Path(__file__).resolve().parents[2]
_MAY_CALL = {"decoders": ("dem_tools",), "studies": ("circuits", "dem_tools", "decoders")}
"""The packages besides its own and core from which a kernel can take code or constants."""
_SETTINGS = ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")
_PREFIX = "kernels-"


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """Takes the place of a dispatcher's cache. Raises `RuntimeError` if numba finds no folder that it can write."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._function_name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        package = function.__module__.partition(".")[2].partition(".")[0]
        self._watched = [_ROOT / name for name in ("core", package, *_MAY_CALL.get(package, ()))]
        self._sources = _digest(*map(_first_folder_digest, self._watched))

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        path = self._path(signature, context.codegen())
        with contextlib.suppress(Exception):
            content = path.read_bytes()
            if content[:32] == _seal(path, content[32:]):
                return self._impl.rebuild(context, pickle.loads(content[32:]))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            # After an upgrade under a running process, its code may be that of either release.
            if self._impl.check_cachable(result) and _digest(*map(_folder_digest, self._watched)) == self._sources:
                path, payload = self._path(signature, result.codegen), serialize.dumps(self._impl.reduce(result))
                for outdated in set(Path(self.cache_path).glob(f"{_PREFIX}*")) - {path.parents[1]}:
                    shutil.rmtree(outdated, ignore_errors=True)
                write_file(path, _seal(path, payload) + payload)

    def _path(self, signature: Any, codegen: Any) -> Path:
        """A folder for the sources, one inside it for the CPU and the tools, and a file for the argument types."""
        tools = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        machine = _digest(codegen.magic_tuple(), tools, [str(getattr(config, name, "")) for name in _SETTINGS])
        name = f"{self._function_name}-{_digest(str(signature))}.nbc"
        return Path(self.cache_path, _PREFIX + self._sources, machine, name)


def _seal(path: Path, payload: bytes) -> bytes:
    """It covers the name too, so a file that was copied over another is not taken for it."""
    return hashlib.sha256("/".join(path.parts[-3:]).encode() + payload).digest()


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:20]


def _folder_digest(folder: Path) -> str:
    total = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        with contextlib.suppress(OSError):
            total.update(path.relative_to(folder).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()


_first_folder_digest = functools.cache(_folder_digest)
