"""The commuting variables in which codes are published."""

from .polynomials import commuting

UNIVARIATE = commuting({"x": (1,)}, advice="x", example="1+x^5+x^8")

# Coprime codes are published in pi = xy (arXiv:2408.10001), and trivariate ones in z = xy (arXiv:2406.19151).
BIVARIATE = commuting(
    {"x": (1, 0), "y": (0, 1), **dict.fromkeys(("z", "pi", "\\pi", "π"), (1, 1))},
    advice="x and y, or pi or z for xy",
    example="x^3+y+y^2",
)

THREE_TORUS = commuting({"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}, advice="x, y and z", example="1+y+x^2z")
