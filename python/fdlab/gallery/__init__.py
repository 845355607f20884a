"""What a lab script needs: a `Lab` holds figures, and each is drawn and checked on a `Sheet`."""

from fdlab.gallery._lab import Lab
from fdlab.gallery._sheet import Sheet

__all__ = ["Lab", "Sheet"]
