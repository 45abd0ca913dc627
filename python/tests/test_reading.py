import hashlib
import inspect
import json
import re
import shutil
import warnings
from pathlib import Path
from typing import Any, Union

import numpy as np
import pytest
from support import STACK, assert_same, run_jlx, shared

import jlx

KEYS: list[Any] = [
    0,
    -1,
    np.int64(77),
    np.array(5),
    np.s_[:],
    np.s_[...],
    np.s_[3:140:2],
    np.s_[::-1],
    np.s_[100:2:-7],
    np.s_[-5:900],
    np.s_[5:5],
    np.s_[5 :: 10**30],
    [4, -1, 4, 0],
    [],
    range(2, 9),
    np.array([9, 3], np.uint8),
    STACK[:, 0, 0] > 2000,
    (),
    np.s_[7, 2, 3],
    np.s_[:, 2, 3],
    np.s_[9:2:-1, 1:4, ::-2],
    np.s_[[1, 5], :, 3],
    np.s_[4, ..., None],
    np.s_[..., 4],
    np.s_[..., 4, 5],
    np.s_[..., 3, 4, 5],
]


@pytest.mark.parametrize("key", KEYS, ids=range(len(KEYS)))
def test_indexing_is_that_of_an_array(recording: jlx.Recording, key: Any) -> None:
    assert_same(recording[key], np.asarray(STACK[key]))


@pytest.mark.parametrize(
    "key", [150, -151, 10**30, [0, 150], [True], np.s_[0, 6], np.s_[:, 0, 0, 0]], ids=repr
)
def test_index_out_of_range_is_an_index_error(recording: jlx.Recording, key: Any) -> None:
    with pytest.raises(IndexError):
        recording[key]
    assert_same(recording[1], STACK[1])


@pytest.mark.parametrize("key", [1.0, "1", None, True, [0.5], [[1]], np.s_[[1, 2], [3, 4]]], ids=repr)
def test_index_of_another_kind_is_a_type_error(recording: jlx.Recording, key: Any) -> None:
    with pytest.raises(TypeError):
        recording[key]


def test_recording_is_a_sequence_and_an_array(recording: jlx.Recording) -> None:
    assert (len(recording), recording.shape, recording.ndim, recording.dtype) == (
        150,
        STACK.shape,
        3,
        STACK.dtype,
    )
    assert_same(list(recording), STACK)
    assert_same([recording[index] for index in range(1, 150, 3)], STACK[1::3])
    assert_same(list(reversed(recording)), STACK[::-1])
    assert_same(np.asarray(recording), STACK)
    assert_same(np.asarray(recording, float), STACK.astype(float))
    assert repr(recording).endswith("stack.jlx': 150 frames of 10x6, 12-bit grey>")


def test_loops_and_single_frames_take_turns(recording: jlx.Recording) -> None:
    for index, frames in enumerate(zip(*[recording] * 6)):
        assert_same([*frames, recording[index]], STACK[[index] * 7])


def test_frames_belong_to_the_caller(recording: jlx.Recording) -> None:
    for frame in (recording[0], next(iter(recording)), recording[0, 1:]):
        assert frame.flags.owndata
        frame[:] = 0
    assert_same(recording[0], STACK[0])


def test_info_is_that_of_the_command_and_of_its_type(recording: jlx.Recording, archive: Path) -> None:
    assert recording.info == json.loads(run_jlx("info", "--json", str(archive)))
    assert list(recording.info) == list(jlx.Info.__annotations__)


def test_times_and_numbers_cannot_be_changed(recording: jlx.Recording) -> None:
    assert recording.times is not None
    assert_same(recording.numbers, np.arange(-10, 140, dtype=np.int64))
    assert_same(recording.times, np.arange(150) / 1000)
    assert not recording.times.flags.writeable and not recording.numbers.flags.writeable


