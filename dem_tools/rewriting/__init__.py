"""Reading and rewriting the text of a circuit, with its loops kept."""
