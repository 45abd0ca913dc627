"""Keeps a process open for a recording, and starts another whenever that one cannot be used."""

from __future__ import annotations

import json
import os
import sys
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from . import _link
from ._errors import Error, warn
from ._info import Info
from ._link import Link
from ._process import find_program

T = TypeVar("T")

_readers: weakref.WeakSet[Reader] = weakref.WeakSet()


@dataclass(frozen=True)
class Source:
    """What to open. Its paths start from the folder that was current at first."""

    name: str
    options: tuple[str, ...]
    folder: str | None

    def is_file(self, path: str) -> bool:
        try:
            return os.path.samefile(os.path.join(self.folder or "", self.name), path)
        except OSError:
            return False


class Reader:
    """Any thread may use it. A copy, pickled or forked, starts its own process when it needs one."""

    def __init__(self, source: Source, facts: bytes | None = None, closed: bool = False) -> None:
        self.source = source
        self.closed = closed
        self._facts = facts
        self._program: str | None = None
        self._link: Link | None = None
        # A signal's handler may close the recording that its thread is reading.
        self._lock = threading.RLock()
        _readers.add(self)

    def __reduce__(self) -> tuple[type[Reader], tuple[Source, bytes | None, bool]]:
        return Reader, (self.source, self._facts, self.closed)

    def open(self) -> Info:
        try:
            self.exchange(lambda _: None)
        except BaseException:
            self.close()
            raise
        info: Info = json.loads(self._facts or b"")["info"]
        return info

    def close(self) -> None:
        self.closed = True
        with self._lock:
            self._hang_up()

    def check_open(self) -> None:
        if self.closed:
            raise ValueError(f"{self.source.name} is closed")

    def exchange(self, talk: Callable[[Link], T]) -> T:
        """Has a function ask and take its answer, with no other thread in between."""
        warnings: list[str] = []
        try:
            with self._lock:
                self.check_open()
                link = self._link if self._link and self._link.is_usable else self._connect()
                try:
                    result = talk(link)
                    link.in_step = True
                    return result
                finally:
                    warnings, link.warnings = link.warnings, []
                    if not link.is_usable:
                        self._hang_up()
        finally:
            warn(warnings)

    def _connect(self) -> Link:
        self._hang_up()
        self._program = self._program or find_program()
        source = self.source
        folder = source.folder if source.folder and os.path.isdir(source.folder) else None
        link = Link(self._program, "read", source.options, source.name, folder)
        try:
            facts = link.receive(_link.FACTS)
            if self._facts is not None:
                if facts != self._facts:
                    raise Error(f"{source.name} has changed since it was opened: open it again")
                # They were given when it was opened.
                link.warnings.clear()
        except BaseException:
            link.close()
            raise
        self._facts, self._link = facts, link
        return link

    def _hang_up(self) -> None:
        link, self._link = self._link, None
        if link:
            link.close()


def _after_fork_in_child() -> None:
    # A thread that held a lock does not exist here to release it.
    for reader in _readers:
        reader._lock = threading.RLock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork_in_child)
