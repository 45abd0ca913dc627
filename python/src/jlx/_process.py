"""Starts the program, and sees to it that it never outlives its owner.

The program ends when its input does. So only this process may hold that pipe: the system then closes
it however the interpreter ends.
"""

from __future__ import annotations

import contextlib
import io
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Sequence
from typing import IO, cast

from ._errors import Error

# The program needs a moment to remove an unfinished file. Only a stalled drive takes longer.
GRACE_SECONDS = 5
# More gains nothing, and Linux shrinks all of a user's new pipes once the old ones hold 64 MiB.
PIPE_BYTES = 1 << 18

# A fork between the making of a pipe and its entry among the running would leave it open in the child.
_starting = threading.RLock()
_running: weakref.WeakSet[Process] = weakref.WeakSet()


def find_program() -> str:
    named = os.environ.get("JLX_PROGRAM")
    found = shutil.which(named or "jlx")
    if found:
        return os.path.abspath(found)
    if named:
        raise Error(f"JLX_PROGRAM is {named!r}, which is no program: set it to the path of jlx")
    raise Error(
        "the program jlx is not on the PATH: install JLX Player, or set JLX_PROGRAM to the path of jlx"
    )


def start(command: Sequence[str], folder: str | None) -> Process:
    """Works in another thread, since Ctrl+C inside Popen would leave its pipes open and its child running."""
    outcome: queue.SimpleQueue[Process | Exception] = queue.SimpleQueue()
    try:
        try:
            threading.Thread(target=_start_into, args=(outcome, command, folder)).start()
        except RuntimeError:
            # There are no new threads while the interpreter shuts down.
            _start_into(outcome, command, folder)
        started = outcome.get()
    finally:
        # A traceback that is kept must not keep the process.
        del outcome
    if isinstance(started, Exception):
        raise started
    return started


def _start_into(
    outcome: queue.SimpleQueue[Process | Exception], command: Sequence[str], folder: str | None
) -> None:
    try:
        outcome.put(Process(command, folder))
    except Exception as error:
        outcome.put(error)


class Process:
    """A running program. It is stopped at the latest when this object is collected."""

    def __init__(self, command: Sequence[str], folder: str | None) -> None:
        # Ctrl+C is for the interpreter alone, and no console window is to open.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        with _starting, contextlib.ExitStack() as undo:
            # A pipe that no one reads would fill up, and stop the program.
            self._messages = undo.enter_context(tempfile.TemporaryFile(buffering=0))
            try:
                self._child = subprocess.Popen(
                    command,
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._messages,
                    cwd=folder,
                    start_new_session=True,
                    creationflags=flags,
                )
            except OSError as error:
                raise Error(f"cannot start {command[0]}: {error.strerror}") from error
            self.input = cast(io.FileIO, self._child.stdin)
            self.output = cast(io.FileIO, self._child.stdout)
            self._finalizer = weakref.finalize(self, _stop, self._child, self._messages)
            _running.add(self)
            undo.pop_all()
        _widen(self.output)

    @property
    def is_running(self) -> bool:
        """Is false after stop, and in a forked child."""
        return not self.input.closed

    def stop(self) -> None:
        # This alone ends the program, should Ctrl+C cut the rest short.
        self.input.close()
        self._finalizer()

    def last_words(self) -> tuple[int, str]:
        """Stops the program, and returns its exit status and what it wrote as its errors."""
        _end(self._child)
        self._messages.seek(0)
        text = self._messages.read().decode(errors="replace")
        self.stop()
        return self._child.returncode, text

    def _disown(self) -> None:
        self._finalizer.detach()
        for file in (self.input, self.output, self._messages):
            file.close()
        # Only the parent can wait for it.
        self._child.returncode = 0


def _widen(pipe: io.FileIO) -> None:
    """Lets a large frame pass in fewer turns of the two processes, if the system allows."""
    if sys.platform == "linux":
        import fcntl

        set_pipe_size = 1031
        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, set_pipe_size, PIPE_BYTES)


def _end(child: subprocess.Popen[bytes]) -> None:
    for pipe in (child.stdin, child.stdout):
        cast(io.FileIO, pipe).close()
    try:
        child.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        child.kill()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(GRACE_SECONDS)


def _stop(child: subprocess.Popen[bytes], messages: IO[bytes]) -> None:
    with messages:
        _end(child)


def _after_fork_in_child() -> None:
    _starting.release()
    for process in _running:
        process._disown()


if sys.platform != "win32":
    os.register_at_fork(
        before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork_in_child
    )
