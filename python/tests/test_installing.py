import hashlib
import json
import os
import subprocess
import sys
import venv
from pathlib import Path

import numpy as np
from support import ROOT, STACK, posix_only, run_jlx, shared

import jlx


def run(*command: object) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return subprocess.check_output(
        [str(word) for word in command], text=True, env={**environment, "PYTHON": sys.executable}
    )


@posix_only
def test_wheel_installs_into_a_fresh_environment_and_reads_a_real_cine(tmp_path: Path) -> None:
    cine = shared("formats", "cine", "cine_legacy.cine")
    want = json.loads(shared("formats", "expected.json").read_text())["cine/cine_legacy.cine"]
    run(ROOT / "tools" / "scripts" / "wheel", "wheels")
    venv.create("fresh", symlinks=True)
    python = tmp_path / "fresh" / "bin" / "python"
    # With no index to fetch it from, NumPy is lent; and nothing else is.
    [packages] = tmp_path.glob("fresh/lib/*/site-packages")
    for part in Path(np.__file__).parent.parent.glob("numpy*"):
        (packages / part.name).symlink_to(part)
    wheel = f"wheels/jlx-{jlx.__version__}-py3-none-any.whl"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-index", wheel)

    code = (
        "import hashlib, jlx, sys; print(jlx.__file__, hashlib.sha256(jlx.open(sys.argv[1])[:]).hexdigest())"
    )
    assert run(python, "-I", "-c", code, cine) == f"{packages / 'jlx' / '__init__.py'} {want['sha256']}\n"
    assert (packages / "jlx" / "py.typed").exists()


def test_package_has_the_programs_version() -> None:
    assert run_jlx("--version").decode().startswith(f"jlx {jlx.__version__} ")


def test_example_works_uninstalled_as_a_script_and_as_a_function(archive: Path) -> None:
    folder = ROOT / "examples" / "python"
    assert run(sys.executable, folder / "read_frames.py", archive).split() == [str(f.max()) for f in STACK]
    code = """
import hashlib, sys
sys.path.append(sys.argv[1])
from read_frames import read_frames
print(hashlib.sha256(b"".join(read_frames(sys.argv[2]))).hexdigest())
"""
    assert (
        run(sys.executable, "-c", code, folder, archive).strip()
        == hashlib.sha256(STACK.tobytes()).hexdigest()
    )
