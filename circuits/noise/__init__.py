"""Noise models: what users name, the channel that follows each kind of operation, and adding them to a circuit.

# Noise models

- `code_capacity`: One layer of data errors, then perfect checks. It takes `--eta`.
- `phenomenological`: That layer before each of R rounds whose results flip at q (default p), then a perfect round. It
  takes `--eta`, `--q`, `--rounds`.
- `uniform`: Gates and idle steps depolarize at p. Resets and results flip at p. It takes `--rounds`.
- `si1000`: CZ depolarizes at p, and single-qubit gates and idle steps at p/10. Resets flip at 2p and results at 5p. A
  qubit that waits for either depolarizes by a further 2p, and one that is measured by p. It takes `--rounds`.
- `depolarizing`: CX depolarizes at p. Resets and results flip at 2p/3. It takes `--idle`, `--rounds`.
- `independent`: With p_Z = pη/(η+1): IZ, ZI or ZZ after a CX at p_Z/3 each, and X-basis resets and results flip at p_Z.
  Independently, the same with X and Z exchanged, at p_X = p/(η+1). It takes `--eta` (default 1, no bias), `--idle`,
  `--rounds`.
- `biased`: Every gate and idle step fails at p. Errors of Z alone (ZI, IZ and ZZ after a gate) share pη/(η+1) equally,
  and the rest share p/(η+1). A reset or result flips as that single-qubit channel would flip it. It takes `--eta`
  (required), `--rounds`.
- `custom`: Rates of your own. It takes those rates, `--eta`, `--gate_set`, `--rounds`.

A flag that a model does not take is refused. `--rounds` defaults to the code's distance. p is at most 0.75 for
`uniform`, `depolarizing` and `custom`, 0.5 for `biased`, and 0.2 for `si1000`.

`depolarizing` and `independent` are the models of Higgott and Breuckmann (PRX 11, 031039). By default a waiting qubit
has no noise under them, unless a schedule word skips its gate: it then depolarizes at p, or takes Z at p_Z and X at
p_X. **`--idle` gives that noise to every idle qubit, as the paper does.** The subsystem toric code never idles between
its first and last steps, but other codes do. A step that only resets, or only measures, then counts as half of one. The
errors of `independent` and `biased` after a gate are exclusive, so Stim needs `approximate_disjoint_errors`, which
sinter always passes.

A layer of data errors puts this on each qubit:

- `--basis Z`: X at p. A bivariate bicycle code measures only its Z checks.
- `--basis X`: Z at p. It measures only its X checks.
- `--basis both`: X at p and, independently, Z at p: the two above in one circuit.
- `--eta η`, in any basis: Z at pη/(η+1), and X and Y at p/(2(η+1)) each. All checks are measured.

For this layer, `--eta 0.5` is depolarizing noise. `--eta inf` is Z alone, under which a Z memory never fails. A channel
that independent X, Y and Z errors cannot make has no exact detector error model and is refused; that takes an η below
0.5 or a p above 0.75.

For the gross Z memory, `si1000` gives the mechanisms and probabilities of Google's published circuit. `uniform` gives
those of IBM's on the Z detectors, except for the probabilities at the two ends (IBM's final readout is noiseless, for
one).

# Rates of your own

`--noise custom` takes these as flags, as keys of a sweep spec or a noise file, and as arguments of `Noise`.

- `p1`, `p2`: A one-qubit or a two-qubit gate fails. Default: p.
- `p_idle`: A qubit fails in a step with no operation on it. Default: p.
- `p_wait`: It also fails at this rate if others are measured or reset in that step. Default: 0.
- `p_reset`, `p_measure`: A reset or a result flips, in any basis and at any bias. Default: p.
- `eta`: Gates and idle qubits fail as under `biased`: Z alone is η times as likely as all else. By default they
  depolarize.
- `gate_set`: For `gen`: `cx`, or `cz` for CZ and one-qubit gates. A CX memory has no one-qubit gates, so `p1` needs
  `cz`. Default: `cx`.

A rate is a number up to 0.75 (1 for the flips), or a multiple of p such as `5p`, `p/10` or `2p/3`. Give `--p` if any
rate depends on it, and only then. With `--p` alone, `custom` is `uniform`.

A noise file is TOML with one value for each setting. It may also have `noise`, which is `custom` by default, and
`format_version`, which is 1. Flags override it. In Python it is `Noise.from_file(path, **overrides)`.

File names hold the values and never the path, so an edited file gives new names.

Any rate can be the swept one. Name it with `--rate_key` in `threshold` and `plot`. To scale all rates together, write
them as multiples and sweep p. In a spec, `noise_file` starts from the spec's folder, and an entry with `files` takes
the flags of `demforge noise`.

# Heralded erasure

An erased qubit gets I, X, Y or Z with equal chances, and a herald says that it happened. Both settings are flags of
`gen` and `noise`, keys of a sweep spec or a noise file, and arguments of `Noise`.

- `erasure`: A share s, from 0 to 1, of the failures of one- and two-qubit gates. If a gate on n qubits has Pauli errors
  whose rates sum to f, each rate is multiplied by 1 - s, and each of its qubits is erased at sf/n. Idle steps, resets
  and results keep their noise. It needs a circuit-level model.
- `p_erase`: On top of all other noise, each qubit of each two-qubit gate is erased at this rate: a number up to 1, or a
  multiple of p. Under `code_capacity` and `phenomenological`, each qubit in each layer of data errors is.

- An erasure is a `HERALDED_ERASE` after the gate's Pauli errors. The two qubits of a gate are erased independently,
  each with a herald of its own. With both settings, a qubit is erased if either erases it.
- A `DETECTOR[herald]` on each record follows at once, so detectors stay in the order of time and the circuit's own get
  new numbers. Under `gen` it has the coordinates of its qubit, the round and the type -1. Under `noise` it has none.
- Every `rec[-k]` is moved to stay on its result. Passes of a loop that then differ from the rest are written before it.
- Stim needs `approximate_disjoint_errors` for the model. Sample the circuit and not the model, in which two errors of
  one erasure can hide its herald.
- The report of `gen` counts an erasure as one fault. `demforge distance` counts the model's errors, so there an erasure
  takes two: one that flips the qubit, and one that hides the herald.

# Noise for any circuit

A step is all that runs between two TICKs. Each operation gets its noise right after it, and each qubit that the step
leaves alone gets idle noise at the step's end. Every qubit that the circuit operates on can idle, from the first step
to the last. Tags, annotations, records and all digits stay. Comments do not. Each instruction gets this noise:

- One- and two-qubit gates, and `SPP` on one or two qubits: That of a gate of its size. `SPP` on more is refused.
- `R`, `M`, `MR`, in any basis: The reset flips, the result flips, or both.
- `MXX`, `MYY`, `MZZ`, `MPP`: The result flips, at the highest rate among its Paulis. A pair then has the noise of a
  two-qubit gate. Each qubit of a longer product has that of a one-qubit gate, or p under `si1000`.
- `I`, `II`: That of an idle step, or under `depolarizing` and `independent` of a skipped gate.
- A Pauli controlled by a record or a sweep bit: None. It is tracked in software, so its qubit still idles.
- `MPAD`, annotations: None.

- A step may cross the edge of a loop. If that makes the first pass differ from the rest, it is written before the loop.
- A qubit that is used twice in a step gets the noise of each operation.
- A circuit with no TICK is one step, so nothing idles. That gives a warning, as do two two-qubit gates on one qubit in
  a step.

Flags and tags change that:

- `--existing refuse` (default): A circuit that has noise is refused.
- `--existing replace`: Its noise is removed first. A herald becomes `MPAD 0`, so the records keep their places.
- `--existing add`: Its noise stays. Two flips of one result combine as independent ones.
- `--noiseless_qubits 0 1 20-29`: No noise on these qubits, or on any operation that touches one.
- The tag in `H[noiseless] 0`: No noise on this instruction.
- `--ideal_ends auto` (default): If the circuit both begins and ends with `MPP`, as `mpp`, with a warning. Otherwise as
  `none`.
- `--ideal_ends mpp`: An `MPP` before or after all other operations is noiseless and takes no time. So is a qubit that
  nothing else touches.
- `--ideal_ends steps`: The whole first and last step are noiseless, as far as they lie outside loops.
- `--ideal_ends none`: The ends are as noisy as the rest.
- `--out_dir DIR`: The rates may take several values. Each name has the terms of the input's name, or `c=NAME`, and
  those of the noise.

Removing the noise from Google's published surface and colour code circuits and adding `si1000` gives back every
mechanism with its probability. So it does for our own memories under each model, with two provisos. `--basis both`
needs `--ideal_ends steps`. And the gates that a schedule word skips leave no mark in a noiseless circuit, so their
noise under `depolarizing` and `independent` does not come back.
"""
