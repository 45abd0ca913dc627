"""Writes arrays as a JLX file."""

from __future__ import annotations

import itertools
import json
import operator
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _link
from ._errors import ArgumentError, warn
from ._link import Link, Path
from ._process import find_program
from ._recording import Recording


def write(
    path: Path,
    frames: Iterable[ArrayLike],
    *,
    fps: float | None = None,
    times: ArrayLike | None = None,
    numbers: ArrayLike | None = None,
    bits: int | None = None,
    pixel: str | None = None,
    codec: str | None = None,
    parity: float | None = None,
    force: bool = False,
) -> None:
    """Compresses frames without loss into a .jlx file, which appears whole and checked, or not at all.

    frames: an array of (frames, height, width) or (frames, height, width, 3), or any iterable of frames,
        of uint8 or uint16. They are taken one at a time. A Recording brings its own times, numbers, bits
        and pixel.
    fps, times: the rate, which puts the first frame at time zero; or the time of each frame in seconds.
        Without either, the rate is unknown.
    numbers: the number of each frame; from 0 if not given.
    bits: the depth, up to 16; that of the type if not given.
    pixel: "bayer-rggb", "bayer-grbg", "bayer-gbrg" or "bayer-bggr" for a mosaic.
    codec: "fast" if not given, "small", "lx2" or "jlx".
    parity: repair data in percent; 1 if not given.
    force: replaces an existing file.
    """
    name = os.fsdecode(path)
    if fps is not None and times is not None:
        raise _refusal(name, "give either fps or times")
    # Cameras misstate their depth, so only one that the caller states is held against the samples.
    limit = None if bits is None else operator.index(bits)
    heading: dict[str, object] = {"stamped": times is not None}
    if isinstance(frames, Recording):
        if frames._reader.source.is_file(name):
            raise _refusal(name, "it is the input, and inputs are never overwritten; choose another name")
        info = frames.info
        heading.update(pixel_aspect=info["pixel_aspect"], inexact=not info["exact"])
        if times is None and fps is None:
            times = frames.times
            heading.update(fps=info["fps"], stamped=info["stamped"])
            heading.update(triggered=info["triggered"], playback_rate=info["playback_rate"])
        numbers = frames.numbers if numbers is None else numbers
        bits = info["bits"] if bits is None else bits
        pixel = pixel or info["pixel"]
    if isinstance(frames, np.ndarray) and frames.shape[2:] == (3,) and pixel is None:
        raise _refusal(name, "this looks like a single RGB frame: put it in a list, or give pixel")
    number_list = _as_list(name, "numbers", numbers, "iu", "<i8")
    time_list = _as_list(name, "times", times, "iuf", "<f8")

    arrays = map(np.asarray, frames)
    first = next(arrays, None)
    if first is None:
        raise _refusal(name, "there are no frames")
    _check_type(name, first)
    bits = 8 * first.itemsize if bits is None else operator.index(bits)
    pixel = _pixel_of(name, first.shape, pixel)
    heading.update(height=first.shape[0], width=first.shape[1], bits=bits, pixel=pixel)

    options = _link.flags({"fps": fps, "codec": codec, "parity": parity}) + _link.switches({"force": force})
    link = Link(find_program(), "write", options, name, None)
    try:
        link.send(_link.FACTS, memoryview(json.dumps(heading).encode()))
        link.send(_link.NUMBERS, number_list)
        link.send(_link.TIMES, time_list)
        link.receive(_link.READY)
        for index, frame in enumerate(itertools.chain([first], arrays)):
            _check_frame(name, index, frame, first, limit)
            samples = np.ascontiguousarray(frame, "<u2" if bits > 8 else "u1")
            link.send(_link.SAMPLES, samples.data.cast("B"))
        link.ask(_link.DONE)
        link.receive(_link.DONE)
    finally:
        link.close()
    if isinstance(frames, Recording):
        link.warnings += _lost_scale(name, frames)
    warn(link.warnings)


def _lost_scale(name: str, source: Recording) -> list[str]:
    stated = {field["name"]: field["value"] for field in source.info["metadata"]}
    offset, scale = stated.get("Value offset", "0"), stated.get("Value scale", "1")
    if (offset, scale) == ("0", "1"):
        return []
    return [f"{name}: left out: the values' offset of {offset} and scale of {scale}; jlx convert keeps them"]


def _refusal(name: str, reason: str) -> ArgumentError:
    return ArgumentError(f"{name} was not written: {reason}")


def _as_list(name: str, what: str, values: ArrayLike | None, kinds: str, dtype: str) -> memoryview:
    if values is None:
        return memoryview(b"")
    given = np.asarray(values)
    if given.ndim != 1 or given.size == 0 or given.dtype.kind not in kinds:
        wanted = "number" if "f" in kinds else "integer"
        raise _refusal(
            name, f"{what} is {given.dtype} of shape {given.shape}: give one {wanted} for each frame"
        )
    if given.dtype.kind == "u":
        given = np.minimum(given.astype(np.uint64), np.uint64(np.iinfo(np.int64).max))
    return memoryview(given.astype(dtype).tobytes())


def _pixel_of(name: str, shape: tuple[int, ...], pixel: str | None) -> str:
    if len(shape) < 2 or shape[2:] not in [(), (3,)]:
        wanted = "(height, width) or (height, width, 3)"
        raise _refusal(name, f"a frame has the shape {shape}, not {wanted}; put a single frame in a list")
    is_rgb = len(shape) == 3
    if pixel is not None and (pixel == "rgb") != is_rgb:
        raise _refusal(name, f"a frame of the shape {shape} is not {pixel}")
    return pixel or ("rgb" if is_rgb else "grey")


def _check_type(name: str, frame: NDArray[Any]) -> None:
    if frame.dtype.kind != "u" or frame.itemsize > 2:
        raise _refusal(name, f"the samples are {frame.dtype}: scale and round them to uint8 or uint16")


def _check_frame(name: str, index: int, frame: NDArray[Any], first: NDArray[Any], bits: int | None) -> None:
    _check_type(name, frame)
    if (frame.shape, frame.itemsize) != (first.shape, first.itemsize):
        raise _refusal(
            name,
            f"frame {index} is {frame.dtype} {frame.shape}, but the first is {first.dtype} {first.shape}",
        )
    if bits is not None and bits < 8 * frame.itemsize and int(frame.max()) >> bits:
        raise _refusal(name, f"frame {index} has the sample {frame.max()}, which does not fit {bits} bits")
