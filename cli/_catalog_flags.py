"""The flags of the catalogue, as `gen` and `noise` take them."""

import argparse

from ..circuits.catalog import Flag


def add_flag(parser: argparse._ActionsContainer, flag: Flag) -> None:
    """It takes several values, and may be given again for more. A switch may have none."""
    parser.add_argument(
        f"--{flag.name}",
        nargs="*" if flag.is_switch else "+",
        action="extend",
        required=flag.required,
        metavar=flag.metavar,
        help=flag.help,
    )
