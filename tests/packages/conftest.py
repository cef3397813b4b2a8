"""These test what scripts/package makes. scripts/test-packages runs them, and otherwise they skip."""
import os
import shutil

import pytest

from support.maps import ROOT


@pytest.fixture(scope="session")
def platform():
    if "OVERLACE_PACKAGES" not in os.environ:
        pytest.skip("run scripts/test-packages")
    return os.environ["OVERLACE_PACKAGES"]


@pytest.fixture(scope="session")
def linux(platform):
    if platform != "linux":
        pytest.skip("only for the Linux packages")


@pytest.fixture(scope="session")
def windows(platform):
    if platform != "windows":
        pytest.skip("only for the Windows packages")


@pytest.fixture(scope="session")
def packages(platform):
    """The paths of the archive, the wheel and the QGIS ZIP."""
    tag = "win_amd64" if platform == "windows" else "manylinux_*"
    patterns = {
        "archive": f"overlace-*-{platform}-*",
        "wheel": f"overlace-*-{tag}.whl",
        "plugin": f"overlace_qgis-*-{platform}-*",
    }
    return {kind: max((ROOT / "build/packages").glob(pattern)) for kind, pattern in patterns.items()}


@pytest.fixture
def unpack(packages, tmp_path):
    """Like QGIS, it drops the permissions in a ZIP."""

    def unpack(kind, folder):
        shutil.unpack_archive(packages[kind], tmp_path / folder, "zip" if kind == "wheel" else None)
        return tmp_path / folder

    return unpack
