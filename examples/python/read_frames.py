"""Prints the brightest sample of each frame: python3 read_frames.py shot.cine"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

# Unless the package is installed, it is taken from beside the examples.
sys.path.append(str(Path(__file__).resolve().parent.parent.parent / "python" / "src"))

import jlx  # noqa: E402


def read_frames(path: str) -> Iterator[NDArray[Any]]:
    """Yields each frame of a recording, with its samples as recorded."""
    with jlx.open(path) as recording:
        yield from recording


if __name__ == "__main__":
    for frame in read_frames(sys.argv[1]):
        print(frame.max())
