"""Reading users' files, and writing ours whole or not at all.

# Files

Circuits, error models, matrices, specs and statistics go through one reader. It takes UTF-8, and UTF-16 or UTF-32 with
a byte-order mark, any line ending, blank lines, and any code page in comments. The content, not the name, says what a
file is. Matrices and statistics may have a title row, and commas, semicolons or tabs. A byte that does not decode
inside a Stim tag is an error. Of two declarations of a detector the first holds, as in Stim.

Circuits on standard output are UTF-8, whatever its encoding. In messages, a character that it lacks is spelled in
ASCII.

Bad input exits with status 2 and a message. In Python it raises `demforge.core.InputError`, which is a `ValueError`.
Output is written under a temporary name and then renamed, so a full disk or an interrupt leaves earlier files whole.
"""
