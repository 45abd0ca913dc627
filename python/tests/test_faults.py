import inspect
import os
import pickle
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from support import STACK, assert_same, child_of, posix_only, run_jlx

import jlx
from jlx import _errors, _link, _process


def message_of(*args: str) -> str:
    with pytest.raises(subprocess.CalledProcessError) as failed:
        run_jlx(*args)
    return str(failed.value.stderr.decode().splitlines()[0].removeprefix("jlx: "))


@pytest.mark.parametrize(
    ("name", "arguments", "flags", "kind"),
    [
        ("missing.cine", {}, [], FileNotFoundError),
        ("notes.txt", {}, [], jlx.Error),
        ("gen:demo", {"fps": -1}, ["--fps=-1"], ValueError),
        ("gen:demo", {"filters": "nonsense"}, ["--filter=nonsense"], ValueError),
        ("gen:demo", {"filters": "crop=0,0,9999,9"}, ["--filter=crop=0,0,9999,9"], ValueError),
    ],
)
def test_errors_have_the_programs_message_and_pythons_kind(
    name: str, arguments: dict[str, Any], flags: list[str], kind: type[Exception]
) -> None:
    Path("notes.txt").write_text("not a recording\n" * 100)
    with pytest.raises(jlx.Error) as raised:
        jlx.open(name, **arguments)
    error = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(error, kind)
    assert str(error) == _errors.in_python(message_of("export", name, "-", *flags))


@pytest.mark.parametrize(
    ("said", "want"),
    [
        (
            "a.jlx already exists: pass --force to replace it",
            "a.jlx already exists: pass force=True to replace it",
        ),
        ("with --size 64x48 --bits 12 --byte-order big", 'with size="64x48", bits=12, byte_order="big"'),
        ("--packing chronos12-old --pixel bayer-grbg.", 'packing="chronos12-old", pixel="bayer-grbg".'),
        ("check --size, and --series chooses", "check size=..., and series=... chooses"),
        ("run jlx convert a b --force, or give --fps R", "run jlx convert a b --force, or give fps=R"),
        ("a--size b/--fps --bits.raw --sizes", "a--size b/--fps --bits.raw --sizes"),
    ],
)
def test_flags_in_a_message_become_arguments(said: str, want: str) -> None:
    assert _errors.in_python(said) == want


def test_every_argument_is_known_to_the_messages() -> None:
    names = {*inspect.signature(jlx.open).parameters, *inspect.signature(jlx.write).parameters}
    for name in names - {"path", "filters", "times", "numbers"}:
        assert _errors.in_python("--" + name.replace("_", "-")).startswith(name + "=")


def test_existing_file_asks_for_the_argument() -> None:
    jlx.write("out.jlx", STACK[:2])
    with pytest.raises(FileExistsError, match="pass force=True to replace it"):
        jlx.write("out.jlx", STACK[:2])


def test_wrong_index_is_described_in_one_short_line(archive: Path) -> None:
    wrong: list[Any] = [STACK > 5, [0.5] * 999, "x" * 999]
    with jlx.open(archive) as recording:
        for index in wrong:
            with pytest.raises(TypeError, match=r"^choose frames by .{1,120}$"):
                recording[index]


