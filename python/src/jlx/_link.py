"""The package's half of the conversation with the program. Its package internal/cli/pipe has the other."""

from __future__ import annotations

import errno
import json
import os
import struct
from collections.abc import Mapping, Sequence
from typing import NoReturn, Union

from ._errors import Error, from_program
from ._process import start

PROTOCOL = 1

GREETING = b"jlxp"
WARNING = b"warn"
FAILURE = b"fail"
FACTS = b"info"
SAMPLES = b"pict"
ONE = b"one."
RUN = b"run."
NUMBERS = b"nums"
TIMES = b"time"
READY = b"redy"
DONE = b"done"

HEADER = struct.Struct("<4sQ")
STATUS_USAGE = 2

Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]


def flags(values: Mapping[str, str | float | None]) -> list[str]:
    """Returns the flags for the values that are given."""
    return [f"--{name}={value}" for name, value in values.items() if value is not None]


def switches(values: Mapping[str, bool]) -> list[str]:
    return [f"--{name}" for name, on in values.items() if on]


class Link:
    """A conversation with one process, for one thread at a time."""

    def __init__(
        self, program: str, verb: str, options: Sequence[str], name: str, folder: str | None
    ) -> None:
        self.warnings: list[str] = []
        # An answer that was given up half way leaves bytes in the pipe that would pass for the next.
        self.in_step = True
        self._program = program
        self._name = name
        self._header = bytearray(HEADER.size)
        self._process = start([program, "pipe", verb, f"--protocol={PROTOCOL}", *options, "--", name], folder)
        try:
            if not self._fill(memoryview(self._header)) or HEADER.unpack(self._header) != (
                GREETING,
                PROTOCOL,
            ):
                self._raise_refusal()
        except BaseException:
            self.close()
            raise

    @property
    def is_usable(self) -> bool:
        return self.in_step and self._process.is_running

    def close(self) -> None:
        self._process.stop()

    def ask(self, tag: bytes, *numbers: int) -> None:
        """Sends a request. The caller sets in_step again once it has all of the answer."""
        self.in_step = False
        self._write(memoryview(struct.pack(f"<4sQ{len(numbers)}Q", tag, 8 * len(numbers), *numbers)))

    def send(self, tag: bytes, body: memoryview) -> None:
        self._write(memoryview(HEADER.pack(tag, len(body))))
        self._write(body)

    def receive(self, tag: bytes) -> bytes:
        return self._read(self._expect(tag))

    def receive_into(self, tag: bytes, body: memoryview) -> None:
        if self._expect(tag) != len(body) or not self._fill(body):
            self._raise_breakdown()

    def _expect(self, want: bytes | None) -> int:
        """Returns the length of the next message that is no warning. A failure is raised."""
        while self._fill(memoryview(self._header)):
            tag, length = HEADER.unpack(self._header)
            if tag == want:
                return int(length)
            if tag == FAILURE:
                failure = json.loads(self._read(length))
                self.in_step = True
                raise from_program(failure["kind"], failure["message"])
            if tag != WARNING:
                break
            self.warnings.append(self._read(length).decode(errors="replace"))
        self._raise_breakdown()

    def _read(self, length: int) -> bytes:
        body = bytearray(length)
        if not self._fill(memoryview(body)):
            self._raise_breakdown()
        return bytes(body)

    def _fill(self, buffer: memoryview) -> bool:
        while buffer:
            count = self._process.output.readinto(buffer)
            if not count:
                return False
            buffer = buffer[count:]
        return True

    def _write(self, data: memoryview) -> None:
        try:
            while data:
                data = data[self._process.input.write(data) :]
        except OSError as error:
            # Windows calls a closed pipe an invalid argument.
            if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
                raise
        if data:
            # The program has ended, and may have said why.
            self._expect(None)

    def _raise_refusal(self) -> NoReturn:
        status, said = self._process.last_words()
        message = said.partition("\nRun '")[0].strip().removeprefix("jlx: ")
        if said.startswith("jlx: ") and "--protocol" not in message:
            raise from_program("argument" if status == STATUS_USAGE else "", message)
        raise Error(
            f"{self._program} does not speak protocol {PROTOCOL}, as this package does: install the package "
            f"and the program of one release, or set JLX_PROGRAM. It said: {message or 'nothing'}"
        )

    def _raise_breakdown(self) -> NoReturn:
        status, said = self._process.last_words()
        lines = [line for line in said.splitlines() if not line.startswith("jlx: warning: ")]
        raise Error(
            "\n".join([f"{self._name}: the program jlx ended unexpectedly, with status {status}", *lines])
        )
