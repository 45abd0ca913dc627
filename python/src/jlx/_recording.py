"""A recording as a sequence of arrays."""

from __future__ import annotations

import contextlib
import copy
import math
import operator
import os
import reprlib
from collections.abc import Callable, Iterator, Sequence
from types import TracebackType
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, Union, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _link
from ._errors import Error
from ._info import Info
from ._link import Link, Path
from ._reader import Reader, Source

if TYPE_CHECKING:
    from types import EllipsisType

    # The depth of the samples is known only once a recording is open.
    Samples = NDArray[np.unsignedinteger[Any]]
    Frames = Union[SupportsIndex, slice, Sequence[int], NDArray[np.integer[Any]], NDArray[np.bool_]]
    Part = Union[SupportsIndex, slice, EllipsisType, None]

# A loop asks for about this much at a time, so that small frames share the cost of asking.
BATCH_BYTES = 1 << 20
BATCH_FRAMES = 64


def open(
    path: Path,
    *,
    filters: str | Sequence[str] = (),
    frames: str | None = None,
    recipe: Path | None = None,
    lens: Path | None = None,
    fps: float | None = None,
    zero: int | None = None,
    series: int | None = None,
    fields: bool = False,
    colour: bool = False,
    scan: bool = False,
    size: tuple[int, int] | str | None = None,
    bits: int | None = None,
    packing: str | None = None,
    pixel: str | None = None,
    byte_order: Literal["little", "big"] | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
    gpu: bool = False,
) -> Recording:
    """Opens a camera's file, a video, a folder or glob of images, or a generator such as "gen:demo".

    Each argument is the program's flag of that name.

    filters: one such as "crop=40,16,320,200", or several, which apply in order.
    frames: "A:B" or "A:B:STEP" in the camera's numbers, both ends included.
    recipe: a file saved by the window, whose range, filters, rate and time zero apply.
    lens: a lens model, for the filter "undistort".
    fps: supplies or overrides the rate.
    zero: the number of the frame from which times are counted.
    series: which of several cameras, channels or positions, from 0.
    fields: opens interlaced video as twice the frames.
    colour: keeps images as RGB even if their channels are equal.
    scan: reads all of a large recording of floats or 32-bit integers to find their range.
    size, bits, packing, pixel, byte_order: describe frames that have no header. size is (width, height).
    threads: frames or batches to decode at once; all cores if not given.
    memory: the budget for decoded frames, in bytes or as "2GiB"; without filters, 512 MiB if not given.
    gpu: decodes the camera's JLX codec ahead on an OpenCL device; warns if it cannot.
    """
    options = [f"--filter={spec}" for spec in ([filters] if isinstance(filters, str) else filters)]
    options += _link.switches({"fields": fields, "colour": colour, "scan": scan, "gpu": gpu})
    options += _link.flags(
        {
            "frames": frames,
            "recipe": None if recipe is None else os.fsdecode(recipe),
            "lens": None if lens is None else os.fsdecode(lens),
            "fps": fps,
            "zero": zero,
            "series": series,
            "size": size if size is None or isinstance(size, str) else "x".join(map(str, size)),
            "bits": bits,
            "packing": packing,
            "pixel": pixel,
            "byte-order": byte_order,
            "threads": threads,
            "memory": memory,
        }
    )
    folder = None
    with contextlib.suppress(FileNotFoundError):
        folder = os.getcwd()
    reader = Reader(Source(os.fsdecode(path), tuple(options), folder))
    return Recording(reader, reader.open())


