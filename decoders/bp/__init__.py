"""The engines of belief propagation and ordered statistics, on which decoders are built."""
