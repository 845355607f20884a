"""Prints one group of the requirements in pyproject.toml, for the Makefile to install."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("fdlab needs Python 3.11 or later. Name one with, say: make PYTHON=python3.12")

import tomllib
from pathlib import Path

settings = tomllib.loads(Path("pyproject.toml").read_text())
groups = {
    # pip 23.1 brought -C, and meson-python asks for ninja only in an isolated build.
    "build": [*settings["build-system"]["requires"], "ninja", "pip>=23.1"],
    **settings["dependency-groups"],
}
print(*groups[sys.argv[1]], sep="\n")
