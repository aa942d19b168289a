"""Finds and runs the program."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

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


def call(*words: str, quiet: bool) -> None:
    """Runs the program, and passes its progress and warnings on as they come."""
    error: list[str] = []
    with subprocess.Popen(
        [program(), *words], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace",
    ) as child:
        try:
            for line in child.stderr or ():
                if error or line.startswith("error: "):
                    error.append(line.removeprefix("error: "))
                elif not quiet:
                    print(line, end="", file=sys.stderr, flush=True)
            child.wait()
        except BaseException:
            stop(child)
            raise
    message = "".join(error).strip() or f"mbisbm ended with the status {child.returncode}."
    if child.returncode in (INTERRUPTED, -signal.SIGINT):
        raise KeyboardInterrupt
    if child.returncode != 0:
        raise (ValueError if child.returncode == WRONG_INPUT else RuntimeError)(message)


def stop(child: "subprocess.Popen[str]") -> None:
    """A notebook's interrupt reaches only Python. The program is given a moment to stop cleanly."""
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
