"""Reading sinter's statistics and stored estimates, and sorting them into curves.

# Rows and curves

`threshold` and `plot` read a sweep's folder or any CSV of sinter's, with its columns in any order and case and among
others, and sort its rows into families of curves. Rows are kept apart if they differ in the decoder or in any metadata,
except keys that follow the size or the rate. Two circuits of one size are never fitted as one curve: that is refused.

A round in a plot is the time to measure all Z and X checks once. Under a schedule word, `r` counts letters, and a round
is two of them, whatever they measure. So schedules are compared over equal times, idling included.

# What counts as a failure

sinter's errors, and `max_errors`, count the shots with any observable wrong. A sweep records other counts too, and
`threshold` and `plot` choose among them afterwards.

- `any`: Some observable is wrong. This is the default.
- `mean`: One observable is wrong, on average over all. The error bar allows for their failing together. Its custom
  counts are `wrong_observables`, `wrong_observables_squared`, `scored_observables`.
- `halts`: Some observable is wrong, or the decoder halted. Its custom counts are `halted_or_wrong`, beside `halts`.
- `3`: That observable is wrong. With over 32 observables it must be one of the `observable_sets`. Its custom counts are
  `wrong=L3`.
- `0-5,7`: One of those is wrong. The set must be one of the `observable_sets`. Its custom counts are
  `set_errors=L0-L5+L7`, `set_shots=L0-L5+L7`.

`scored_shots` is the number of kept shots that those counts cover, but for a set, which has its own. Shots that lack a
count, as those of an older folder do, are left out with a warning. Files from
`sinter collect --count_observable_error_combos` serve for all but `halts`. In Python, `find_thresholds` and
`plot_statistics` take `count=`, `recount` gives the rows, and `count_failures` makes the custom counts for shots of
your own.

# Recorded gaps

With `record_gaps`, a sweep counts shots and failures by their gap, and `plot --discards` draws the trade.

- Each physical error rate has a panel, and each task a curve. The bars hold the rates whose likelihood is within a
  factor of 1,000 of the best. Where no kept shot failed, a triangle marks the top of that range.
- The bins are in the `custom_counts` of `stats.csv`. `gap_shots=G` counts the shots of the bin that starts at G, and
  `gap_errors=G` those of them that failed, whether or not a threshold discarded them.
- Bins are 0.25 wide up to 8, and double in width at 8, 16, 32 and 64. The last holds 128 and above.
- `record_gaps` does not make a new task. Shots that a folder had before count towards the budget but are in no bin,
  which a warning says.
- In `demforge.studies`, `plot_statistics(..., discards=True)` draws the figure, and `discard_curve(row)` gives its
  counts at each threshold. `bin_gaps(gaps, failed)` makes the `custom_counts` for shots of your own.
"""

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
from ._inputs import Statistics, as_rows, sort_inputs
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
    "Statistics",
    "Table",
    "TaskEstimate",
    "add_up",
    "add_up_circuits",
    "as_rows",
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
