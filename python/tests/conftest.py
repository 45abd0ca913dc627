"""The tests run the program that JLX_PROGRAM names."""

from collections.abc import Iterator
from pathlib import Path

import pytest
from support import STACK

import jlx


@pytest.fixture(scope="session")
def archive(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("recordings") / "stack.jlx"
    jlx.write(path, STACK, fps=1000, numbers=range(-10, len(STACK) - 10), bits=12)
    return path


@pytest.fixture(scope="session")
def recording(archive: Path) -> Iterator[jlx.Recording]:
    with jlx.open(archive) as opened:
        yield opened


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
