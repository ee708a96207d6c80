"""What all subcommands share in reading flags."""

import argparse
from typing import Any, NoReturn, TypeAlias


class Parser(argparse.ArgumentParser):
    """A parser with short errors and no abbreviated flags, which a later flag could make ambiguous."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see '{self.prog} --help'\n")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def add_command(commands: Commands, name: str, *, summary: str, example: str) -> Parser:
    """Adds a subcommand whose help ends with an example."""
    return commands.add_parser(name, help=summary, description=summary, epilog=f"example:\n  {example}")


def path_text(text: str) -> str:
    """The type of a flag that names a path. An empty one, as from an unset variable, must not mean "here"."""
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return text
