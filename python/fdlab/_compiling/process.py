"""Child processes that cannot outlast their time, fill the disk or leave anything running."""

import contextlib
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from threading import Event, current_thread, main_thread
from typing import IO, Any, Literal

from fdlab._compiling.compiler import NoCompilerError
from fdlab._compiling.ending import Exit

MAX_OUTPUT_MB = 32
MAX_MEMORY_MB = 4096
STACK_MB = 512
"""Room for local arrays. It is the most that macOS allows on ARM."""

KEPT_BYTES = 16_000
_POLL_SECONDS = 0.05
_MEMORY_POLL_SECONDS = 0.5
_ULIMIT_CAPS_MEMORY = sys.platform != "darwin"


def run(
    command: Sequence[str | Path],
    folder: Path,
    seconds: float,
    cancel: Event | None = None,
    *,
    output_mb: int = MAX_OUTPUT_MB,
    env: Mapping[str, str] | None = None,
) -> Exit:
    """Run a command in `folder`, until it ends, passes a limit or `cancel` is set.

    `output_mb` caps each stream, and each file that the command makes in `folder`. Memory is
    capped too, except on Windows. `env` adds to the environment.
    """
    deadline = time.monotonic() + seconds
    most = output_mb * 2**20
    # These hold even if fdlab itself has been killed. The size of a file is in blocks of 512 bytes.
    limits = [f"-t {2 * math.ceil(min(max(seconds, 0), 1e6)) + 2}", f"-f {most // 512 + 1}"]
    if _ULIMIT_CAPS_MEMORY:
        limits.append(f"-v {MAX_MEMORY_MB * 1024}")
    settings = {"LC_ALL": "C", "OMP_NUM_THREADS": "2"}
    settings |= dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder.absolute()))
    with contextlib.ExitStack() as stack:
        out = stack.enter_context(tempfile.TemporaryFile(dir=folder))
        err = stack.enter_context(tempfile.TemporaryFile(dir=folder))
        old = set(folder.iterdir())

        def too_much_output() -> bool:
            sizes = [os.fstat(stream.fileno()).st_size for stream in (out, err)]
            with contextlib.suppress(OSError):  # a file may go at any moment
                sizes.extend(file.stat().st_size for file in set(folder.iterdir()) - old)
            return max(sizes) > most

        with _signals_held():
            child = start(
                command,
                limits,
                settings | dict(env or {}),
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
            )
            stack.callback(end, child)
        status: int | None = None
        limit: Literal["timeout", "output", "memory"] | None = None
        weighed = time.monotonic()
        while status is None and limit is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                status = child.wait(_POLL_SECONDS)
            now = time.monotonic()
            if too_much_output():
                limit = "output"
            elif status is not None:
                limit = _limit_of(status)
            elif now > deadline or (cancel and cancel.is_set()):
                limit = "timeout"
            elif not _ULIMIT_CAPS_MEMORY and now > weighed + _MEMORY_POLL_SECONDS:
                weighed = now
                limit = "memory" if _resident_mb(child) > MAX_MEMORY_MB else None
        if limit:  # it shares our place in each stream, and would move that while we read
            end(child)
        return Exit(None if limit else status, _tail(out), _tail(err), limit)


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    """Put off Ctrl-C and `kill`. Raised while a child starts, they would leave it running."""
    with contextlib.ExitStack() as later, contextlib.ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            if current_thread() is main_thread() and callable(usual := signal.getsignal(number)):
                stack.callback(signal.signal, number, usual)
                signal.signal(number, lambda came, _: later.callback(signal.raise_signal, came))
        yield


def start(
    command: Sequence[str | Path],
    limits: Sequence[str] = (),
    env: Mapping[str, str] | None = None,
    **options: Any,
) -> subprocess.Popen[bytes]:
    """Start a child with a large stack, which Ctrl-C does not reach. Give it to `end` afterwards.

    `limits` are options of the shell's `ulimit`, and `options` go to Popen.
    """
    program = Path(command[0])
    if program.is_absolute() and program.is_file() and not os.access(program, os.X_OK):
        raise NoCompilerError(
            f"this system lets no program run in {program.parent}. "
            "Set the environment variable TMPDIR to a folder where one may."
        )
    if sys.platform == "win32":  # there and on macOS, the linker sets the size of the stack
        # It shares our console, or else gets a hidden one. The host of a console of its own would
        # take time to start, and could keep the folder from being removed.
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
        options["startupinfo"] = subprocess.STARTUPINFO(
            dwFlags=subprocess.STARTF_USESHOWWINDOW, wShowWindow=subprocess.SW_HIDE
        )
    else:
        stack = f'-s {STACK_MB * 1024} || ulimit -s "$(ulimit -H -s)"'
        script = "".join(f"ulimit {limit}; " for limit in ("-c 0", stack, *limits))
        command = ["/bin/sh", "-c", f'{{ {script}}} 2>/dev/null; exec "$@"', "sh", *command]
        options["start_new_session"] = True
    settings = {"OMP_STACKSIZE": "64M", **os.environ, **(env or {})}
    return subprocess.Popen(command, env=settings, **options)


def end(child: subprocess.Popen[bytes]) -> None:
    """End a child, and whatever it has started."""
    if sys.platform == "win32":
        if child.poll() is None:
            with contextlib.suppress(OSError):
                subprocess.run(
                    ["taskkill", "/F", "/T", "/PID", str(child.pid)], capture_output=True
                )
            child.kill()
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()


def _limit_of(status: int) -> Literal["timeout", "output"] | None:
    if sys.platform != "win32":
        if status == -signal.SIGXFSZ:
            return "output"
        if status == -signal.SIGXCPU:
            return "timeout"
    return None


def _resident_mb(child: subprocess.Popen[bytes]) -> float:
    try:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(child.pid)])) / 1024
    except (OSError, ValueError, subprocess.CalledProcessError):  # it has just ended
        return 0


def _tail(file: IO[bytes]) -> str:
    file.seek(max(0, file.seek(0, os.SEEK_END) - KEPT_BYTES))
    return file.read(KEPT_BYTES).decode(errors="replace").replace("\r\n", "\n")
