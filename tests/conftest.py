"""Fixtures for every pytest folder. The helpers that they return are in support/."""
import os
import sys
from pathlib import Path

import pytest
from osgeo import ogr

sys.path.insert(0, str(Path(__file__).parent))
pytest.register_assert_rewrite("support.installation", "support.maps", "support.parts", "support.program")

from support.maps import ROOT, box, write_layer  # noqa: E402
from support.program import Program  # noqa: E402

PROGRAM = Path(os.environ.get("OVERLACE_PROGRAM", ROOT / "build/release/bin/overlace")).resolve()
# `import overlace` gives the checkout's package, with the library that was built beside the program.
sys.path.insert(0, str(ROOT / "python"))
os.environ.setdefault("OVERLACE_LIBRARY", str(PROGRAM.parents[1] / "lib/liboverlace.so"))


@pytest.fixture(scope="session")
def program_path():
    assert PROGRAM.exists(), f"build {PROGRAM} first, or set OVERLACE_PROGRAM"
    return PROGRAM


@pytest.fixture(autouse=True)
def arcs_in_gdal():
    """An earlier test may have used pyogrio, which has GDAL turn arcs into chords for the whole process."""
    ogr.SetNonLinearGeometriesEnabledFlag(True)


@pytest.fixture
def overlace(program_path, tmp_path):
    """The real command line, run in the test's own folder."""
    return Program(program_path, tmp_path)


@pytest.fixture
def make_layer(tmp_path):
    """write_layer() in the test's own folder: make_layer("a.gpkg", [(box(0, 0, 1, 1), {"id": 1})])."""
    return lambda name, rows, **options: write_layer(tmp_path / name, rows, **options)


@pytest.fixture(scope="session")
def corpus():
    """Outside test data, which is not part of the project."""
    path = Path(os.environ.get("OVERLACE_CORPUS", ROOT.parent / "shared/corpus"))
    if not path.is_dir():
        pytest.skip("no corpus: set OVERLACE_CORPUS")
    return path.resolve()


@pytest.fixture(scope="session")
def sample_maps():
    return ROOT / "sample_maps"


@pytest.fixture
def squares(make_layer):
    """Two neighbours, and a square over both that reaches beyond them."""
    a = [(box(0, 0, 4, 4), {"id": 1, "name": "west", "pop": 160}), (box(4, 0, 8, 4), {"id": 2, "pop": 32})]
    b = [(box(3, 2, 6, 6), {"zone": 7, "NAME": "park"})]
    return make_layer("a.gpkg", a), make_layer("b.gpkg", b)
