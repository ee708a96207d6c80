"""Noise models: what users name, the channel that follows each kind of operation, and adding them to a circuit."""
