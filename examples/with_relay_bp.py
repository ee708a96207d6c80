"""Decodes a folder of the target `hypergraph` with relay-bp. Usage: with_relay_bp.py FOLDER"""

import sys

import numpy as np
import relay_bp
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
decoder = relay_bp.RelayDecoderF32(
    checks.tocsr(),
    error_priors=arrays["priors"],
    gamma0=0.125,
    pre_iter=80,
    num_sets=300,
    set_max_iter=60,
    gamma_dist_interval=(-0.24, 0.66),
    stop_nconv=1,
)
errors = decoder.decode_batch(shots.astype(np.uint8))
print((errors @ observables.T % 2 != flips).any(axis=1).sum(), "failures in", len(shots), "shots")
