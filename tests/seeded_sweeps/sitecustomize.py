"""On PYTHONPATH, gives each task of a sweep with one worker the same shots, however sinter cuts them into batches.

With SPOIL_DECODERS set, each of our decoders also gets every observable wrong in one shot of five.
"""

import os

import numpy as np
import stim

_compile = stim.Circuit.compile_detector_sampler


class _Stream:
    def __init__(self, circuit):
        self._sampler, self._left = _compile(circuit, seed=1), None

    def sample(self, count, **options):
        while self._left is None or len(self._left[0]) < count:
            more = self._sampler.sample(256, **options)
            self._left = (
                more if self._left is None else [np.vstack(each) for each in zip(self._left, more, strict=True)]
            )
        taken, self._left = [each[:count] for each in self._left], [each[count:] for each in self._left]
        return taken


stim.Circuit.compile_detector_sampler = lambda circuit, seed=None: (
    _Stream(circuit) if seed is None else _compile(circuit, seed=seed)
)

if os.environ.get("SPOIL_DECODERS"):
    from demforge.decoders import CompiledDecoder

    _decode, _random = CompiledDecoder.decode, np.random.default_rng(1)

    def _spoiled(self, shots, **options):
        decoding = _decode(self, shots, **options)
        decoding.predictions[_random.random(len(shots)) < 0.2] ^= (1 << 8) - 1
        return decoding

    CompiledDecoder.decode = _spoiled
