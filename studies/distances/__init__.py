"""The distance of a code, a circuit or an error model, with a proof and a witness.

# Distances

`demforge distance` proves the distance of a circuit, an error model or a code. The answer is a proved lower bound, an
upper bound, and a logical error of that weight.

- `--in FILE`: The fewest errors of the whole, undecomposed model that flip an observable and fire no detector. It needs
  no coordinates or tags.
- `--hx` and `--hz`, or a family of `demforge gen` with its flags: The least weight of a logical operator, which in a
  subsystem code may be dressed. `--type X` keeps to one Pauli.

- `--seconds S`: Gives the interval so far after that long, with status 0, as Ctrl-C does. Reading the input and finding
  a first witness are never cut short, and neither is compiling the kernels on a machine's first run.
- `--processes N`, `auto`: Shares the exact search among cores. The witness may then differ between runs.
- `--count`: Counts the logical errors of the least weight, and adds up the products of their errors' probabilities. For
  a code it counts operators of one Pauli. A count that is stopped, or passes 5 million, is labelled as a bound.

The interval goes to standard error as it narrows. A model with no observable, or with none that can be flipped unseen,
gets a plain statement, and null bounds in JSON.

- `lower`, `upper`, `exact`: The bounds, and whether they meet.
- `witness`: `upper` errors, each as its targets. For a code, the qubits of a logical operator, from 0, with its Pauli
  in `type`.
- `faults`: For a circuit, a place for each error: its Pauli, gate, qubits, round and tick. The round is one more than
  the most measurements that any qubit has had.
- `count`, `probability`, `is_count_exact`: With `--count`.
- `reason`: Why there is no distance.

Each further unit of weight costs about ten times more. Counting lists every lightest error, so it is slow where those
are many, as in surface codes beyond distance 7.
"""

from ._distance import distance, lightest_logicals
from ._result import Distance
from ._survey import survey

__all__ = ["Distance", "distance", "lightest_logicals", "survey"]
