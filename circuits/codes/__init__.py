"""What a code is to the rest: its qubits, checks and logical operators, and the algebra that finds them."""
