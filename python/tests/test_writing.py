import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from support import STACK, assert_same, posix_only, read_line, run_jlx, shared, start_python, wait_until

import jlx

BYTES = (STACK >> 4).astype(np.uint8)


@pytest.mark.parametrize(
    ("frames", "arguments", "pixel", "bits"),
    [
        (STACK, {}, "grey", 16),
        (STACK[::-2, :, ::2].astype(">u2"), {"bits": 12, "codec": "small"}, "grey", 12),
        (BYTES.transpose(0, 2, 1), {"codec": "jlx"}, "grey", 8),
        (BYTES.reshape(-1, 6, 10, 3), {}, "rgb", 8),
        (STACK[:1], {"pixel": "bayer-gbrg", "bits": 14}, "bayer-gbrg", 14),
        (BYTES.astype(np.uint16), {"bits": 8}, "grey", 8),
        (BYTES, {"bits": 10}, "grey", 10),
    ],
)
def test_arrays_come_back(frames: NDArray[Any], arguments: dict[str, Any], pixel: str, bits: int) -> None:
    jlx.write("out.jlx", frames, **arguments)
    with jlx.open("out.jlx") as back:
        assert_same(back[:], frames.astype(np.uint16 if bits > 8 else np.uint8))
        assert (back.info["pixel"], back.info["bits"], back.times) == (pixel, bits, None)
    assert os.listdir() == ["out.jlx"]


def test_times_and_numbers_come_back_from_a_generator_and_from_a_recording() -> None:
    times, numbers = np.array([-0.5, -0.25, 1e-9, 1.0]), np.array([-2, -1, 0, 7], np.int64)
    jlx.write("out.jlx", (frame for frame in STACK[:4]), times=times, numbers=numbers, bits=12)
    with jlx.open("out.jlx", filters="flip=h") as flipped:
        jlx.write("again.jlx", flipped)
        with pytest.raises(ValueError, match="inputs are never overwritten"):
            jlx.write(Path("out.jlx").absolute(), flipped, force=True)
    with jlx.open("again.jlx") as back:
        assert_same(back[:], STACK[:4, :, ::-1])
        assert_same(back.numbers, numbers)
        assert back.times is not None and list(back.times) == list(times)
        assert (back.info["bits"], back.info["fps"]) == (12, 2)
    run_jlx("verify", "again.jlx")


@pytest.mark.parametrize(
    "name", ["cases/wide_pixels.mp4", "cases/version5_at_1024.seq", "formats/cine/v9_8bit.cine"]
)
@pytest.mark.filterwarnings("ignore::jlx.RecordingWarning")
def test_recording_keeps_its_rate_and_the_meaning_of_its_times(name: str) -> None:
    with jlx.open(shared(name)) as original:
        jlx.write("out.jlx", original)
    with jlx.open("out.jlx") as back:
        got, want = dict(back.info), dict(original.info)
    for field in ("fps", "stamped", "triggered", "playback_rate", "first_time_s", "pixel_aspect"):
        assert got[field] == pytest.approx(want[field], rel=1e-9), field


def test_single_frame_keeps_its_rate(archive: Path) -> None:
    with jlx.open(archive, frames="5") as one:
        jlx.write("out.jlx", one)
    with jlx.open("out.jlx") as back:
        assert (back.info["fps"], back.info["first_frame"], back.info["first_time_s"]) == (1000, 5, 0.015)


