"""`python -m fdlab`, which is the `fdlab` command."""

from fdlab.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
