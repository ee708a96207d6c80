"""Which gauge detectors make up each stabilizer's, read from their tags."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import replace
from typing import Generic, TypeVar

from ...core import InputError
from ...core.sparse import Sparse, from_entries
from ...core.tags import Piece, take_pieces
from ..model.error_model import ErrorModel
from ..model.projection import project

_Item = TypeVar("_Item")


class Grouper(Generic[_Item]):
    """Collects pieces in order. The k-th detectors with each place of a stabilizer form its k-th group."""

    def __init__(self) -> None:
        self._waiting: defaultdict[tuple[int, int], defaultdict[int, deque[_Item]]] = defaultdict(
            lambda: defaultdict(deque)
        )

    @property
    def is_waiting(self) -> bool:
        return bool(self._waiting)

    def add(self, pieces: Iterable[Piece], item: _Item) -> list[list[_Item]]:
        """The groups that this detector completes."""
        groups = []
        for name, place, total in pieces:
            places = self._waiting[name, total]
            places[place].append(item)
            if len(places) == total:
                groups.append([places[each].popleft() for each in range(total)])
                for each in [each for each, queue in places.items() if not queue]:
                    del places[each]
                if not places:
                    del self._waiting[name, total]
        return groups

    def require_complete(self) -> None:
        """Raises `InputError` if some stabilizer still lacks a piece."""
        for (name, total), places in self._waiting.items():
            missing = next(place for place in range(total) if place not in places)
            raise InputError(
                f"stabilizer {name} cannot be merged: a detector tagged 'gauge={name}:{missing}/{total}' "
                "is missing, or stands in another loop than the rest"
            )


def merge_gauges(model: ErrorModel) -> tuple[ErrorModel, Sparse]:
    """The projection onto whole stabilizers, with its mechanisms in their places, and its detector map.

    A merged detector stands where its last piece did, and has that one's coordinates.
    """
    readings = {tag: take_pieces(tag) for tag in dict.fromkeys(model.tags)}
    parsed = [readings[tag] for tag in model.tags]
    grouper: Grouper[int] = Grouper()
    groups = []
    # Sorting by coordinates pairs the pieces of one round even if the detectors were reordered.
    for detector in sorted(range(model.num_detectors), key=model.coordinates.__getitem__):
        pieces = parsed[detector][0]
        groups += [[detector]] if pieces is None else grouper.add(pieces, detector)
    grouper.require_complete()
    groups.sort(key=max)
    rows = [row for row, group in enumerate(groups) for _ in group]
    columns = [detector for group in groups for detector in group]
    detector_map = from_entries(rows, columns, (len(groups), model.num_detectors))
    coordinates = tuple(model.coordinates[max(group)] for group in groups)
    tags = tuple(parsed[max(group)][1] for group in groups)
    return replace(project(model, detector_map), coordinates=coordinates, tags=tags), detector_map
