"""The sizes beyond which input is refused, so that a slip costs seconds and not a node.

# Limits

Sizes are checked before anything is unrolled. Set a variable to move its limit, as in `DEMFORGE_MAX_DETECTORS=1e8`.

- `QUBITS`: 10⁷, for the qubits of a circuit, ancillas included. The X-cube at L = 108 has 7.6 million. Also the gates
  in a round of a code from polynomials, and the order of a permutation group times its points.
- `DENSE_QUBITS`: 10⁵, for the data qubits of bicycle, tricycle, colour, subsystem, product and CSS codes, and the sides
  of a matrix. Finding their logicals takes about n²/4 bytes.
- `DETECTORS`: 10⁷.
- `OBSERVABLES`: 10⁵.
- `MECHANISMS`: 5·10⁷, for the errors of a model, unrolled.
- `UNROLLED`: 5·10⁸, for the targets of a circuit or a model that has loops, unrolled. A pass through a model's loop
  counts as 1,000, and a target as 5 for `split`.
- `NESTING`: 32, for loops within loops.

Input within the limits can still exhaust the memory. That also exits with status 2, unless the system kills the
process.

These limits are fixed: 5,000 data qubits and an operator of weight 500 for `--measure`, 1,000 rounds in a stage of a
logical operation and 2,000 in all for `--gate`, 10,000 letters in a schedule word, and 24 panels of a figure, with 48
curves in an overlay.
"""

import os
import re

from ._errors import InputError

DEFAULTS = {
    "QUBITS": 10**7,
    "DENSE_QUBITS": 10**5,
    "DETECTORS": 10**7,
    "OBSERVABLES": 10**5,
    "MECHANISMS": 5 * 10**7,
    "UNROLLED": 5 * 10**8,
    "NESTING": 32,
}
_TAGS_AND_COMMENTS = re.compile(r"\[[^\]\n]*\]|#.*")


def limit(name: str) -> int:
    """The default, or the value of the environment variable DEMFORGE_MAX_<name>."""
    text = os.environ.get(f"DEMFORGE_MAX_{name}", "").strip()
    try:
        if (value := int(float(text)) if text else DEFAULTS[name]) > 0:
            return value
    except (ValueError, OverflowError):
        pass
    raise InputError(f"DEMFORGE_MAX_{name}: expected a positive number, as in 1e6, but got {text!r}")


def require_within(name: str, size: int, statement: str) -> None:
    """`statement` has a place for the size, as in "the model has {} detectors"."""
    if size > (most := limit(name)):
        spelled = f"{size:,}" if size < 10**18 else "over 10^18"
        raise InputError(
            f"{statement.replace('{}', spelled)}, and the limit is {most:,}; DEMFORGE_MAX_{name} raises it"
        )


def check_loops(text: str, subject: str) -> None:
    """Checks the loops of a circuit's or a model's text. Stim itself would overflow its stack, or run for days."""
    require_within("UNROLLED", check_nesting(text, subject), f"{subject} unrolls to about {{}} targets")


def check_nesting(text: str, subject: str) -> int:
    """`check_loops` for a reader that keeps the loops. Returns about how many targets they would unroll to."""
    if "{" not in text:
        return 0
    factors, words, last = [1], 0, "1"
    for piece in re.split(r"([{}])", _TAGS_AND_COMMENTS.sub("", text)):
        if piece == "{":
            factors.append(factors[-1] * (int(last) if re.fullmatch("[0-9]{1,30}", last) else 1))
            require_within("NESTING", len(factors) - 1, f"{subject} nests its loops {{}} deep or more")
        elif piece == "}":
            del factors[max(len(factors) - 1, 1) :]
        elif own := piece.split():
            words, last = words + factors[-1] * len(own), own[-1]
    return words
