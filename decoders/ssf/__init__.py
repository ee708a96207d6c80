"""Small-set-flip and projection along a line, for hypergraph product codes.

# Small-set-flip

These follow Stambler, Krishna and Beverland, *Addressing stopping failures for small set flip decoding of hypergraph
product codes*. PAL is their projection along a line.

- `ssf`: Algorithm 1: flips the subset of a generator that clears the most events for each qubit, until none gains.
- `ssf-pal`: Then, up to 20 times, decodes every line with events and applies the best one. The line's whole correction,
  with SSF's flips on it, is then made as light as it can be.
- `ssf-pal-paper`: The paper's Algorithm 4, which leaves out that last step.
- `bp-ssf`, `bp-ssf-pal`: `ssf` and `ssf-pal`, from the hard decision of our min-sum BP if 30 iterations find no
  solution.

- Only the generators next to a changed check are scored again. Their best flips come from a table if all local views
  have one shape of at most 16 checks. Otherwise the subsets of a view's shorter side are tried, and the other side
  follows greedily, which is exact. A view of more than 64 checks, as for degrees 8,9, is refused.
- A line gets App. B's 30 iterations of min-sum and OSD-CS. All its bits have one prior, whose value changes nothing.
  Where BP does not converge, that answer is often too heavy. So the lightest that differs from it by a classical
  codeword is taken: exactly up to 2^20 codewords, and from 64 information sets beyond.
- PAL gets the events that SSF leaves, and BP flips a qubit whose log-odds are negative. The paper's Algorithms 4 and 5
  have slips there.

**A halt** leaves events unexplained in a basis that holds observables. The paper counts it as a failure, while sinter
sees only wrong observables. After a sweep, `--count halts` counts as the paper does.

These decoders need one layer of errors and perfect measurements. They refuse other models, even several rounds with
`--q 0`. Use `relay-osd` for those.
"""

from ._decoder import PaperSmallSetFlip, SmallSetFlip

__all__ = ["PaperSmallSetFlip", "SmallSetFlip"]
