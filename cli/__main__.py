"""Lets `python -m demforge.cli` stand in for `demforge`."""

import sys

from ._main import main

if __name__ == "__main__":
    sys.exit(main())
