"""The error-model type that every pass and decoder works on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import stim

from ..core import InputError
from ..core._limits import check_loops
from ..core._stim_files import check_sizes, summarize_stim_error
from ._dem_text import ParsedDem, instruction_head, parse_dem
from ._probability import odd_probabilities
from ._sparse import Floats, Indices, Sparse, binary, column_lists, column_weights, from_entries, group_columns, stack


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ErrorModel:
    """Independent error mechanisms, each flipping some detectors and some observables.

    >>> model = ErrorModel.from_stim(stim.DetectorErrorModel("error(0.25) D0 ^ D1 L0\\nerror(0.25) D1 D0 L0"))
    >>> print(model.to_dem())
    error(0.375) D0 D1 L0
    detector D1
    logical_observable L0
    """

    check_matrix: Sparse
    """Detectors by mechanisms, as a `scipy.sparse.csc_matrix`. Any matrix may be passed; it is taken modulo 2."""
    observable_matrix: Sparse
    """Observables by mechanisms, likewise."""
    priors: Floats
    """The probability of each mechanism."""
    coordinates: tuple[tuple[float, ...], ...] = ()
    """The coordinates of each detector. Leave it out if they have none."""
    tags: tuple[str, ...] = ()
    """The tag of each detector. Leave it out if they have none."""

    def __post_init__(self) -> None:
        set_field = object.__setattr__
        set_field(self, "check_matrix", binary(self.check_matrix))
        set_field(self, "observable_matrix", binary(self.observable_matrix))
        set_field(self, "priors", np.array(self.priors, dtype=np.float64))
        set_field(self, "coordinates", tuple(self.coordinates) or ((),) * self.num_detectors)
        set_field(self, "tags", tuple(self.tags) or ("",) * self.num_detectors)
        columns = (self.check_matrix.shape[1],), (self.observable_matrix.shape[1],)
        if not self.priors.shape == columns[0] == columns[1]:
            raise InputError(
                f"each mechanism needs a column in both matrices and a prior, but there are {columns[0][0]} and "
                f"{columns[1][0]} columns, and the priors have shape {self.priors.shape}"
            )
        if not np.all((self.priors >= 0) & (self.priors <= 1)):
            raise InputError("priors must be probabilities between 0 and 1")
        if not len(self.coordinates) == len(self.tags) == self.num_detectors:
            raise InputError(f"coordinates and tags need one entry for each of the {self.num_detectors} detectors")
        self.priors.flags.writeable = False

    @classmethod
    def from_stim(cls, source: stim.Circuit | stim.DetectorErrorModel) -> ErrorModel:
        """The model of a circuit or a DEM, with equal mechanisms merged.

        Suggested `^` splits are ignored, so every spelling of the same noise gives the same model.
        """
        return from_parsed(parse_dem(derive_dem(source))).merged()[0]

    @property
    def num_detectors(self) -> int:
        return int(self.check_matrix.shape[0])

    @property
    def num_observables(self) -> int:
        return int(self.observable_matrix.shape[0])

    @property
    def num_mechanisms(self) -> int:
        return len(self.priors)

    @cached_property
    def symptoms(self) -> Sparse:
        """The check matrix above the observable matrix."""
        return stack([self.check_matrix, self.observable_matrix])

    def merged(self) -> tuple[ErrorModel, Sparse]:
        """Combines mechanisms with equal symptoms, and leaves out those that do nothing or never happen.

        Returns the new model, in an order that depends on the symptoms alone, and the matrix of new by old
        mechanisms that says where each one went.
        """
        kept, groups = group_columns(self.symptoms)
        priors = odd_probabilities(self.priors, groups, len(kept))
        matters = (priors > 0) & (column_weights(self.symptoms)[kept] > 0)
        old = np.flatnonzero(matters[groups])
        destinations = from_entries((np.cumsum(matters) - 1)[groups[old]], old, (int(matters.sum()), len(groups)))
        return self.with_mechanisms(kept[matters], priors[matters]), destinations

    def with_mechanisms(self, mechanisms: Indices, priors: Floats) -> ErrorModel:
        """The model of the listed mechanisms only, with new priors."""
        return replace(
            self,
            check_matrix=self.check_matrix[:, mechanisms],
            observable_matrix=self.observable_matrix[:, mechanisms],
            priors=priors,
        )

    def to_dem(self) -> stim.DetectorErrorModel:
        """The model as Stim's type, with one `error` for each mechanism, in order."""
        return stim.DetectorErrorModel(dem_text(self, target_texts(self), self.priors))

    def __repr__(self) -> str:
        sizes = f"{self.num_detectors} detectors, {self.num_observables} observables, {self.num_mechanisms} mechanisms"
        return f"<ErrorModel with {sizes}>"


def from_parsed(parsed: ParsedDem) -> ErrorModel:
    """The model with a mechanism for each parsed column, not yet merged."""
    count = len(parsed.tags)
    return ErrorModel(
        check_matrix=parsed.symptoms[:count],
        observable_matrix=parsed.symptoms[count:],
        priors=parsed.priors[parsed.owners],
        coordinates=tuple(parsed.coordinates),
        tags=tuple(parsed.tags),
    )


def as_error_model(source: ErrorModel | stim.Circuit | stim.DetectorErrorModel) -> ErrorModel:
    """The merged model of anything that has one."""
    return source.merged()[0] if isinstance(source, ErrorModel) else ErrorModel.from_stim(source)


def derive_dem(source: stim.Circuit | stim.DetectorErrorModel) -> stim.DetectorErrorModel:
    """A circuit's DEM, with disjoint errors treated as sinter treats them. A DEM is returned as it is."""
    if isinstance(source, stim.DetectorErrorModel):
        return source
    if not isinstance(source, stim.Circuit):
        raise TypeError(f"expected a stim.Circuit or a stim.DetectorErrorModel, not {type(source).__name__}")
    check_sizes(source, "the circuit")
    check_loops(str(source), "the circuit")
    try:
        return source.detector_error_model(approximate_disjoint_errors=True)
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim cannot derive the circuit's error model: {summarize_stim_error(error)}") from None


def target_texts(model: ErrorModel) -> list[str]:
    """The targets of each mechanism, as in 'D0 D4 L1'."""
    names = [f"D{index}" for index in range(model.num_detectors)]
    names += [f"L{index}" for index in range(model.num_observables)]
    return [" ".join([names[row] for row in rows]) for rows in column_lists(model.symptoms)]


def dem_text(model: ErrorModel, targets: list[str], priors: Floats) -> str:
    """DEM text for these errors that declares the model's detectors and observables, so that their counts survive."""
    lines = [f"error({prior!r}) {text}" for prior, text in zip(priors.tolist(), targets, strict=True)]
    for index, (position, tag) in enumerate(zip(model.coordinates, model.tags, strict=True)):
        if position or tag or index == model.num_detectors - 1:
            lines.append(f"{instruction_head('detector', position, tag)} D{index}")
    lines += [f"logical_observable L{index}" for index in range(model.num_observables)]
    return "".join(line + "\n" for line in lines)
