"""Feeds one of our parsers with atheris. Anything but an `InputError` is a fault."""

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["demforge"]):
    from demforge.circuits._polynomial import parse_polynomial
    from demforge.circuits._relators import read_relators
    from demforge.circuits._words import parse_word
    from demforge.core import InputError, _tags
    from demforge.core._matrix_files import read_matrix
    from demforge.studies._spec import read_spec
    from demforge.studies._statistics import parse_statistics

_FOLDER = tempfile.TemporaryDirectory()
_SPEC = (
    'decoders = ["ssf"]\nmax_shots = 1e3\n[[circuits]]\nfamily = "xcube"\nsize = [3]\np = [0.1]\nnoise = "uniform"\n'
)
_ROW = 'shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts\n9,1,0,0.5,a,b,"{""p"":1}",\n'


def _saved(text: str) -> Path:
    (path := Path(_FOLDER.name, "input")).write_bytes(text.encode(errors="surrogateescape"))
    return path


TARGETS = {
    "polynomials": (lambda text: parse_polynomial(text, flag="a"), ["x^3+y**-2+1", "x²y^{-1}"]),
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
    "specs": (
        lambda text: read_spec(_saved(text)),
        [_SPEC, _SPEC + 'together = ["p", "size"]\n', _SPEC + 'files = ["*"]\n'],
    ),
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
