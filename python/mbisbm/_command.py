"""Finds and runs the program."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from . import _scratch

WRONG_INPUT = 2
INTERRUPTED = 130


def program() -> str:
    """The one that the wheel carries, unless MBISBM_PROGRAM names another."""
    carried = Path(__file__).parent / "bin" / ("mbisbm.exe" if os.name == "nt" else "mbisbm")
    path = os.environ.get("MBISBM_PROGRAM") or str(carried)
    if not os.path.isfile(path):
        raise FileNotFoundError(f"{path} is missing. Install a wheel of tools/release, or set MBISBM_PROGRAM.")
    return path


def flags(options: Mapping[str, object]) -> list[str]:
    """Keywords as flags: no_report=True is --no-report. None is left out, and so is False if it has no flag."""
    words = []
    for name, value in options.items():
        if value is False and name in ("weights", "shares"):
            words.append(f"--no-{name}")
        elif value is not None and value is not False:
            flag = "--" + name.replace("_", "-")
            words += [flag] if value is True else [flag, str(value)]
    return words


def call(*words: object, quiet: bool) -> list[str]:
    """Runs the program, passes its progress on as it comes, and returns its warnings.

    It has a session of its own, so that an interrupt reaches it once, by way of Python.
    """
    said: list[str] = []
    error: list[str] = []
    with subprocess.Popen(
        [program(), *map(str, words)], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace", start_new_session=True,
    ) as child:
        try:
            _scratch.tell(child.pid)
            for line in child.stderr or ():
                (error if error or line.startswith("error: ") else said).append(line.removeprefix("error: "))
                if not quiet and not error:
                    print(line, end="", file=sys.stderr, flush=True)
            child.wait()
        except BaseException:
            stop(child)
            raise
        finally:
            _scratch.tell(child.pid)
    if child.returncode in (INTERRUPTED, -signal.SIGINT):
        raise KeyboardInterrupt
    if child.returncode != 0:
        message = "".join(error or [f"mbisbm ended with the status {child.returncode}.\n", *said[-20:]]).strip()
        raise (ValueError if child.returncode == WRONG_INPUT else RuntimeError)(message)
    return [line.removeprefix("warning: ").rstrip() for line in said if line.startswith("warning: ")]


def inspect(file: Path, use: str, *more: str) -> str:
    """What the program's reader makes of a file. What is wrong with it is left for the real reading to say."""
    words = [program(), "inspect", str(file), "--as", use, *more]
    return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8").stdout


def stop(child: "subprocess.Popen[str]") -> None:
    """The program is given a moment to stop cleanly."""
    child.terminate()
    try:
        child.wait(timeout=10)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        child.kill()
        child.wait()


def main() -> None:
    """The command that pip installs."""
    words = [program(), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(words))
    os.execv(words[0], words)