def damage(path: str, parity: float) -> None:
    jlx.write(path, STACK, parity=parity)
    data = bytearray(Path(path).read_bytes())
    data[len(data) // 4] ^= 0xFF
    Path(path).write_bytes(data)


def test_damaged_frame_fails_alone() -> None:
    damage("damaged.jlx", 0)
    with jlx.open("damaged.jlx") as damaged:
        child, sound = child_of(damaged), []
        with pytest.raises(jlx.Error, match="damaged") as raised:
            for frame in damaged:
                sound.append(frame)
        bad = len(sound)
        assert f"frame {bad}" in str(raised.value)
        assert_same(sound, STACK[:bad])
        with pytest.raises(jlx.Error, match=f"frame {bad}"):
            damaged[bad]
        with pytest.raises(jlx.Error, match=f"frame {bad}"):
            damaged[:]
        assert_same(damaged[:bad], STACK[:bad])
        assert_same(damaged[-1], STACK[-1])
        assert child_of(damaged) is child


def test_repair_while_reading_is_a_warning() -> None:
    damage("damaged.jlx", 20)
    with jlx.open("damaged.jlx") as damaged, pytest.warns(jlx.RecordingWarning, match="repair"):
        assert_same(damaged[:], STACK)


def cut_file() -> str:
    Path("cut.raw").write_bytes(STACK.tobytes()[:-7])
    return "cut.raw"


def test_warning_is_given_once_at_the_callers_line() -> None:
    with pytest.warns(jlx.RecordingWarning) as given:
        with jlx.open(cut_file(), size="10x6", bits=12) as cut, pickle.loads(pickle.dumps(cut)) as copy:
            assert_same(copy[:], STACK[:-1])
    assert [(str(w.message), w.filename) for w in given] == [
        ("cut.raw: " + _errors.in_python(cut.info["warnings"][0]), __file__)
    ]


def test_warning_made_an_error_leaves_no_process() -> None:
    before = set(_process._running)
    with warnings.catch_warnings(), pytest.raises(jlx.RecordingWarning) as raised:
        warnings.simplefilter("error")
        jlx.open(cut_file(), size="10x6", bits=12)
    assert raised.traceback and not any(process.is_running for process in set(_process._running) - before)


def test_killed_program_is_an_error_and_then_replaced(archive: Path) -> None:
    with jlx.open(archive) as recording:
        child_of(recording).kill()
        child_of(recording).wait()
        with pytest.raises(jlx.Error, match="stack.jlx: the program jlx ended unexpectedly"):
            recording[0]
        assert_same(recording[0], STACK[0])


def test_copy_refuses_a_file_that_has_changed() -> None:
    jlx.write("shot.jlx", STACK[:3])
    with jlx.open("shot.jlx") as recording:
        pickled = pickle.dumps(recording)
    jlx.write("shot.jlx", STACK[3:6], force=True)
    with pytest.raises(jlx.Error, match="shot.jlx has changed"):
        pickle.loads(pickled)[0]


@pytest.mark.parametrize("name", ["shot.npy", "frames"])
def test_open_recording_refuses_files_that_were_saved_over(name: str) -> None:
    def save(stack: Any) -> None:
        np.save("shot.npy", stack)
        for index, frame in enumerate(stack):
            Path(f"frames/{index}.pgm").write_bytes(b"P5 10 6 4095\n" + frame.astype(">u2").tobytes())

    Path("frames").mkdir()
    save(STACK[:4])
    for path in Path().rglob("*.*"):
        os.utime(path, (1e9, 1e9))
    with jlx.open(name, fps=10) as recording:
        assert_same(recording[0], STACK[0])
        save(STACK[4:8])
        reads: list[Callable[[], object]] = [
            lambda: recording[3],
            lambda: recording[:],
            lambda: next(iter(recording)),
            lambda: recording.times,
        ]
        for read in reads:
            with pytest.raises(jlx.Error, match="has changed since it was opened"):
                read()
    with jlx.open(name) as recording:
        assert_same(recording[:], STACK[4:8])


@posix_only
def test_deleted_file_can_still_be_read() -> None:
    np.save("shot.npy", STACK)
    with jlx.open("shot.npy") as recording:
        os.remove("shot.npy")
        assert_same(recording[:], STACK)


def test_other_protocol_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_link, "PROTOCOL", 99)
    with pytest.raises(jlx.Error, match=r"does not speak protocol 99.*one release.* speaks protocol \d+$"):
        jlx.open("gen:demo", fps=-1)


@posix_only
@pytest.mark.parametrize("script", ["echo 'jlx: unknown flag: --protocol' >&2; exit 2", "yes", "true"])
def test_older_or_other_program_is_named(script: str, monkeypatch: pytest.MonkeyPatch) -> None:
    Path("other").write_text(f"#!/bin/sh\n{script}\n")
    Path("other").chmod(0o755)
    monkeypatch.setenv("JLX_PROGRAM", "./other")
    with pytest.raises(jlx.Error, match="other does not speak protocol"):
        jlx.open("gen:demo")


def test_program_is_found_by_variable_or_on_the_path(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    program = _process.find_program()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("JLX_PROGRAM", "gone")
    with pytest.raises(jlx.Error, match="JLX_PROGRAM is 'gone'"):
        jlx.open("gen:demo")
    monkeypatch.delenv("JLX_PROGRAM")
    with pytest.raises(jlx.Error, match="not on the PATH"):
        jlx.open("gen:demo")
    shutil.copy(program, "jlx.exe" if sys.platform == "win32" else "jlx")
    with jlx.open("gen:demo,frames=3") as found:
        assert len(found) == 3
