"""Checking the errors that a relay decoder chose, with Stim alone."""

import numpy as np

from demforge.decoders import sinter_decoders

NAMES = ("relay-osd", "relay-correlated", "relay-ensemble")


def compiled(name, dem, **options):
    return sinter_decoders()[name].compile_decoder_for_dem(dem=dem, **options)


def bits(packed, count):
    return np.unpackbits(packed, axis=1, count=count, bitorder="little").astype(np.int64)


def columns_of(dem):
    """Errors by detectors and observables, read with Stim alone."""
    errors = [each for each in dem.flattened() if each.type == "error"]
    table = np.zeros((len(errors), dem.num_detectors + dem.num_observables), np.int64)
    for row, error in zip(table, errors, strict=True):
        for target in error.targets_copy():
            if not target.is_separator():
                row[target.val + dem.num_detectors * target.is_logical_observable_id()] ^= 1
    return table


def assert_errors_give(dem, shots, decoding):
    symptoms = bits(decoding.errors, dem.num_errors) @ columns_of(dem) % 2
    assert np.array_equal(symptoms, np.hstack([shots, bits(decoding.predictions, dem.num_observables)]))