def test_frames_and_zero_choose_by_the_cameras_numbers(archive: Path) -> None:
    with jlx.open(archive, frames="-4:100:4", zero=0, fps=500, threads=1, memory=1 << 20) as part:
        assert_same(part[:], STACK[6:111:4])
        assert_same([part[index] for index in range(27)], STACK[6:111:4])
        assert_same([part[1], *part[2:8:3]], STACK[[10, 14, 26]])
        assert_same(part.numbers, np.arange(-4, 101, 4, dtype=np.int64))
        assert part.times is not None and np.allclose(part.times, part.numbers / 500, rtol=0, atol=1e-12)
        info = part.info
        assert (info["frames"], info["first_frame"], info["last_time_s"], info["fps"]) == (27, -4, 0.2, 125)


@pytest.mark.parametrize("filters", ["crop=1,2,5,3", ["rotate=90", "mean=3"]])
def test_filters_give_what_export_gives(archive: Path, filters: Union[str, list[str]]) -> None:
    flags = [f"--filter={spec}" for spec in ([filters] if isinstance(filters, str) else filters)]
    with jlx.open(archive, filters=filters) as filtered:
        assert filtered.shape[1:] == ((3, 5) if len(flags) == 1 else (10, 6))
        assert filtered[:].tobytes() == run_jlx("export", str(archive), "-", *flags)


def test_every_flag_of_the_program_is_an_argument() -> None:
    usage = run_jlx("pipe", "read", "--help").decode()
    flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", usage, re.MULTILINE)) - {
        "help",
        "verbose",
        "protocol",
    }
    arguments = {name.replace("_", "-") for name in inspect.signature(jlx.open).parameters}
    assert arguments - {"path", "filters"} == flags - {"filter"}


def test_recipe_applies(archive: Path) -> None:
    Path("recipe.json").write_text('{"version": 4, "recording": "stack.jlx", "frames": "0:4"}')
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", jlx.RecordingWarning)
        with jlx.open(archive, recipe=Path("recipe.json")) as part:
            assert_same(part[:], STACK[10:15])


def test_bare_frames_are_described_by_arguments_and_have_no_times() -> None:
    STACK.astype(">u2").tofile("bare.raw")
    with jlx.open("bare.raw", size=(10, 6), bits=12, byte_order="big") as bare:
        assert_same(bare[:], STACK)
        assert bare.times is None and bare.info["fps"] is None


def test_packing_and_pixel_describe_packed_frames() -> None:
    even, odd = STACK.ravel()[::2], STACK.ravel()[1::2]
    np.stack([even, even >> 8 | odd << 4, odd >> 4], axis=1).astype(np.uint8).tofile("packed.raw")
    with jlx.open("packed.raw", size=(10, 6), packing="mono12p", pixel="bayer-grbg") as packed:
        assert_same(packed[:], STACK)
        assert (packed.info["bits"], packed.info["pixel"]) == (12, "bayer-grbg")


@pytest.mark.parametrize("name", ["-v.jlx", "two words é日本.jlx", "it's 100%.jlx"])
def test_awkward_names_open(archive: Path, name: str) -> None:
    shutil.copy(archive, name)
    with jlx.open(name) as copied:
        assert_same(copied[3], STACK[3])


@pytest.mark.parametrize("name", ["cine/bayer_8bit.cine", "cine/cine_781.cine", "cine/cine_legacy.cine"])
def test_real_recordings_give_their_known_values(name: str) -> None:
    want = json.loads(shared("formats", "expected.json").read_text())[name]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", jlx.RecordingWarning)
        with jlx.open(shared("formats", name)) as real:
            assert real.shape == (want["frames"], want["height"], want["width"])
            assert hashlib.sha256(real[:].tobytes()).hexdigest() == want["sha256"]
            assert real.numbers[0] == want["first_frame"]
            assert real.times is not None and real.times[0] == pytest.approx(want["first_time_s"], abs=1e-6)


def test_series_and_fields_reach_the_program() -> None:
    want = json.loads(shared("cases", "expected.json").read_text())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", jlx.RecordingWarning)
        with jlx.open(shared("cases", "two_cameras"), series=1) as second:
            assert (
                hashlib.sha256(second[:].tobytes()).hexdigest() == want["two_cameras"]["with_flags"]["sha256"]
            )
        with jlx.open(shared("cases", "interlaced.mp4"), fields=True) as fields:
            assert len(list(fields)) == want["interlaced.mp4"]["with_flags"]["frames"]
