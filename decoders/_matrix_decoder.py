"""Check matrices in and corrections out, with the habits of the ldpc package.

# Check matrices

`MatrixDecoder` follows ldpc's habits, so it replaces `BpOsdDecoder` once the BP and OSD settings are left out. Every
correction has the given syndrome, and a syndrome that no error gives is refused. Use `decode_batch`: on small matrices,
`decode` in a loop is no faster than ldpc.

- `pcm`: The check matrix, dense or sparse.
- `error_rate`, `error_channel`: One prior for all columns, or one for each. `update_channel_probs` changes them.
- `observables`: The logical operators, if known. The search then stops once its solutions agree on them.
- `decoder`: `relay-osd`, `relay-correlated` or `relay-ensemble`, or an object with other settings. The default is
  `relay-osd`, with a longer search on up to 2,000 columns. If Y errors link two bases, it is `relay-ensemble` up to
  that size and `relay-correlated` above.
- `decode`, `decode_batch`: One syndrome, or a row for each. The latter also takes `priors`.
- `converge`, `iter`, `weight`: Of the last call: whether BP and not OSD found the correction, its iterations and its
  weight.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core import InputError
from ..core.matrices import sparse_matrix
from ..core.sparse import Floats, binary, stack
from ..dem_tools import ErrorModel
from ..dem_tools.bases import all_sectors
from ..dem_tools.model.shots import pack, unpack
from .bp.settings import RelaySettings
from .contract import Decoder, ShotPriors, checked_priors, checked_probabilities, solvable
from .registry import decoder_named
from .relay import RelayCorrelated, RelayEnsemble, RelayOsd

_CAREFUL = RelaySettings(easy_iterations=3, scaling=0.8)
_SMALL = 2000
"""On so few columns BP finds even heavy solutions within a few iterations, and a second opinion costs little."""


def _suited_to(model: ErrorModel) -> Decoder:
    """`RelayOsd` would drop the correlations of Y errors, which ldpc's decoders use."""
    is_small, priors = model.num_mechanisms <= _SMALL, solvable(np.minimum(model.priors, 1 - model.priors))
    sectors = all_sectors(model.with_mechanisms(np.arange(model.num_mechanisms), priors).merged()[0])
    if len(sectors) > 1 and stack([each.destinations for each in sectors]).getnnz(axis=0).max() > 1:
        return RelayEnsemble() if is_small else RelayCorrelated()
    return RelayOsd(bp=_CAREFUL) if is_small else RelayOsd()


