"""Decodes a folder of the target `matching` with fusion-blossom. Usage: with_fusion_blossom.py FOLDER"""

import sys

import fusion_blossom
import numpy as np
import scipy.sparse
import stim

circuit = stim.Circuit.from_file(f"{sys.argv[1]}/circuit.stim")
shots, flips = circuit.compile_detector_sampler(seed=1).sample(1000, separate_observables=True)

arrays = np.load(f"{sys.argv[1]}/matrices.npz")
ends, starts = arrays["edge_check_indices"].tolist(), arrays["edge_check_indptr"]
parts = (arrays[f"edge_observable_{part}"] for part in ("data", "indices", "indptr"))
observables = scipy.sparse.csc_matrix(tuple(parts), shape=arrays["edge_observable_shape"]).toarray()
boundary = circuit.num_detectors
# Its weights are even whole numbers that are not negative.
weights = 2 * np.rint(100 * np.log(1 / arrays["edge_priors"] - 1)).clip(0).astype(int)
edges = [(*[*ends[starts[i] : starts[i + 1]], boundary][:2], weight) for i, weight in enumerate(weights.tolist())]
solver = fusion_blossom.SolverSerial(fusion_blossom.SolverInitializer(boundary + 1, edges, [boundary]))

failures = 0
for shot, actual in zip(shots, flips, strict=True):
    solver.solve(fusion_blossom.SyndromePattern(np.flatnonzero(shot).tolist()))
    failures += (observables[:, solver.subgraph()].sum(axis=1) % 2 != actual).any()
    solver.clear()
print(failures, "failures in", len(shots), "shots")
