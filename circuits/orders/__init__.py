"""Gate orders: when each check meets each of its qubits, for codes that bring no order of their own."""
