"""PyMatching with fixed or changing weights, on which decoders are built."""
