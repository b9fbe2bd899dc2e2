"""What the tests of the programs and of the Python package share."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent


class Program:
    """Runs a program in the test's own folder."""

    def __init__(self, path):
        self.path = path

    def words(self, *arguments):
        """Strings are split at spaces, and paths are not."""
        split = (a.split() if isinstance(a, str) else [str(a)] for a in arguments)
        return [str(self.path), *(word for words in split for word in words)]

    def __call__(self, *arguments):
        done = subprocess.run(self.words(*arguments), capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    def refusal(self, code, *arguments, **options):
        """The one line that a failure prints."""
        done = subprocess.run(self.words(*arguments), capture_output=True, text=True, **options)
        assert done.returncode == code, done.stderr
        assert len(done.stderr.splitlines()) == 1, done.stderr
        return done.stderr


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def interruptible():
    """A shell ignores SIGINT in what it starts in the background, and children inherit that."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build(request):
    return ROOT / request.config.getoption("--build")


def pytest_addoption(parser):
    parser.addoption("--build", default="build", help="the folder with the programs to test")


@pytest.fixture(scope="session")
def program():
    return Program


@pytest.fixture(scope="session")
def cli(build):
    return Program(build / "bin/orisco")


@pytest.fixture(scope="session")
def run_zarr():
    class Module(Program):
        def words(self, *arguments):
            return super().words("-m orisco.zarr", *arguments)

    return Module(sys.executable)


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not folder.exists():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture
def scan(in_own_folder):
    """A noisy tree as scan.nii.gz, on an oblique, left-handed, anisotropic grid."""
    return Path(shutil.copy(ROOT / "test-data/tree.nii.gz", "scan.nii.gz"))


@pytest.fixture(scope="session")
def rods():
    """Gives 40 voxels cubed with so many straight vessels, each 39 long, along the last axis."""

    def draw(count, seed=0):
        x, y, _ = np.indices((40, 40, 40))
        away = np.min([np.hypot(x - 8 - 12 * i, y - 14) for i in range(count)], axis=0)
        noise = np.random.default_rng(seed).normal(0, 6, x.shape)
        return np.float32(100 + 100 * np.clip(2.7 - away, 0, 1) + noise)

    return draw
