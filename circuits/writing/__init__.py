"""Rounds, detectors and circuit text, written once for every family and experiment."""
