"""What the tests share."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import ArrayLike, NDArray

import jlx
from jlx._process import find_program

ROOT = Path(__file__).resolve().parents[2]
# More frames than a loop asks for at once.
STACK = np.random.default_rng(1).integers(0, 4096, (150, 6, 10), np.uint16)
PATIENCE_SECONDS = 60

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork, signals and scripts")


def shared(*parts: str) -> Path:
    path = ROOT.parent.joinpath("shared", *parts)
    if not path.exists():
        pytest.skip("needs the real recordings in ../shared")
    return path


def run_jlx(*args: str) -> bytes:
    return subprocess.run([find_program(), *args], check=True, capture_output=True).stdout


def assert_same(got: ArrayLike, want: NDArray[Any]) -> None:
    got = np.asarray(got)
    assert (got.dtype, got.shape) == (want.dtype, want.shape)
    assert np.array_equal(got, want)


def child_of(recording: jlx.Recording) -> "subprocess.Popen[bytes]":
    link = recording._reader._link
    assert link
    return link._process._child


def start_python(code: str, *args: str) -> "subprocess.Popen[str]":
    """Runs a script, which has imported jlx and child_of, in a process group of its own."""
    folders = os.pathsep.join(str(ROOT / "python" / folder) for folder in ("src", "tests"))
    prelude = "import os, sys, jlx\nchild_of = lambda r: r._reader._link._process._child\n"
    return subprocess.Popen(
        [sys.executable, "-u", "-W", "error", "-c", prelude + code, *args],
        env={**os.environ, "PYTHONPATH": folders},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def read_line(script: "subprocess.Popen[str]") -> str:
    assert script.stdout
    return script.stdout.readline().strip()


def is_alive(pid: int) -> bool:
    """A process that has ended, and that no one has waited for, is not."""
    if sys.platform == "win32":
        import ctypes

        synchronize, timed_out = 0x100000, 0x102
        system = ctypes.windll.kernel32
        handle = system.OpenProcess(synchronize, False, pid)
        waited = system.WaitForSingleObject(handle, 0)
        system.CloseHandle(handle)
        return bool(waited == timed_out)
    try:
        os.kill(pid, 0)
        return sys.platform != "linux" or ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except (ProcessLookupError, FileNotFoundError):
        return False


def wait_until(holds: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.005)
