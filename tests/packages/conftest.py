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
    """The paths of the archive, the wheel and the QGIS ZIPs."""
    tag = "win_amd64" if platform == "windows" else "manylinux_*"
    patterns = {
        "archive": f"overlace-*-{platform}-*",
        "wheel": f"overlace-*-{tag}.whl",
        "plugin": f"overlace_qgis-*-{platform}-*",
        "plain plugin": "overlace_qgis-*[0-9].[0-9].zip",
    }
    return {kind: max((ROOT / "build/packages").glob(pattern)) for kind, pattern in patterns.items()}


@pytest.fixture
def unpack(packages, tmp_path):
    """Like QGIS, it drops the permissions in a ZIP."""

    def unpack(kind, folder):
        shutil.unpack_archive(packages[kind], tmp_path / folder, "zip" if kind == "wheel" else None)
        return tmp_path / folder

    return unpack


@pytest.fixture
def slow_job(make_layer):
    """Millions of crossings from two small files."""
    make_layer("across.fgb", [f"LINESTRING (0 {n}, 1500 {n + 0.5})" for n in range(1500)])
    make_layer("down.fgb", [f"LINESTRING ({n} 0, {n + 0.5} 1500)" for n in range(1500)])
    return ["crossings", "across.fgb", "down.fgb", "out.gpkg"]
