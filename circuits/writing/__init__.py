"""Rounds, detectors and circuit text, written once for every family and experiment.

# Schedule words

Subsystem codes run the words of Higgott and Breuckmann (PRX 11, 031039), and so may any code from matrices.

- `--schedule WORD`: Each letter is a round of `r` in the file name; `plot --per round` counts two as one. Z and X
  measure all gauge operators of that type, and I measures none. Default: `ZX`.
- `--repeats R`: How often the word runs. `--rounds` is refused. Default: The fewest that give each type in the word d
  rounds.
- `--gauge_fixing on|off`: Whether gauge operators have detectors of their own. The gates are the same. Default: `on`.
- `--serial`: The paper's unparallelised schedule: an I goes between equal letters, so `X` runs as `IX` and `ZX3` as
  `ZXIXIX`. Default: off.

Words take powers and brackets in either case: `ZZXX`, `Z2X2`, `Z^4X^4`, `zx^3`, `(ZX)^3Z`. The limit is 10,000 letters.

In the subsystem families a round starts every two steps and lasts six, so rounds overlap. The northern triangles of a
square face meet their horizontal edge, vertex and vertical edge at steps 1, 2 and 3, and the southern ones a step
later. This is one of the 24 timetables that fit the paper's text, and the tests read its Tables I and III back from the
error models. A triangle has a second ancilla only if it is measured in two rounds in a row.

The noise model says what a letter is:

- `depolarizing`, `independent`, `uniform`: A round of CX gates, as above. I is two idle steps on each data qubit.
- `si1000`: A round of CZ and H gates. Rounds do not overlap, so one ancilla is enough. I is two idle steps.
- `phenomenological`: A layer of data errors, then an `MPP` of that type whose results flip at q. I is the layer alone.
- `code_capacity`: A perfect `MPP`. The word runs once before the one layer of errors and once after, so `ZX` gives the
  triangular lattice and `X` the hexagonal one. It takes no other `--repeats` than 1.

# A word for each row or face

Commas separate words that the rows of a toric or planar code take in turn, from the north. These are the alternating
rows of Sec. VII A.

In Python a list gives each face its word, in the order of the coordinates in `code.faces`.

The words, after `--serial`, must have one length and may differ only by I in place of a letter. A data qubit idles in
place of each gate that is omitted. A boundary stabilizer follows the face that it touches.

# Detectors under a word

A gauge operator has a detector of its own when nothing that anticommutes with it was measured since its last
measurement. The other factors of a stabilizer share one detector. With `--gauge_fixing off` all of them always do.

- The data's reset and readout count as rounds of the memory's basis. Noiseless ends (`--basis both`, or `--eta` on a
  layer of data errors) are a round of each type, with the type of the word's nearest letter innermost.
- Coordinates are (x, y, t, c), where (x, y) is the stabilizer's place and t counts letters. Square faces have side 4. A
  hyperbolic face is at (its number, 2).
- The pieces of a stabilizer's detector are consecutive and tagged, so `demforge merge` turns a circuit into the one
  with `--gauge_fixing off`.

On the planar code, Stim's decomposition writes some edges next to a boundary as two boundary edges. PyMatching then
fails a few percent more often than on the undecomposed graph of one detector type. The toric code shows no such gap.
"""