class MatrixDecoder:
    """A relay decoder for a check matrix, dense or sparse, that gives a correction with each syndrome.

    Give one `error_rate` for all columns, or an `error_channel` with one for each. `observables` is a matrix of the
    logical operators. With it, the decoder stops once its solutions agree on those. `decoder` is a relay
    decoder or its name. The default is `RelayOsd`, unless Y errors link two bases.

    >>> decoder = MatrixDecoder([[1, 1, 0], [0, 1, 1]], error_rate=0.1)
    >>> decoder.decode([1, 0]).tolist(), decoder.converge, round(decoder.weight, 2)
    ([1, 0, 0], True, 2.2)
    >>> decoder.update_channel_probs([0.01, 0.3, 0.3])
    >>> decoder.decode_batch([[1, 0], [1, 1]]).tolist(), decoder.converge.tolist()
    ([[0, 1, 1], [0, 1, 0]], [True, True])
    """

    decoding: NDArray[np.uint8]
    """The last correction. After `decode_batch`, this, the next two and `weight` have an entry for each syndrome."""
    converge: Any = False
    """Whether BP found it. If not, OSD did."""
    iter: Any = 0
    """The BP iterations spent."""

    def __init__(
        self,
        pcm: Any,
        error_rate: float | None = None,
        error_channel: ArrayLike | None = None,
        *,
        channel_probs: ArrayLike | None = None,
        observables: Any = None,
        decoder: str | Decoder | None = None,
        **others: object,
    ) -> None:
        if others:
            raise InputError(
                f"MatrixDecoder takes no {', '.join(others)}; relay BP has settings of its own, so leave that out, or "
                "pass decoder=RelayOsd(bp=RelaySettings(...))"
            )
        checks = sparse_matrix(pcm, name="pcm")
        self.check_count, self.bit_count = map(int, checks.shape)
        flips = binary((0, self.bit_count)) if observables is None else sparse_matrix(observables, name="observables")
        if flips.shape[1] != self.bit_count:
            raise InputError(f"observables needs the {self.bit_count} columns of pcm, but has {flips.shape[1]}")
        given = {"error_rate": error_rate, "error_channel": error_channel, "channel_probs": channel_probs}
        if len(named := [name for name, value in given.items() if value is not None]) != 1:
            raise InputError(f"give either error_rate or error_channel, not {' and '.join(named) or 'neither'}")
        self._priors = self._checked(given[named[0]], named[0])
        model = ErrorModel(check_matrix=checks, observable_matrix=flips, priors=self._priors)
        decoder = _suited_to(model) if decoder is None else decoder
        chosen = decoder_named(decoder) if isinstance(decoder, str) else decoder
        if not isinstance(chosen, Decoder) or not chosen.takes_priors:
            raise InputError(f"decoder must be relay-osd, relay-correlated or relay-ensemble, not {decoder!r}")
        self._numbered, self._is_updated = chosen._numbered(model, True), False
        self._last_priors: ShotPriors | None = None
        self.decoding = np.zeros(self.bit_count, np.uint8)

    @property
    def channel_probs(self) -> Floats:
        """The prior of each column."""
        return self._priors.copy()

    error_channel = channel_probs

    @property
    def weight(self) -> Any:
        """The sum of log((1 - p) / p) over the ones of the last correction."""
        weights = self._numbered.weights(pack(np.atleast_2d(self.decoding)), self._last_priors)
        return weights if self.decoding.ndim == 2 else float(weights[0])

    def update_channel_probs(self, channel: ArrayLike) -> None:
        """Sets the priors for the syndromes that follow. Nothing is built again."""
        self._priors, self._is_updated = self._checked(channel, "channel"), True

    def decode(self, syndrome: ArrayLike) -> NDArray[np.uint8]:
        """A correction with this syndrome. Raises `ValueError` if there is none."""
        self._decode(self._bits(syndrome, "syndrome", dimensions=1)[None], None)
        self.decoding = np.asarray(self.decoding[0])
        self.converge, self.iter = bool(self.converge[0]), int(self.iter[0])
        return self.decoding

    def decode_batch(self, syndromes: ArrayLike, *, priors: ArrayLike | None = None) -> NDArray[np.uint8]:
        """A correction for each row, many times faster than one by one. `priors` may have a row for each too."""
        self._decode(self._bits(syndromes, "syndromes", dimensions=2), priors)
        return self.decoding

    def _decode(self, syndromes: NDArray[Any], priors: ArrayLike | None) -> None:
        priors = self._priors if priors is None and self._is_updated else priors
        own = checked_priors(priors, None, shots=len(syndromes), errors=self.bit_count)
        found = self._numbered.solve(pack(syndromes), own)
        self.decoding, self._last_priors = unpack(self._numbered.errors(found), self.bit_count), own
        self.converge, self.iter = found.converged, found.iterations

    def _checked(self, priors: Any, name: str) -> Floats:
        values = checked_probabilities(priors, name)
        if values.shape not in ((), (self.bit_count,)):
            raise InputError(
                f"{name} needs one probability, or one for each of {self.bit_count} columns, not shape {values.shape}"
            )
        return np.array(np.broadcast_to(values, self.bit_count))

    def _bits(self, given: Any, name: str, *, dimensions: int) -> NDArray[np.bool_]:
        try:
            bits = np.asarray(given.toarray() if hasattr(given, "toarray") else given)
        except ValueError:
            raise InputError(f"{name} must be one array, but its rows have different lengths") from None
        if bits.ndim != dimensions or bits.shape[-1] != self.check_count:
            shape = f"({self.check_count},)" if dimensions == 1 else f"(shots, {self.check_count})"
            hint = "; decode_batch takes many" if bits.ndim == 2 and dimensions == 1 else ""
            raise InputError(f"{name} needs the shape {shape}, with an entry for each check, not {bits.shape}{hint}")
        if bits.dtype.kind not in "biuf" or not ((is_one := bits == 1) | (bits == 0)).all():
            raise InputError(f"{name} must hold only 0 and 1; if it is meant mod 2, reduce it first")
        return np.asarray(is_one)
