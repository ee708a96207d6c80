from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits.orders.edge_colouring import colour_edges


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=15, max_size=80))
def test_colourings_are_proper_and_meet_the_degree_bound(edges):
    colours = colour_edges(edges)
    for side in (0, 1):
        assert len({(edge[side], colour) for edge, colour in zip(edges, colours, strict=True)}) == len(edges)
    degree = max(Counter((side, edge[side]) for edge in edges for side in (0, 1)).values())
    assert set(colours) == set(range(degree))


def test_no_edges_need_no_colours():
    assert colour_edges([]) == []
