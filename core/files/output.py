"""Writing files so that they appear whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO

from .._errors import InputError


def write_file(path: str | os.PathLike[str], content: str | bytes | IO[bytes]) -> None:
    """Writes one file. A failure leaves an earlier file of that name as it was."""
    write_files([(Path(path), content)])


def write_files(files: Iterable[tuple[Path, str | bytes | IO[bytes]]]) -> None:
    """Writes every file under a temporary name, and renames them, in order, only once all are whole.

    `files` may be a generator, so that one content at a time is in memory. Missing folders are made.
    """
    staged: list[tuple[Path, Path]] = []
    made: list[Path] = []
    path = Path()
    try:
        for path, content in files:
            if path.is_dir():
                raise InputError(f"cannot write '{path}': it is a folder")
            if path.exists() and not path.is_file():  # A pipe or a device must not be renamed over.
                _fill(path, content)
                continue
            target = path.resolve()
            made += [folder for folder in reversed(target.parents) if not folder.exists()]
            target.parent.mkdir(parents=True, exist_ok=True)
            temporary = target.with_name(f".demforge-{secrets.token_hex(6)}.part")
            staged.append((temporary, target))
            _fill(temporary, content)
            if target.exists():
                shutil.copymode(target, temporary)
        for temporary, path in staged:
            temporary.replace(path)
    except BaseException as error:
        for temporary, _ in staged:
            with contextlib.suppress(OSError):
                temporary.unlink()
        for folder in reversed(made):
            with contextlib.suppress(OSError):
                folder.rmdir()
        if isinstance(error, OSError) and not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write '{path}': {error.strerror}") from None
        raise


def _fill(path: Path, content: str | bytes | IO[bytes]) -> None:
    if isinstance(content, str | bytes):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    else:
        with path.open("wb") as file:
            shutil.copyfileobj(content, file)


def write_folder(folder: str | os.PathLike[str], files: Mapping[str, str | bytes]) -> None:
    """Writes named files into a folder, all or none. Other files in it stay."""
    if Path(folder).exists() and not Path(folder).is_dir():
        raise InputError(f"cannot write into '{folder}': it is a file, not a folder")
    write_files((Path(folder, name), content) for name, content in files.items())
