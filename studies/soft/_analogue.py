"""A circuit whose measurements give analogue readings."""

import numbers
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import scipy.sparse
import stim

from ...circuits import Noise, add_noise
from ...core import InputError
from ...core.sparse import Floats, Mask, Sparse, binary
from ...core.values import as_integer
from ...dem_tools import ErrorModel
from ._readout import GaussianReadout
from ._records import feedback_flips, noisy_results, parities

LEAST_RATE = 1e-30
"""A decoder drops an error of probability 0, and could then explain no wrong reading."""


class AnalogueCircuit:
    """Any Stim circuit, with a readout model on top of its own noise.

    The measurements that `add_noise` would make noisy are read out, and `ideal_ends` and `noiseless_qubits` mean what
    they do there. Other records, such as heralds and `MPAD`, read exactly +1 or -1. A gate that a result controls is
    handed the sign of its reading.

    >>> analogue = AnalogueCircuit(stim.Circuit("X 1\\nM 0 1\\nMPAD 1"), readout=GaussianReadout(sigma=0.1))
    >>> analogue.is_read.tolist(), analogue.sample(1, seed=1).round().tolist()
    ([True, True, False], [[1.0, -1.0, -1.0]])
    """

    circuit: stim.Circuit
    readout: GaussianReadout
    is_read: Mask
    """For each record, whether it is read out."""

    def __init__(
        self,
        circuit: stim.Circuit,
        *,
        readout: GaussianReadout,
        ideal_ends: str = "auto",
        noiseless_qubits: Iterable[int] | str = (),
    ) -> None:
        if not isinstance(readout, GaussianReadout):
            raise TypeError(f"expected a readout such as GaussianReadout(sigma=0.4), but got {readout!r}")
        self.circuit, self.readout, self._ideal_ends = circuit, readout, ideal_ends
        self._noiseless_qubits = list(noiseless_qubits) if isinstance(noiseless_qubits, Iterator) else noiseless_qubits
        self.is_read = noisy_results(self._with_flips("replace"))
        self.is_read.flags.writeable = False
        self.circuit = circuit.copy()
        try:
            self._parities, self._feedback = parities(circuit), feedback_flips(circuit)
        except InputError:
            raise
        except (ValueError, IndexError):
            raise InputError("Stim cannot run the circuit; does it look back on a result before its first?") from None

    @cached_property
    def hard_circuit(self) -> stim.Circuit:
        """The circuit whose results are the signs of the readings: they also flip at the readout's error rate."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The constructor gave the same.
            return self._with_flips("add")

    def sample(self, shots: int, *, seed: int | np.random.Generator | None = None) -> Floats:
        """The readings, with a row for each shot and a column for each record. Sweep bits are 0."""
        if (count := as_integer(shots)) is None or count < 0:
            raise InputError(f"shots: expected a whole number from 0 up, but got {shots!r}")
        if not isinstance(seed, np.random.Generator | None) and not (isinstance(seed, numbers.Integral) and seed >= 0):
            raise InputError(f"seed: expected a whole number from 0 up or a NumPy generator, but got {seed!r}")
        random = np.random.default_rng(seed)
        sampler = self.circuit.compile_sampler(seed=int(random.integers(2**63)), reference_sample=self._reference)
        results = sampler.sample(count)
        readings: Floats = 1 + random.standard_normal(results.shape) * (self.readout.sigma * self.is_read)
        if self._feedback.nnz:
            results ^= (self._feedback @ (readings < 0).T.astype(np.uint8) & 1).T.astype(np.bool_)
        return np.negative(readings, out=readings, where=results)

    @cached_property
    def _reference(self) -> Mask:
        return np.asarray(self.circuit.reference_sample())

    def _model(self) -> ErrorModel:
        """The circuit's own errors, and last one for each record that is read out: that of a wrong sign."""
        own, read = ErrorModel.from_stim(self.circuit), np.flatnonzero(self.is_read)
        wrong: Sparse = binary(self._parities + self._parities @ self._feedback)[:, read]
        return replace(
            own,
            check_matrix=scipy.sparse.hstack([own.check_matrix, wrong[: own.num_detectors]]),
            observable_matrix=scipy.sparse.hstack([own.observable_matrix, wrong[own.num_detectors :]]),
            priors=np.append(own.priors, np.full(len(read), max(self.readout.error_rate, LEAST_RATE))),
        )

    def _with_flips(self, existing: str) -> stim.Circuit:
        noise = Noise("custom", p1=0, p2=0, p_idle=0, p_reset=0, p_measure=max(self.readout.error_rate, LEAST_RATE))
        return add_noise(
            self.circuit,
            noise=noise,
            existing=existing,
            ideal_ends=self._ideal_ends,
            noiseless_qubits=self._noiseless_qubits,
        )
