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


SWITCHES = ("force", "fields", "colour", "scan", "gpu")
NUMERIC = ("fps", "zero", "series", "bits", "threads", "parity")
TEXTUAL = ("filter", "frames", "recipe", "lens", "size", "packing", "pixel", "byte-order", "memory", "codec")

# A command that a message suggests keeps its flags, and a file its name.
COMMAND_OR_FLAG = re.compile(
    r"(?<![\w./-])jlx [^,;:\n]*"
    rf"|(?<![^\s\"(])--(?P<name>{'|'.join(SWITCHES + NUMERIC + TEXTUAL)})"
    r"(?: (?P<value>[a-z]*\d[\w-]*(?:\.\d+)?|bayer-\w+|grey|rgb|big|little|WxH|[A-Z]+)\b)?"
    r"(?![\w/-]|\.\w)(?P<more>(?= --))?"
)


def _as_argument(found: re.Match[str]) -> str:
    name, value = found["name"], found["value"]
    if not name:
        return found[0]
    if name in SWITCHES:
        value = f"True {value}" if value else "True"
    elif value and name in TEXTUAL:
        value = f'"{value}"'
    argument = "filters" if name == "filter" else name.replace("-", "_")
    return f"{argument}={value or '...'}{'' if found['more'] is None else ','}"


def in_python(message: str) -> str:
    """Puts this package's arguments in place of the flags that a message names."""
    return COMMAND_OR_FLAG.sub(_as_argument, message)


def from_program(kind: str, message: str) -> Error:
    return KINDS.get(kind, Error)(in_python(message))


def warn(messages: list[str]) -> None:
    """Empties a list of warnings, laying each at the line that called into this package."""
    while messages:
        caller: FrameType | None = sys._getframe()
        level = 1
        while caller and caller.f_globals.get("__package__") == __package__:
            caller, level = caller.f_back, level + 1
        warnings.warn(in_python(messages.pop(0)), RecordingWarning, stacklevel=level)
