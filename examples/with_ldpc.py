"""Decodes a folder of the target `hypergraph` with ldpc's BP-OSD. Usage: with_ldpc.py FOLDER"""

import sys

import ldpc
import numpy as np
import scipy.sparse
import stim

circuit = stim.Circuit.from_file(f"{sys.argv[1]}/circuit.stim")
shots, flips = circuit.compile_detector_sampler(seed=1).sample(1000, separate_observables=True)

arrays = np.load(f"{sys.argv[1]}/matrices.npz")
checks, observables = (
    scipy.sparse.csc_matrix(
        tuple(arrays[f"{name}_{part}"] for part in ("data", "indices", "indptr")), shape=arrays[f"{name}_shape"]
    )
    for name in ("check", "observable")
)
decoder = ldpc.BpOsdDecoder(
    checks, error_channel=arrays["priors"].tolist(), max_iter=100, bp_method="minimum_sum", ms_scaling_factor=0.9
)
errors = np.array([decoder.decode(shot) for shot in shots.astype(np.uint8)])
print((errors @ observables.T % 2 != flips).any(axis=1).sum(), "failures in", len(shots), "shots")
