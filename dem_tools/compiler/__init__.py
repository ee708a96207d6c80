"""The compiler, from any model to graphs or a hypergraph for stock decoders.

# Targets

`demforge compile` needs no coordinates, tags or `^` splits, and takes the detectors in any order. Several inputs each
get a folder inside `--out_dir`, named after the file without its `.stim` or `.dem`.

- `matching` (default): Every `^` component has at most two detectors. The observables are the input's, so a matcher's
  output is the answer. It is for PyMatching and other matchers.
- `hypergraph`: The detectors of the bases that hold observables, and the heralds of their errors, with equal mechanisms
  merged. It is exact for those detectors, and never refused. It is for BP-type decoders.

A matchable model is not always one that matching decodes well. `--check` decodes 5,000 seeded shots, or as many as you
say, with stock PyMatching and with `relay-correlated`. It prints the failures, and warns if matching has over three
times as many, as on bicycle circuits. In Python it is `demforge.studies.check_matching`.

# The compiled folder

It is usable without demforge. Compiling replaces the files of an earlier compiled folder, and never any others.

- `model.dem`: One `error` for each mechanism, with its edges in all graphs joined by `^`. That keeps the correlations
  for `enable_correlations=True`.
- `detector_map.txt`: Line i lists the input detectors whose XOR is detector i of `model.dem`, separated by spaces. An
  empty line is a detector that never fires.
- `circuit.stim`: If the input was a circuit: that circuit with the detectors of `model.dem`. If they differ from the
  input's, they all stand at the end. Give both files to `sinter.Task(circuit=, detector_error_model=)` to run stock
  decoders.
- `matrices.npz`: `priors`, and the CSC arrays `check_data`, `check_indices`, `check_indptr` and `check_shape`, and the
  same for `observable_`. A column is an `error` of `model.dem`, in order. For `matching`, the same names behind `edge_`
  describe the distinct edges.

`report.json` has these keys:

- `format_version`: 1
- `target`: `matching` or `hypergraph`
- `files`: The files that this compilation wrote.
- `input`, `model`: The numbers of `detectors`, `observables` and distinct `mechanisms`, before and after.
- `graphs`: For each graph, in the order of their detectors: its `kind`, its numbers of `detectors` and `edges`, the
  `observables` that it flips, and its `graphlike_distance`.
- `graphlike_distance`: The fewest edges that flip an observable and no detector, or `null` if there are none or no
  graphs. Parallel edges that disagree give 2, an undetectable mechanism 1, and a hyperedge that no edges add up to
  gives 1 more than its cover. **It belongs to the compiled graphs.** The circuit's distance may be higher: the gross
  code at code capacity has 12, and its graphs 4. Where mechanisms are approximated it may also be lower. In a glued
  graph one fault is up to three edges.
- `approximated`: The `count` and total `probability` of the input's mechanisms that are not represented exactly. A
  count above 0 also gives a warning.
- `mislabelled`: The same for those among them whose edges flip the wrong observables. Matching fails on each of these
  single faults, whatever the distance.
- `undetectable`: The same for mechanisms that flip observables and no detector. They stay in `model.dem`, where
  matchers ignore them.
- `heralds`: The `count` of the input's heralds, and how many are `kept` in errors of `model.dem`.
- `sampled`: With `--check`: the `shots`, and the `failures` of each decoder.

# Heralds

A herald is a detector that announces an error of its own, such as an erasure. Heralds are found from the model, with no
tags. Those whose errors touch no basis with an observable are not counted.

- `--target hypergraph`: It keeps them.
- `--target matching`: It warns that only correlated matching uses them, or that the graphs which it chose drop them.
- The relay decoders, `belief-matching` and `pymatching-correlated`: They use them.
- `bp-osd`, and the `symatch` decoders with BP: They use them if they fall within the decoded bases, and otherwise warn.
- Every other decoder: It warns, or refuses the model. `sinter collect` runs its own `pymatching` with no warning.
- `demforge inspect`: It counts them, puts the decoders that use them first, and lists the rest under `ignore_heralds`.

# What is approximated

If `approximated.count` is 0, `model.dem` is the exact distribution of the new detectors and the observables. Otherwise,
sample from `circuit.stim` and not from `model.dem`. A mechanism counts as approximated in these cases:

- It needs the less likely of two parallel edges with different observables. It takes the likelier edge, which gets both
  probabilities.
- It is a hyperedge, and no edges that cover it add up to its observables. It takes the likeliest cover.
- It is a hyperedge that loses narrowly, by a factor of e at most, to a cover with other observables. Its own edges get
  extra `error` lines, just enough to win.
- It has an edge that glues two subgraphs. It is written rarer, so that the edge is heavier. Extra `error` lines keep
  its other edges as they were.
- Correlated matching would do worse with it than on Stim's split. Its edges are written as separate errors.
- Its probability is 1 or below 10⁻³⁰⁰, which PyMatching cannot weigh. It gets 1 - 10⁻¹² or 10⁻³⁰⁰.
- It is undetectable and likelier than not. It stays, but no matcher will predict it.
"""

from ._choice import make_matchable, make_sector_matchable, pass_through, split_by_stim
from ._compile import compile_model
from ._compiled_model import CompiledModel
from ._graphs import NotMatchableError
from ._heralds import useful_heralds
from ._matching_model import MatchingModel
from ._reports import describe_model
from ._votes import Votes, gather_votes

__all__ = [
    "CompiledModel",
    "MatchingModel",
    "NotMatchableError",
    "Votes",
    "compile_model",
    "describe_model",
    "gather_votes",
    "make_matchable",
    "make_sector_matchable",
    "pass_through",
    "split_by_stim",
    "useful_heralds",
]
