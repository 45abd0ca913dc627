"""Prints the brightest sample of each frame: python3 read_frames.py shot.cine"""

import json
import subprocess
import sys
from collections.abc import Iterator

import numpy as np


def read_frames(path: str) -> Iterator[np.ndarray]:
    """Yields each frame of a recording, with its samples as recorded."""
    info = json.loads(subprocess.check_output(["jlx", "info", "--json", "--", path]))
    shape = (info["height"], info["width"]) + ((3,) if info["pixel"] == "rgb" else ())
    dtype = np.dtype("<u2" if info["bits"] > 8 else "u1")
    size = int(np.prod(shape)) * dtype.itemsize

    with subprocess.Popen(["jlx", "export", "--", path, "-"], stdout=subprocess.PIPE) as jlx:
        while len(samples := jlx.stdout.read(size)) == size:
            yield np.frombuffer(samples, dtype).reshape(shape)
    if jlx.returncode != 0:
        raise RuntimeError(f"jlx could not read all of {path}")


if __name__ == "__main__":
    for frame in read_frames(sys.argv[1]):
        print(frame.max())
