"""What all subcommands share in reading flags."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn, TypeAlias

from ..core.values import find_choice


class Parser(argparse.ArgumentParser):
    """A parser with short errors and no abbreviated flags, which a later flag could make ambiguous."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options)

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        """Takes flags, subcommands and choices in any case, with hyphens or underscores. The help shows one form."""
        return super().parse_known_args(list(self._respelled(sys.argv[1:] if args is None else args)), namespace)

    def _respelled(self, arguments: Iterable[str]) -> Iterator[str]:
        actions = {flag: action for action in self._actions for flag in action.option_strings}
        commands = next((each.choices for each in self._actions if each.nargs == argparse.PARSER), None)
        choices: Iterable[str] = ()
        rest = iter(arguments)
        for word in rest:
            if word == "--" or (commands and not word.startswith("-")):  # What follows is not for this parser.
                yield find_choice(word, commands or ()) or word
                yield from rest
                return
            spelling, equals, value = word.partition("=")
            if word.startswith("--") and (flag := find_choice(spelling, actions)):
                choices = [each for each in actions[flag].choices or () if isinstance(each, str)]
                yield flag + equals + (find_choice(value, choices) or value)
                choices = () if equals else choices
            else:
                yield find_choice(word, choices) or word
                choices = ()

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see '{self.prog} --help'\n")


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def add_command(commands: Commands, name: str, *, summary: str, example: str) -> Parser:
    """Adds a subcommand whose help ends with an example."""
    listed = summary.replace("%", "%%")  # argparse formats the text of a help, but not that of a description.
    return commands.add_parser(name, help=listed, description=summary, epilog=f"example:\n  {example}")


def path_text(text: str) -> str:
    """The type of a flag that names a path. An empty one, as from an unset variable, must not mean "here"."""
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return text


def add_processes(parser: argparse.ArgumentParser, *, default: str) -> None:
    """`auto` becomes None. What is no number is left as text, for the library to refuse."""

    def count(text: str) -> int | str | None:
        return int(text) if text.isdecimal() else None if text.lower() in ("auto", "all") else text

    help = f"the cores to use; auto is all that are available (default: {default})"
    parser.add_argument("--processes", type=count, default=default, metavar="N|auto", help=help)
