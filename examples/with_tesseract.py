"""Decodes a folder of the target `hypergraph` with Tesseract. Usage: with_tesseract.py FOLDER"""

import sys

import stim
from tesseract_decoder import tesseract

circuit = stim.Circuit.from_file(f"{sys.argv[1]}/circuit.stim")
shots, flips = circuit.compile_detector_sampler(seed=1).sample(1000, separate_observables=True)

dem = stim.DetectorErrorModel.from_file(f"{sys.argv[1]}/model.dem")
predictions = tesseract.TesseractConfig(dem=dem, det_beam=10).compile_decoder().decode_batch(shots)
print((predictions != flips).any(axis=1).sum(), "failures in", len(shots), "shots")
