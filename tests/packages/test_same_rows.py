"""Builds for different platforms give the same rows, bit for bit.

OVERLACE_OTHER_PROGRAM is the command of the other build. OVERLACE_WORKLOADS may name further folders,
each with a.gpkg and b.gpkg, as in PATH.
"""
import os
import shlex
import subprocess

import pytest

from support.maps import ROOT
from support.rows import exact_rows

MAPS = ROOT / "sample_maps"
JOBS = {
    "union": ["union", MAPS / "counties.shp", "states.gpkg"],
    "lines": ["identity", MAPS / "rivers.gpkg", MAPS / "states.gpkg"],
    "in parts": ["intersection", MAPS / "counties.shp", "states.gpkg", "--memory", "64M"],
    "triangles": ["delaunay", MAPS / "centres.shp"],
    **{
        folder: ["union", f"{folder}/a.gpkg", f"{folder}/b.gpkg"]
        for folder in os.environ.get("OVERLACE_WORKLOADS", "").split(os.pathsep)
        if folder
    },
}


@pytest.mark.skipif("OVERLACE_OTHER_PROGRAM" not in os.environ, reason="no other build to compare with")
@pytest.mark.parametrize("job", JOBS)
def test_the_same_rows(overlace, tmp_path, job):
    # Done once for both, since PROJ uses the system's sines and logarithms, whose last bits differ.
    overlace("union", MAPS / "states.gpkg", "states.gpkg", "-t_srs", MAPS / "counties.prj")
    overlace(*JOBS[job], "ours.gpkg")
    other = shlex.split(os.environ["OVERLACE_OTHER_PROGRAM"])
    subprocess.run([*other, *JOBS[job], "theirs.gpkg"], cwd=tmp_path, check=True)
    ours, theirs = exact_rows(tmp_path / "ours.gpkg"), exact_rows(tmp_path / "theirs.gpkg")
    assert len(ours.rows) == len(theirs.rows) > 0 and ours.fields == theirs.fields
    assert sum(a != b for a, b in zip(ours.rows, theirs.rows)) == 0
