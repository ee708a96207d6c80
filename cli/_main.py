"""The entry point: picks the subcommand and turns faults into exit statuses."""

import os
import sys
import warnings
from collections.abc import Sequence

from ..core import InputError
from ..core.version import VERSION
from ._parsing import Parser
from ._streams import lenient_streams
from .commands import register_all


def build_parser() -> Parser:
    parser = Parser(
        prog="demforge",
        description="From a quantum code to its circuits, their distance, their failure rates and a figure.",
    )
    parser.add_argument("--version", action="version", version=f"demforge {VERSION}")
    register_all(parser.add_subparsers(dest="command", metavar="COMMAND", required=True))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs `demforge` and returns its exit status: 0 for success, 2 for bad input.

    >>> main(["gen", "bb", "--code", "bb1", "--noise", "uniform", "--p", "0.001"])
    2
    """
    with lenient_streams():
        return _run(arguments)


def _run(arguments: Sequence[str] | None) -> int:
    try:
        flags = build_parser().parse_args(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    name = f"demforge {flags.command}"
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"{name}: warning: {message}", file=sys.stderr)
            flags.run(flags)
        sys.stdout.flush()
    except InputError as error:
        print(f"{name}: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"{name}: the input is too large for the memory available", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has left, as `head` does. Keep the interpreter's last flush from complaining.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
