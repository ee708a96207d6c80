"""The estimates of a sweep's folder. Each run has a file of its own, so none can overwrite another."""

import math
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ...core.values import digest
from ..statistics import Key, TaskEstimate, estimate_files, key_of, metadata_in, read_if_sound
from ._spec import SweepTask


class Order(NamedTuple):
    """One estimate that is to be made. It reaches a worker as JSON."""

    circuit: str
    decoder: str
    metadata: dict[str, Any]
    seconds: float | None
    decodes: int | None
    seed: int
    out: str

    @property
    def name(self) -> str:
        return f"'{Path(self.circuit).name}' under '{self.decoder}'"


class StoredEstimates:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._parsed: dict[Path, tuple[tuple[int, int], TaskEstimate | None]] = {}

    def runs(self, tasks: Iterable[SweepTask]) -> dict[Key, list[TaskEstimate]]:
        """All that were finished, under the `key` of each task that has any."""
        stored = defaultdict(list)
        for run in filter(None, map(self._read, estimate_files(self._folder))):
            stored[run.key].append(run)
        return {task.key: stored[key] for task in tasks if not task._readout and (key := _key(task)) in stored}

    def order(self, task: SweepTask, circuit: Path) -> Order:
        """Each task has a seed of its own, so that the errors along a curve are independent."""
        budget, name = (task.estimate_seconds, task.estimate_decodes), digest(" ".join(_key(task)))[-16:]
        out = self._folder / f"{name}-{digest(repr(budget))[-8:]}.json"
        return Order(str(circuit), task.decoder, metadata_in(task.file_name), *budget, int(name[:8], 16), str(out))

    def _read(self, path: Path) -> TaskEstimate | None:
        try:
            facts = path.stat()
        except OSError:
            return None
        stamp = facts.st_mtime_ns, facts.st_size
        if path not in self._parsed or self._parsed[path][0] != stamp:
            self._parsed[path] = stamp, read_if_sound(path)
        return self._parsed[path][1]


def meets_budget(run: TaskEstimate, task: SweepTask) -> bool:
    """Whether the task lifts none of the run's limits."""
    limits = (run.max_seconds, task.estimate_seconds), (run.max_decodes, task.estimate_decodes)
    return all((had or math.inf) >= (wanted or math.inf) for had, wanted in limits)


def deal(orders: list[Order], jobs: int) -> list[list[Order]]:
    """The estimates of each job that has any, the longest first."""
    ranked = sorted(orders, key=lambda order: (order.seconds or math.inf, order.decodes or math.inf), reverse=True)
    return [ranked[job::jobs] for job in range(min(jobs, len(ranked)))]


def _key(task: SweepTask) -> Key:
    """The name is always read, even where the shots are known by the bare name."""
    return key_of(task.decoder, metadata_in(task.file_name))
