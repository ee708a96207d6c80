"""Feeds one of our parsers with atheris. Anything but an `InputError` is a fault."""

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["demforge"]):
    from demforge.circuits import Noise, RotatedSurfaceCode, find_gate_order
    from demforge.circuits.algebra.permutation_groups import permutation_group
    from demforge.circuits.algebra.table_groups import table_group
    from demforge.circuits.bicycle._polynomial import parse_polynomial
    from demforge.circuits.catalog import FAMILIES, flag_values
    from demforge.circuits.gauging import read_plan, read_target
    from demforge.circuits.orders.files import read_gate_order
    from demforge.circuits.subsystem._relators import read_relators
    from demforge.circuits.writing._words import parse_word
    from demforge.core import InputError
    from demforge.core import tags as _tags
    from demforge.core.matrices import parse_operator, read_css_matrices, read_matrix
    from demforge.core.values import read_number
    from demforge.studies.statistics import parse_statistics, read_estimates
    from demforge.studies.sweeps._spec import read_spec

_FOLDER = tempfile.TemporaryDirectory()
_SAMPLES = Path(__file__).resolve().parents[2] / "tests" / "compatibility"
_CODE = RotatedSurfaceCode(3)
_SPEC = (
    'decoders = ["ssf"]\nmax_shots = 1e3\n[[circuits]]\nfamily = "xcube"\nsize = [3]\np = [0.1]\nnoise = "uniform"\n'
)
_RATE = next(flag for flag in FAMILIES["bb"].experiment_flags if flag.name == "p")
_ROW = 'shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts\n9,1,0,0.5,a,b,"{""p"":1}",\n'


def _saved(text: str) -> Path:
    (path := Path(_FOLDER.name, "input")).write_bytes(text.encode(errors="surrogateescape"))
    return path


TARGETS = {
    "polynomials": (lambda text: parse_polynomial(text, flag="a"), ["x^3+y**-2+1", "x²y^{-1}", "a = 1+pi^2+(xy)^58z"]),
    "generators": (permutation_group, ["r=(1,2,3)(4 5); s=(1,2)", "Group([ (1,2), (2,3) ])"]),
    "tables": (lambda text: table_group(_saved(text)), ["Title\n1;2\n2;1\n", "t := [[0, 1], [1, 0]];"]),
    "words": (parse_word, ["(ZX)^3Z2I"]),
    "relators": (read_relators, ["(rs^-1)^3RS"]),
    "tags": (
        lambda text: [take(text) for take in (_tags.take_pieces, _tags.take_lines, _tags.take_plane)],
        ["gauge=7:0/2,1:1/3;lines=1,2;plane=x"],
    ),
    "matrices": (
        lambda text: read_matrix(_saved(text), flag="hx"),
        ["a;b\n1;0\n0;1\n", "%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 1\n"],
    ),
    "layouts": (
        lambda text: read_css_matrices(path := _saved(text), path),
        [
            "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n",
            "hx = np.array([[1, 1], [0, 1]], dtype=int)\nhz = [1 0; 1 1];",
            '{"n": 4, "checks": {"X": [[0, 1]], "Z": [[2, 3]]}}',
            '{"x_stabilizers": ["XX_"], "z_stabilizers": ["-ZZI"]}',
            "Checks\n+XXXX\ng2 = Z0*Z3\n",
            "Hx\n1 1 | 0 0\nHz\n\\begin{pmatrix}1 & 1 \\\\ 0 & 1\\end{pmatrix}",
        ],
    ),
    "numbers": (
        lambda text: [read_number(each, flag="p", most=1, expected="a rate") for each in flag_values(_RATE, text)],
        ["0.1%,1e-3", "[1/300, 2x10^-3]"],
    ),
    "specs": (
        lambda text: read_spec(_saved(text)),
        [_SPEC, _SPEC + 'together = ["p", "size"]\n', _SPEC + 'files = ["*"]\n'],
    ),
    "noise": (
        lambda text: Noise.from_file(_saved(text)),
        ['format_version = 1\np = 1e-3\np_idle = "p/10"\np_measure = "2%"\neta = inf\ngate_set = "cz"\n'],
    ),
    "operators": (
        lambda text: parse_operator(text, name="input", width=9),
        ["Title\n+XX_Y__IZ_\n", "L = X0*Y3*Z8  # note", "X: [0, 1, 2]", 'stim.PauliString("-XXX______")'],
    ),
    "products": (lambda text: read_target(_CODE, text, 2), ["X0*Y1", "z_1 x0"]),
    "graphs": (lambda text: read_plan(_saved(text)), [path.read_text() for path in _SAMPLES.glob("measure*/*/*.json")]),
    "orders": (
        lambda text: read_gate_order(_saved(text), _CODE.layout),
        [find_gate_order(_CODE, None).text()],
    ),
    "estimates": (lambda text: read_estimates(_saved(text)), [(_SAMPLES / "estimates_v1/printed.json").read_text()]),
    "statistics": (lambda text: parse_statistics(text, "stats.csv"), [_ROW]),
}


def main() -> None:
    (parse, examples), corpus = TARGETS[sys.argv[1]], Path(_FOLDER.name, "corpus")
    corpus.mkdir()
    for index, example in enumerate(examples):
        (corpus / str(index)).write_text(example, encoding="utf-8")

    def attempt(data: bytes) -> None:
        with contextlib.suppress(InputError):
            parse(data.decode(errors="surrogateescape"))

    warnings.simplefilter("ignore")
    atheris.Setup([sys.argv[0], str(corpus), *sys.argv[2:]], attempt)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
