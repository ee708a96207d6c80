"""Splitting detectors into those of gauge operators, and merging them back.

# Gauge detectors

A subsystem code's stabilizer is a product of measured gauge operators. When nothing that anticommutes with one of them
was measured since its last measurement, it can be a detector on its own, which gives the matcher a sparser graph
(Higgott and Breuckmann, PRX 11, 031039, Sec. V B). `demforge gen` writes such detectors by default. `split` finds them
in anyone's circuit, and `merge` undoes either.

Stock `pymatching` decodes the split graph, and `gauge-merged` the merged one, so one file gives both curves. In Python
the passes are `split_detectors` and `merge_detectors` in `demforge.dem_tools`. With nothing to do, each warns and
returns its input.

# `split`

It takes a circuit, because an error model has lost the single gauge outcomes. It needs no tags or coordinates, and
follows all of Stim's gates, `MPP`, feedback, ancillas with or without resets, and the final readout. Loops stay loops,
and passes that split differently are peeled off.

A subset of a detector's records stands alone if both of these hold:

- Its parity is deterministic.
- No fault on a data qubit flips it without flipping the whole detector. Determinism is not enough: after a reset to Z
  every Z outcome is deterministic, and such pieces would break the matching graph. A qubit counts as an ancilla if it
  interacts again after being measured alone, unless it ever outlives a check: with no reset or measurement of its own
  in between, it interacts after a joint measurement or after a partner's measurement.

Both conditions are linear, so each detector takes one walk back through its own region and one small null space. These
are left whole:

- Gauge factors that share a data qubit: A fault there flips both pieces and not the whole.
- A detector of qubits that were only prepared and read out, as at code capacity: Its pieces would be single qubits or
  logical operators, which no experiment measures.
- Every detector that shared records link to an observable, if pieces would add up to one, as when GHZ states are read
  out: A decoder could read the observable off and never fail. `split` warns.
- A detector with a record that measures nothing, from `MPAD` or a herald: That record stands for hidden noise.

# `merge`

It takes a circuit or a DEM and returns the same kind. In a DEM, errors that become equal are combined, so parallel
edges get the probability that an odd number of them fire (Sec. V D). `^` splits are kept. A merged detector stands
where its last piece stood. A piece that is missing is an error.

A looped DEM gives the same errors as its unrolled form. They are written as loops wherever they repeat from one pass to
the next, which is checked for every pass, and in full elsewhere. All detectors are then declared at the top. So the
time and memory grow with the number of passes; for a very long memory, merge the circuit instead.

A piece that stabilizers share is written once, with the coordinates and tag of the first. So a stabilizer whose pieces
all belong to earlier ones is merged with the right records, but with the coordinates and tag of one of those.

# Tags

A detector's tag is a list of fields separated by `;`. Ours read `key=value`, and other fields are left alone.

- `gauge=7:0/2`: Piece 0 of the 2 whose XOR is a detector of stabilizer 7.
- `gauge=7:1/2,8:0/3`: A piece of two stabilizers.
- `gauge=none`: A gauge detector that is in no stabilizer. `merge` drops it.

The same tags recur in each round, and the k-th detector with each place belongs to the k-th group. In a circuit that is
by position, and a group may not straddle the start or end of a loop. In a DEM it is by coordinates and then by index.
"""

from ._groups import merge_gauges
from ._merge import merge_detectors
from ._split import split_detectors

__all__ = ["merge_detectors", "merge_gauges", "split_detectors"]
