"""Decodes a folder of the target `matching` with PyMatching. Usage: with_pymatching.py FOLDER"""

import sys

import pymatching
import stim

circuit = stim.Circuit.from_file(f"{sys.argv[1]}/circuit.stim")
shots, flips = circuit.compile_detector_sampler(seed=1).sample(1000, separate_observables=True)

matcher = pymatching.Matching.from_detector_error_model_file(f"{sys.argv[1]}/model.dem")
predictions = matcher.decode_batch(shots)
print((predictions != flips).any(axis=1).sum(), "failures in", len(shots), "shots")
