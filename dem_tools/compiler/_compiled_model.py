"""The compiler's result, and the folder that holds it."""

import io
import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import stim
from numpy.typing import NDArray

from ...core import InputError
from ...core.files.output import write_folder
from ...core.sparse import Sparse, binary, column_lists
from ..model.error_model import ErrorModel
from ..model.shots import ShotMap
from ..rewriting.circuit_detectors import with_mapped_detectors

FORMAT_VERSION = 1
FILES = ("model.dem", "detector_map.txt", "circuit.stim", "matrices.npz", "report.json")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CompiledModel:
    """What `compile_model` returns.

    >>> import pymatching
    >>> from demforge.dem_tools import compile_model
    >>> circuit = stim.Circuit.generated(
    ...     "repetition_code:memory", distance=9, rounds=3, before_measure_flip_probability=0.01
    ... )
    >>> compiled = compile_model(circuit)
    >>> shots, flips = circuit.compile_detector_sampler(seed=1).sample(100, separate_observables=True)
    >>> matcher = pymatching.Matching.from_detector_error_model(compiled.dem)
    >>> int((matcher.decode_batch(compiled.map_shots(shots)) != flips).sum())
    0
    """

    detector_map: Sparse
    """A sparse matrix of new detectors by input detectors."""
    model: ErrorModel
    """The errors of `dem`, in order, with their `^` components added up."""
    edges: ErrorModel | None
    """For the target `matching`, the distinct components with their combined probabilities."""
    report: dict[str, Any]
    """The content of `report.json`."""
    _dem_text: str
    _source_circuit: stim.Circuit | None

    @property
    def dem(self) -> stim.DetectorErrorModel:
        """The content of `model.dem`."""
        return stim.DetectorErrorModel(self._dem_text)

    @property
    def circuit(self) -> stim.Circuit | None:
        """If the input was a circuit, the same circuit with the detectors of `dem`."""
        return None if self._circuit_text is None else stim.Circuit(self._circuit_text)

    def map_shots(self, shots: NDArray[Any], *, bit_packed: bool = False) -> NDArray[Any]:
        """Turns detection events of the input, one shot to a row, into those of `dem`, in the same layout."""
        return self._shot_map.packed(shots) if bit_packed else self._shot_map.unpacked(shots)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Writes the compiled folder. It replaces an earlier compiled folder, but no other files."""
        earlier = _earlier_files(Path(folder))
        sources = column_lists(binary(self.detector_map.T))
        files: dict[str, str | bytes] = {
            "model.dem": self._dem_text,
            "detector_map.txt": "".join(" ".join(map(str, old)) + "\n" for old in sources),
            "matrices.npz": self._matrices(),
        }
        if self._circuit_text is not None:
            files["circuit.stim"] = self._circuit_text
        write_folder(folder, files | {"report.json": json.dumps(self.report, indent=2) + "\n"})
        for name in set(earlier) - set(self.report["files"]):  # An earlier circuit would not match the new detectors.
            Path(folder, name).unlink()

    @cached_property
    def _shot_map(self) -> ShotMap:
        return ShotMap(self.detector_map)

    @cached_property
    def _circuit_text(self) -> str | None:
        if self._source_circuit is None:
            return None
        return with_mapped_detectors(self._source_circuit, self.detector_map, self.model)

    def _matrices(self) -> bytes:
        arrays: dict[str, Any] = {}
        for prefix, model in (("", self.model), ("edge_", self.edges)):
            if model is not None:
                arrays[f"{prefix}priors"] = model.priors
                for name, matrix in (("check", model.check_matrix), ("observable", model.observable_matrix)):
                    for part in ("data", "indices", "indptr", "shape"):
                        arrays[f"{prefix}{name}_{part}"] = getattr(matrix, part)
        buffer = io.BytesIO()
        np.savez(buffer, **arrays)
        return buffer.getvalue()


def _earlier_files(folder: Path) -> list[str]:
    """The files that compiling would replace, once it is known that an earlier compilation wrote them all."""
    present = [name for name in FILES if os.path.isfile(folder / name)]
    try:
        report = json.loads((folder / "report.json").read_bytes())
        is_newer = report["format_version"] > FORMAT_VERSION
        written = [] if is_newer else list(report["files"])
    except (OSError, ValueError, LookupError, TypeError):
        is_newer, written = False, []
    if is_newer:
        raise InputError(
            f"'{folder}' has format version {report['format_version']}; upgrade demforge, or choose another folder"
        )
    if foreign := [name for name in present if name not in written]:
        raise InputError(
            f"'{folder}' holds a '{foreign[0]}' that is no part of a compiled folder of format version "
            f"{FORMAT_VERSION}, and it would be lost; move it or choose another folder"
        )
    return present
