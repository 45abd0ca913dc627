"""The program's errors and warnings as Python's."""

from __future__ import annotations

import re
import sys
import warnings
from types import FrameType


class Error(RuntimeError):
    """A recording cannot be read or written.

    Where it fits, the error is also a FileNotFoundError, FileExistsError, PermissionError or ValueError.
    """


class RecordingWarning(UserWarning):
    """Something is wrong with a recording that is usable even so, or is left out of it."""


class MissingError(Error, FileNotFoundError):
    pass


class ExistsError(Error, FileExistsError):
    pass


class ForbiddenError(Error, PermissionError):
    pass


class ArgumentError(Error, ValueError):
    pass


KINDS = {
    "missing": MissingError,
    "exists": ExistsError,
    "forbidden": ForbiddenError,
    "argument": ArgumentError,
}


def from_program(kind: str, message: str) -> Error:
    """Returns the exception for a message, with a note on any flag that it names."""
    error = KINDS.get(kind, Error)(message)
    flag = re.search(r"(?<![\w-])--([a-z][a-z-]+)", message)
    if flag and sys.version_info >= (3, 11):
        argument = "filters" if flag[1] == "filter" else flag[1].replace("-", "_")
        error.add_note(f"In Python, flags are arguments: {flag[0]} is {argument}=...")
    return error


def warn(messages: list[str]) -> None:
    """Empties a list of warnings, laying each at the line that called into this package."""
    while messages:
        caller: FrameType | None = sys._getframe()
        level = 1
        while caller and caller.f_globals.get("__package__") == __package__:
            caller, level = caller.f_back, level + 1
        warnings.warn(messages.pop(0), RecordingWarning, stacklevel=level)
