import copy
import multiprocessing
import operator
import os
import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import (
    PATIENCE_SECONDS,
    STACK,
    assert_same,
    child_of,
    is_alive,
    posix_only,
    read_line,
    start_python,
    wait_until,
)

import jlx
from jlx._link import Link


def test_one_process_serves_until_close(archive: Path) -> None:
    with jlx.open(archive) as recording:
        child, loop = child_of(recording), iter(recording)
        frames = [recording[3], next(loop), *recording[5:7]]
        assert recording.times is not None
        assert child_of(recording) is child and is_alive(child.pid)
    assert child.returncode == 0 and not is_alive(child.pid)
    assert_same(frames, STACK[[3, 0, 5, 6]])
    recording.close()
    for use in (lambda: recording[0], lambda: recording[0:0], lambda: next(loop), recording.__enter__):
        with pytest.raises(ValueError, match="stack.jlx is closed"):
            use()


def test_process_ends_with_the_last_reference(archive: Path) -> None:
    recording = jlx.open(archive)
    child, loop = child_of(recording), iter(recording)
    del recording
    assert_same(next(loop), STACK[0])
    del loop
    assert child.returncode == 0


@pytest.mark.parametrize("ending", ["pass", "raise SystemExit", "os._exit(0)"])
def test_process_ends_with_the_interpreter(archive: Path, ending: str) -> None:
    with start_python(f"r = jlx.open(sys.argv[1])\nprint(child_of(r).pid)\n{ending}", str(archive)) as script:
        pid = int(read_line(script))
        assert script.communicate(timeout=PATIENCE_SECONDS)[0] == ""
    wait_until(lambda: not is_alive(pid))


# The background takes hours, so the program is at work, and is not waiting for a request.
ENDLESS = """
import signal, subprocess, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
class Told(subprocess.Popen):
    def __init__(self, *args, **options):
        super().__init__(*args, **options)
        print(self.pid)
        if sys.argv[1:]:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
subprocess.Popen = Told
try:
    jlx.open("gen:noise,size=512x512,frames=100000000", filters="background=:", threads=1)
except KeyboardInterrupt:
    print("interrupted")
    input()
"""


def test_process_at_work_ends_when_the_interpreter_is_killed() -> None:
    with start_python(ENDLESS) as script:
        pid = int(read_line(script))
        assert is_alive(pid)
        script.kill()
    wait_until(lambda: not is_alive(pid))


@posix_only
def test_ctrl_c_while_the_program_starts_leaves_no_process() -> None:
    with start_python(ENDLESS, "interrupt") as script:
        pid = int(read_line(script))
        assert read_line(script) == "interrupted"
        wait_until(lambda: not is_alive(pid))
        assert script.communicate("\n", PATIENCE_SECONDS)[0] == ""


def test_interrupted_read_does_not_pass_for_the_next(archive: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    def interrupt(*_: object) -> bool:
        raise KeyboardInterrupt

    with jlx.open(archive) as recording:
        child = child_of(recording)
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Link, "_fill", interrupt)
            recording[5:100]
        assert child.returncode is not None
        assert_same(recording[0], STACK[0])


@posix_only
def test_ctrl_c_stops_a_read_and_spares_other_recordings(archive: Path) -> None:
    code = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
idle, busy = jlx.open(sys.argv[1]), jlx.open("gen:noise,size=256x256,frames=100000000")
first, child = busy[0], child_of(idle)
try:
    for index, frame in enumerate(busy):
        if index == 40:
            print("reading")
except KeyboardInterrupt:
    print((busy[0] == first).all(), idle[2].sum(), child_of(idle) is child)
"""
    with start_python(code, str(archive)) as script:
        assert read_line(script) == "reading"
        os.killpg(script.pid, signal.SIGINT)
        assert script.communicate(timeout=PATIENCE_SECONDS)[0] == f"True {STACK[2].sum()} True\n"


@posix_only
def test_signals_handler_may_close_what_is_being_read() -> None:
    code = """
import signal
r = jlx.open("gen:noise,size=1024x1024,frames=100000000", threads=1)
child = child_of(r)
def end(*_):
    r.close()
    sys.exit(f"closed with {child.returncode}")
signal.signal(signal.SIGTERM, end)
for index, frame in enumerate(r):
    if index == 2:
        print("reading")
"""
    with start_python(code) as script:
        assert read_line(script) == "reading"
        script.terminate()
        assert script.communicate(timeout=PATIENCE_SECONDS)[0] == "closed with 0\n"


def test_threads_share_a_recording(recording: jlx.Recording) -> None:
    keys = [slice(i, None, 9) if i % 5 == 0 else i for i in np.random.default_rng(2).permutation(len(STACK))]
    with ThreadPoolExecutor(8) as pool:
        for key, got in zip(keys, pool.map(recording.__getitem__, keys)):
            assert_same(got, STACK[key])


def test_close_ends_the_reads_of_other_threads() -> None:
    recording = jlx.open("gen:noise,size=64x64,frames=100000000")
    child, loop = child_of(recording), iter(recording)
    with ThreadPoolExecutor(1) as pool:
        next(loop)
        reading = pool.submit(lambda: sum(1 for _ in loop))
        recording.close()
        with pytest.raises(ValueError, match="is closed"):
            reading.result(PATIENCE_SECONDS)
    assert child.returncode == 0


@posix_only
def test_forked_child_neither_uses_nor_keeps_its_parents_process(archive: Path) -> None:
    code = """
r = jlx.open(sys.argv[1])
parents = child_of(r).pid
# As if another thread were in the middle of a read.
import _thread, threading
held = threading.Event()
_thread.start_new_thread(lambda: (r._reader._lock.acquire(), held.set(), threading.Event().wait()), ())
held.wait()
import warnings
warnings.simplefilter("ignore", DeprecationWarning)
if os.fork() == 0:
    print(r[7].sum(), parents, child_of(r).pid)
input()
"""
    with start_python(code, str(archive)) as script:
        total, parents, own = map(int, read_line(script).split())
        assert total == STACK[7].sum() and own != parents
        script.kill()
        wait_until(lambda: not is_alive(parents))
        assert is_alive(own)
    wait_until(lambda: not is_alive(own))


@posix_only
def test_exit_of_a_forked_child_leaves_its_parent_reading(archive: Path) -> None:
    code = """
r = jlx.open(sys.argv[1])
child = child_of(r)
if os.fork() == 0:
    sys.exit()
os.wait()
print(r[7].sum(), child_of(r) is child)
"""
    with start_python(code, str(archive)) as script:
        assert script.communicate(timeout=PATIENCE_SECONDS)[0] == f"{STACK[7].sum()} True\n"


def test_copies_are_independent_and_remember_their_folder(archive: Path) -> None:
    os.chdir(archive.parent)
    with jlx.open(archive.name, filters="flip=v") as recording:
        copies = [copy.copy(recording), copy.deepcopy(recording), pickle.loads(pickle.dumps(recording))]
    os.chdir(archive.parent.parent)
    for other in copies:
        with other:
            assert_same(other[4], STACK[4, ::-1])


@pytest.mark.parametrize("method", ["spawn"] if sys.platform == "win32" else ["spawn", "fork"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_pool_of_processes_reads(recording: jlx.Recording, method: str) -> None:
    with multiprocessing.get_context(method).Pool(2) as pool:
        frames = pool.starmap(operator.getitem, [(recording, index) for index in range(20)], chunksize=10)
    assert_same(np.array(frames), STACK[:20])
    assert_same(recording[20], STACK[20])
