"""Child processes that cannot outlast their time, fill the disk or leave anything running."""

import contextlib
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import IO

MAX_OUTPUT_MB = 32
_MAX_MEMORY_KB = 4 * 2**20
_KEPT_BYTES = 16_000

# The limit on processor time ends the child even if fdlab itself has been killed.
_LIMITED = (
    f"{{ ulimit -c 0; ulimit -f {MAX_OUTPUT_MB * 2048}; ulimit -v {_MAX_MEMORY_KB}; "
    'ulimit -t "$0"; } 2>/dev/null; exec "$@"'
)


@dataclass(frozen=True)
class Exit:
    """How a child ended, and the last of what it printed."""

    status: int | None
    """None if it ran out of time; minus the number of the signal that ended it, if one did."""
    stdout: str
    stderr: str


def run(command: Sequence[str], folder: Path, seconds: float, cancel: Event | None = None) -> Exit:
    """Run a command in `folder`, until it ends, `seconds` pass or `cancel` is set."""
    if sys.platform != "win32":
        command = ["/bin/sh", "-c", _LIMITED, str(math.ceil(max(seconds, 0)) + 2), *command]
    deadline = time.monotonic() + seconds
    with tempfile.TemporaryFile(dir=folder) as out, tempfile.TemporaryFile(dir=folder) as err:
        child = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | {"LC_ALL": "C", "TMPDIR": str(folder)},
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err,
            start_new_session=True,
        )
        status = None
        try:
            while status is None:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    status = child.wait(0.05)
                if time.monotonic() > deadline or (cancel and cancel.is_set()):
                    break
        finally:
            _end(child)
        return Exit(status, _tail(out), _tail(err))


def _end(child: subprocess.Popen[bytes]) -> None:
    """End a child, and whatever it has started."""
    if sys.platform == "win32":
        child.kill()
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()


def _tail(file: IO[bytes]) -> str:
    file.seek(max(0, file.seek(0, os.SEEK_END) - _KEPT_BYTES))
    return file.read(_KEPT_BYTES).decode(errors="replace")
