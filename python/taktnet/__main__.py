"""The `taktnet` command."""

import sys

from . import _native


def main() -> None:
    """Runs the command line, and exits with its code."""
    sys.exit(_native.main(["taktnet", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
