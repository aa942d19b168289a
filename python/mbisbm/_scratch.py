"""Temporary folders. They can hold editors' names, so they go when Python does, however it ends."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import IO

# This outlives Python. It hears which programs are running, and knows that Python has gone when its input ends.
SWEEPER = """
import contextlib, os, shutil, signal, sys, time
if os.fork():
    os._exit(0)
running = set()
for line in sys.stdin:
    running ^= {int(line)}
shutil.rmtree(sys.argv[1], ignore_errors=True)
for program in running:
    with contextlib.suppress(OSError):
        os.kill(program, signal.SIGTERM)
        for _ in range(200):
            time.sleep(0.05)
            os.kill(program, 0)
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""


@cache
def swept(process: int) -> tuple[str, IO[bytes] | None]:
    """The folder of a process, and the pipe to its sweeper. A forked worker has its own."""
    root = tempfile.mkdtemp(prefix="mbisbm-")
    atexit.register(remove, root, process)
    if os.name == "nt":
        return root, None
    sweeper = subprocess.Popen(
        [sys.executable, "-I", "-S", "-c", SWEEPER, root], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL, bufsize=0, cwd="/", start_new_session=True,
    )
    sweeper.wait()
    return root, sweeper.stdin


def remove(path: str | Path, owner: int) -> None:
    """A forked worker leaves its parent's folders alone."""
    if owner == os.getpid():
        shutil.rmtree(path, ignore_errors=True)


def folder() -> Path:
    """A new, empty one."""
    root = swept(os.getpid())[0]
    os.makedirs(root, mode=0o700, exist_ok=True)
    return Path(tempfile.mkdtemp(dir=root))


def tell(program: int) -> None:
    """Says that a program has started, or the second time that it has ended."""
    if pipe := swept(os.getpid())[1]:
        try:
            pipe.write(b"%d\n" % program)
        except BrokenPipeError:
            swept.cache_clear()
