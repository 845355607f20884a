"""The command-line options that `fdlab figures` shares with a lab run by itself."""

from argparse import ArgumentParser
from pathlib import Path

DEFAULT_FOLDER = Path("figures")


def add_output_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar="DIR", help="where to write (default: ./figures)"
    )
    parser.add_argument(
        "--format",
        choices=("png", "pdf", "svg"),
        type=str.lower,
        help="of the pictures (default: png)",
    )