class Recording:
    """The frames of a recording, read as they are asked for. Get one from jlx.open.

    Indices count from 0, whatever the camera's numbers. Each frame is a new array of (height, width), or
    (height, width, 3) for RGB, with the samples as recorded.
    """

    def __init__(self, reader: Reader, info: Info) -> None:
        self._reader = reader
        self._info = info
        self._length = info["frames"]
        self._frame_shape = (info["height"], info["width"]) + ((3,) if info["pixel"] == "rgb" else ())
        self._dtype = np.dtype("<u2" if info["bits"] > 8 else "u1")
        self._lists: dict[bytes, bytes] = {}

    @property
    def info(self) -> Info:
        """The fields of 'jlx info --json', for the chosen frames after the filters."""
        return self._info

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of frames, and then a frame's shape."""
        return (self._length, *self._frame_shape)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def dtype(self) -> np.dtype[np.unsignedinteger[Any]]:
        """uint8 up to 8 bits, else uint16."""
        return self._dtype

    @property
    def numbers(self) -> NDArray[np.int64]:
        """The camera's number of each frame, negative before the trigger."""
        return np.frombuffer(self._list(_link.NUMBERS), "<i8")

    @property
    def times(self) -> NDArray[np.float64] | None:
        """The time of each frame in seconds, or None if the rate is unknown."""
        times = self._list(_link.TIMES)
        return np.frombuffer(times, "<f8") if times else None

    def close(self) -> None:
        """Ends the recording's process. The arrays that were read stay valid."""
        self._reader.close()

    def __enter__(self) -> Recording:
        self._reader.check_open()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def __reduce__(self) -> tuple[Callable[[Reader, Info], Recording], tuple[Reader, Info]]:
        # Even a shallow copy is closed apart from its original.
        return Recording, (copy.copy(self._reader), self._info)

    def __repr__(self) -> str:
        info, state = self._info, ", closed" if self._reader.closed else ""
        picture = f"{info['width']}x{info['height']}, {info['bits']}-bit {info['pixel']}"
        frames = f"{self._length} frame{'s' if self._length > 1 else ''}"
        return f"<jlx.Recording {self._reader.source.name!r}: {frames} of {picture}{state}>"

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Samples]:
        return self._each(range(self._length))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a recording becomes an array only by being read into a new one")
        return np.asarray(self[:], dtype)

    def __getitem__(self, key: Frames | Part | tuple[Frames | Part, ...]) -> Samples:
        """Reads a frame, or a slice, list or mask of frames. Further indices keep a part of each."""
        if not isinstance(key, tuple):
            return self._select(key, ())
        for part in key[1:]:
            if not (part is None or part is Ellipsis or isinstance(part, slice) or _is_integer(part)):
                raise TypeError("within a frame, take integers and slices; index the array for more")
        if key[:1] and key[0] is not Ellipsis:
            return self._select(key[0], key[1:])
        if sum(part is not None for part in key[1:]) < self.ndim:
            return self._select(slice(None), key)
        return self[key[1:]]

    def _select(self, frames: Frames | Part, part: tuple[Any, ...]) -> Samples:
        if _is_integer(frames):
            frame = self._one(self._index(frames))
            # A view would keep the whole frame in memory.
            return cast("Samples", frame[part].copy()) if part else frame
        if isinstance(frames, slice) or frames is Ellipsis:
            run = range(self._length)[frames if isinstance(frames, slice) else slice(None)]
            return self._read_run(run, part)
        indices = self._indices(frames)
        stack = self._new_stack(len(indices), part)
        for place, index in enumerate(indices):
            stack[place] = self._one(index)[part]
        return stack

    def _index(self, given: Any) -> int:
        index = operator.index(given)
        if not -self._length <= index < self._length:
            raise IndexError(
                f"{self._reader.source.name} has no frame at index {index}: indices run from 0 to "
                f"{self._length - 1}, and .numbers has the camera's numbers"
            )
        return index % self._length

    def _indices(self, given: Frames | Part) -> list[int]:
        chosen = np.asarray(given)
        if chosen.ndim != 1 or chosen.size > 0 and chosen.dtype.kind not in "iub":
            what = f"{chosen.dtype} of shape {chosen.shape}" if chosen.ndim else reprlib.repr(given)
            raise TypeError(
                f"choose frames by an integer, a slice, or a list or mask of one dimension, not by {what}"
            )
        if chosen.dtype.kind != "b":
            return [self._index(index) for index in chosen]
        if len(chosen) != self._length:
            raise IndexError(f"the mask has {len(chosen)} values, but there are {self._length} frames")
        return [int(index) for index in np.flatnonzero(chosen)]

    def _new_stack(self, frames: int, part: tuple[Any, ...]) -> Samples:
        self._reader.check_open()
        shape = np.broadcast_to(0, self._frame_shape)[part].shape
        return np.empty((frames, *shape), self._dtype)

    def _receive(self, link: Link, frame: Samples | None = None) -> Samples:
        if frame is None:
            frame = np.empty(self._frame_shape, self._dtype)
        link.receive_into(_link.SAMPLES, frame.data.cast("B"))
        return frame

    def _one(self, index: int) -> Samples:
        def talk(link: Link) -> Samples:
            link.ask(_link.ONE, index)
            return self._receive(link)

        return self._reader.exchange(talk)

    def _batches(self, run: range) -> Iterator[tuple[int, int]]:
        """Yields the place and the length of each."""
        frame_bytes = math.prod(self._frame_shape) * self._dtype.itemsize
        most = max(1, min(BATCH_FRAMES, BATCH_BYTES // frame_bytes))
        for place in range(0, len(run), most):
            yield place, min(most, len(run) - place)

    def _read_batch(self, left: range, count: int, take: Callable[[Link, int], None]) -> None:
        """Has the first count of some rising frames taken, while the program reads ahead in the others."""

        def talk(link: Link) -> None:
            link.ask(_link.RUN, left.start, left.step if len(left) > 1 else 1, count, len(left))
            for k in range(count):
                take(link, k)

        self._reader.exchange(talk)

    def _read_run(self, run: range, part: tuple[Any, ...]) -> Samples:
        stack = self._new_stack(len(run), part)
        # Every format is quickest forwards.
        run, rising = (run, stack) if run.step > 0 else (run[::-1], stack[::-1])
        whole = np.empty(self._frame_shape, self._dtype) if part else None

        def take(link: Link, k: int) -> None:
            if part:
                rising[place + k] = self._receive(link, whole)[part]
            else:
                self._receive(link, rising[place + k])

        for place, count in self._batches(run):
            self._read_batch(run[place:], count, take)
        return stack

    def _each(self, run: range) -> Iterator[Samples]:
        for place, count in self._batches(run):
            batch: list[Samples] = []
            try:
                self._read_batch(run[place:], count, lambda link, _: batch.append(self._receive(link)))
            except Error:
                # The frames before a damaged one are sound.
                yield from batch
                raise
            for frame in batch:
                self._reader.check_open()
                yield frame

    def _list(self, tag: bytes) -> bytes:
        def talk(link: Link) -> bytes:
            link.ask(tag)
            return link.receive(tag)

        if tag not in self._lists:
            self._lists[tag] = self._reader.exchange(talk)
        return self._lists[tag]


def _is_integer(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and value.dtype.kind in "iu"
    return hasattr(value, "__index__") and not isinstance(value, (bool, np.bool_))
