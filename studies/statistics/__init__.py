"""Reading sinter's statistics and stored estimates, and sorting them into curves."""

from ._csv import ROW_ID, Table, decode_statistics, parse_statistics, read_statistics
from ._curves import Curves, single_curves, sort_into_curves
from ._estimate_files import (
    ESTIMATES_FOLDER,
    TaskEstimate,
    best_estimates,
    estimate_files,
    estimate_text,
    read_estimates,
    read_if_sound,
)
from ._failure_counts import count_failures, read_observable_sets, require_observables
from ._gap_bins import bin_gaps, binned_shots, discard_curve
from ._inputs import sort_inputs
from ._labels import facts_of, tell_apart
from ._names import metadata_in, with_name_read
from ._recounting import at_equal_qubits, observables_counted, recount
from ._rounds import count_rounds, counts_letters, whole_number
from ._rows import Key, add_up, add_up_circuits, key_of, statistics_text
from ._units import UNITS, break_even, finest_unit, fit_per, logical_qubits, rate_per, value_order

__all__ = [
    "ESTIMATES_FOLDER",
    "ROW_ID",
    "UNITS",
    "Curves",
    "Key",
    "Table",
    "TaskEstimate",
    "add_up",
    "add_up_circuits",
    "at_equal_qubits",
    "best_estimates",
    "bin_gaps",
    "binned_shots",
    "break_even",
    "count_failures",
    "count_rounds",
    "counts_letters",
    "decode_statistics",
    "discard_curve",
    "estimate_files",
    "estimate_text",
    "facts_of",
    "finest_unit",
    "fit_per",
    "key_of",
    "logical_qubits",
    "metadata_in",
    "observables_counted",
    "parse_statistics",
    "rate_per",
    "read_estimates",
    "read_if_sound",
    "read_observable_sets",
    "read_statistics",
    "recount",
    "require_observables",
    "single_curves",
    "sort_inputs",
    "sort_into_curves",
    "statistics_text",
    "tell_apart",
    "value_order",
    "whole_number",
    "with_name_read",
]
