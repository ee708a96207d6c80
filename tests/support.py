"""Helpers that several test packages share."""

import pathlib

import pytest
import stim

ROOT = pathlib.Path(__file__).resolve().parents[1]
PUBLISHED = ROOT.parent / "shared" / "data" / "circuits"


def published_path(pattern):
    """The one published circuit whose name matches a glob. Skips the test if the circuits are absent."""
    if not PUBLISHED.is_dir():
        pytest.skip("the published circuits are not beside the checkout")
    (path,) = PUBLISHED.glob(pattern)
    return path


def published(pattern):
    return stim.Circuit.from_file(published_path(pattern))
