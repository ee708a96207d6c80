"""The error-model type that every pass and decoder works on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import stim

from ...core import InputError
from ...core.circuit_text import instruction_head
from ...core.files.stim_files import check_sizes, summarize_stim_error
from ...core.limits import check_loops
from ...core.sparse import (
    Floats,
    Indices,
    Sparse,
    binary,
    column_weights,
    from_columns,
    group_columns,
    joined_columns,
    stack,
)
from .dem_text import ParsedDem, parse_dem
from .probability import odd_probabilities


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
        parsed = parse_dem(derive_dem(source))
        kept, priors, _ = merge_columns(parsed.symptoms, parsed.priors)
        return from_symptoms(parsed.symptoms[:, kept], priors, parsed.coordinates, parsed.tags)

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
        kept, priors, destinations = merge_columns(self.symptoms, self.priors)
        return self.with_mechanisms(kept, priors), destinations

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
    return from_symptoms(parsed.symptoms, parsed.priors[parsed.owners], parsed.coordinates, parsed.tags)


def from_symptoms(
    symptoms: Sparse, priors: Floats, coordinates: Sequence[tuple[float, ...]], tags: Sequence[str]
) -> ErrorModel:
    """The model that takes over this matrix as its `symptoms`. There is a tag for each detector."""
    model = ErrorModel(
        check_matrix=symptoms[: len(tags)],
        observable_matrix=symptoms[len(tags) :],
        priors=priors,
        coordinates=tuple(coordinates),
        tags=tuple(tags),
    )
    vars(model)["symptoms"] = symptoms  # Fills the cached property.
    return model


def merge_columns(symptoms: Sparse, priors: Floats) -> tuple[Indices, Floats, Sparse]:
    """`ErrorModel.merged` on bare arrays: the columns that remain, their new priors, and where each column went."""
    kept, groups = group_columns(symptoms)
    priors = odd_probabilities(priors, groups, len(kept))
    matters = (priors > 0) & (column_weights(symptoms)[kept] > 0)
    stays = matters[groups]
    destinations = from_columns((np.cumsum(matters) - 1)[groups[stays]], stays.astype(np.int64), int(matters.sum()))
    return kept[matters], priors[matters], destinations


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
    return joined_columns(model.symptoms, names, " ")


def dem_text(model: ErrorModel, targets: list[str], priors: Floats) -> str:
    """DEM text for these errors that declares the model's detectors and observables, so that their counts survive."""
    lines = error_lines(targets, priors)
    for index, (position, tag) in enumerate(zip(model.coordinates, model.tags, strict=True)):
        if position or tag or index == model.num_detectors - 1:
            lines.append(f"{instruction_head('detector', position, tag)} D{index}")
    lines += [f"logical_observable L{index}" for index in range(model.num_observables)]
    return "\n".join([*lines, ""])


def error_lines(targets: list[str], priors: Floats) -> list[str]:
    """An `error` instruction for each prior. Equal priors are spelled once, since that is the slow part."""
    distinct, which = np.unique(priors, return_inverse=True)
    heads = [f"error({prior!r}) " for prior in distinct.tolist()]
    return [heads[index] + text for index, text in zip(which.tolist(), targets, strict=True)]