@pytest.mark.parametrize(
    ("frames", "arguments", "says"),
    [
        ([], {}, "no frames"),
        (STACK[0], {}, "single frame in a list"),
        (STACK[:, :, :3], {}, "single RGB frame"),
        (STACK[:, :0], {}, "impossible"),
        (STACK / 2, {}, "float64"),
        (STACK.astype(np.int16), {}, "int16"),
        (STACK, {"bits": 8}, "does not fit 8 bits"),
        (STACK, {"bits": 17}, "17 bits"),
        (STACK, {"pixel": "rgb"}, "is not rgb"),
        (STACK, {"pixel": "cmyk"}, "cmyk"),
        (STACK, {"codec": "zip"}, "choose fast"),
        (STACK, {"codec": "jlx"}, "8-bit grey only"),
        ([STACK[0], STACK[1].T], {}, "frame 1 is uint16 (10, 6)"),
        ([BYTES[0], STACK[1]], {}, "frame 1 is uint16"),
        (STACK, {"fps": 1e-5}, "106 days"),
        (STACK[:2], {"fps": 1, "times": [0, 1]}, "either fps or times"),
        (STACK[:2], {"times": []}, "one number for each frame"),
        (STACK[:2], {"times": [1, 0]}, "never fall"),
        (STACK[:2], {"times": [0, np.nan]}, "NaN"),
        (STACK[:2], {"times": [0, 1, 2]}, "only 2 came"),
        (STACK, {"times": [0, 1, 2]}, "more came"),
        (STACK[:2], {"times": [0, 1], "numbers": [1]}, "1 number and 2 times"),
        (STACK[:2], {"numbers": [0.5, 1]}, "one integer for each frame"),
        (STACK[:2], {"numbers": [3, 3]}, "must rise"),
        (STACK[:1], {"numbers": [2**64 - 1]}, "14 digits"),
    ],
)
def test_unsuitable_frames_leave_no_file(frames: Any, arguments: dict[str, Any], says: str) -> None:
    with pytest.raises(jlx.Error) as raised:
        jlx.write("out.jlx", frames, **arguments)
    assert says in str(raised.value) and isinstance(raised.value, ValueError)
    assert os.listdir() == []


def test_only_archives_are_written() -> None:
    with pytest.raises(ValueError, match=r"not the name of a \.jlx file"):
        jlx.write("out.tif", STACK)


def test_existing_file_is_replaced_only_by_force_and_by_a_whole_one() -> None:
    def failing() -> Iterator[NDArray[np.uint16]]:
        yield from STACK
        raise KeyboardInterrupt

    jlx.write("out.jlx", STACK[:2])
    before, frames = Path("out.jlx").read_bytes(), iter(STACK)
    with pytest.raises(FileExistsError, match="already exists"):
        jlx.write("out.jlx", frames)
    assert len(list(frames)) == len(STACK) - 1
    with pytest.raises(KeyboardInterrupt):
        jlx.write("out.jlx", failing(), force=True)
    assert os.listdir() == ["out.jlx"] and Path("out.jlx").read_bytes() == before
    jlx.write("out.jlx", STACK, force=True)
    assert run_jlx("export", "out.jlx", "-") == STACK.tobytes()


def test_what_the_file_cannot_hold_is_a_warning() -> None:
    with pytest.warns(jlx.RecordingWarning, match="out.jlx: a JLX1 file holds pixels only"):
        jlx.write("out.jlx", BYTES, codec="jlx", fps=100)


def test_killed_interpreter_leaves_no_file() -> None:
    code = """
import numpy
def frames():
    yield from numpy.zeros((9, 8, 8), "u1")
    print("writing")
    input()
jlx.write("out.jlx", frames())
"""
    with start_python(code) as script:
        assert read_line(script) == "writing" and os.listdir()
        script.kill()
        wait_until(lambda: not os.listdir())


@posix_only
def test_full_disk_is_an_error_and_leaves_no_file() -> None:
    code = """
import itertools, numpy, resource
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
try:
    jlx.write("out.jlx", (numpy.random.randint(0, 256, (256, 256), "u1") for _ in itertools.count()))
except jlx.Error as error:
    print(error)
"""
    with start_python(code) as script:
        said = read_line(script)
    assert "cannot write out.jlx" in said and os.listdir() == []


def test_copy_of_scaled_values_is_not_called_exact() -> None:
    np.save("floats.npy", STACK[:3] / 7)
    with pytest.warns(jlx.RecordingWarning, match="scaled"), jlx.open("floats.npy") as scaled:
        with pytest.warns(jlx.RecordingWarning, match="left out: the values' offset of 0 and scale of"):
            jlx.write("copy.jlx", scaled)
    with pytest.warns(jlx.RecordingWarning, match="not the original's own values"):
        with jlx.open("copy.jlx") as copy:
            assert not copy.info["exact"]
