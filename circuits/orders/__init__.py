"""Gate orders: when each check meets each of its qubits, for codes that bring no order of their own.

# Gate orders

A fault on an ancilla spreads to the qubits that it has yet to meet. Such hook errors can halve a code's distance, so
the order of the gates matters. A code with no schedule of its own gets one from a search, and `gen` says what the
circuit has.

- With no `--gate_order`: The family's own for `bb`, `surface`, `tailored`, `xcube` and the subsystem families. A search
  for the rest.
- `search`: A search, on any family. `--effort N` does N times the work. A family's own schedule stays unless another is
  proved to have no less distance. File names have `gate_order=search`, `effort`.
- `colouring`: The order of release 0.1: an edge colouring of the Z checks and then of the X checks, blind to hooks. A
  family with a schedule of its own keeps it, with a warning. File names have `gate_order=colouring`.
- A file: Your own order. In a sweep spec, its path starts from the spec's folder. File names have `gate_order=file`,
  `order_hash`.

The search is seeded and bounded by a count of work, so the same flags give the same circuit on any machine. It runs
once for all the rates, rounds and bases of a call. A sweep's folder stores each order, and uses it for circuits that
are added later. Noise with no gates takes no order.

# The report of `gen`

It goes to standard error, and `--quiet` skips it. The depth is the layers of two-qubit gates that each round adds, or
each letter of a schedule word. The distance is a proved interval from a few seconds of search, which
`demforge distance` can narrow. Beyond 15,000 gates it comes from the order alone, and beyond 10,000 qubits it is left
out. A measurement of over 60,000 gates gets no search.

# The file of a gate order

    period: 8
    X: 4 6 5 - 3 -
    Z: 6 4 3 5 - -

Each check has a line, in any sequence, with the qubit that it meets in each layer. Qubits count from 0, and `-` is a
free layer. An ancilla is reset just before its first gate and measured just after its last. `period` is the steps from
one round to the next, so rounds may overlap; by default it is the least with a step of its own for each reset and
measurement.

A qubit meets one check in a layer, and an X check must come before a Z check on an even number of their shared qubits.
A file that breaks a rule is refused with its lines. Under a schedule word only the sequence within each Pauli counts,
and letters do not overlap, as those of the subsystem families' own schedule do.
"""
