"""The Linux packages, on a system that has nothing else and beside software that has its own GDAL."""
import os
import shutil
import subprocess
import sys

import pytest

from support.installation import EXAMPLES, MAPS, check_union, succeed
from support.maps import ROOT
from support.qgis_profile import PLUGIN, Profile

pytestmark = pytest.mark.usefixtures("linux")


def test_the_archive_and_the_wheel_in_a_bare_debian(packages, unpack, tmp_path):
    if os.geteuid() != 0:
        pytest.skip("making and entering a root needs root")
    mirror = succeed("bash", "-c", "source packaging/environment.sh && debian_mirror", cwd=ROOT).strip()
    root = tmp_path / "root"
    succeed("mmdebstrap", "--variant=essential", "--include=python3-venv", "stable", root, mirror)
    assert not [*root.glob("usr/bin/*cc"), *root.glob("usr/lib/*/libgdal*"), *root.glob("usr/lib/*/libgeos*")]
    unpack("archive", "root/opt")
    shutil.copy(packages["wheel"], root)
    shutil.copytree(MAPS[0].parent, root / "maps")
    script = """
        maps="/maps/counties.shp /maps/states.gpkg"
        /opt/*/bin/overlace union $maps /archive.gpkg --verify
        python3 -m venv /venv && /venv/bin/pip install --no-index /*.whl
        /venv/bin/overlace union $maps /command.gpkg
        /venv/bin/python -c 'import overlace, sys; overlace.run("union", *sys.argv[1:])' $maps /python.gpkg
    """
    succeed("unshare", f"--root={root}", "--mount-proc", "env", "-i", "PATH=/usr/bin", "sh", "-ec", script)
    for name in ("archive", "command", "python"):
        check_union(root / f"{name}.gpkg")
    shutil.rmtree(root)


def test_a_c_program_links_to_the_archive(unpack, tmp_path):
    (top,) = unpack("archive", "unpacked").iterdir()
    flags = [f"-I{top}/include", f"-L{top}/lib", "-loverlace", f"-Wl,-rpath,{top}/lib"]
    succeed("cc", EXAMPLES / "files.c", *flags, "-o", tmp_path / "files")
    succeed(tmp_path / "files", "union", *MAPS, tmp_path / "out.gpkg")
    check_union(tmp_path / "out.gpkg")


# As in QGIS, whose program links them, the other libraries' names are visible to all that is loaded later.
OTHERS = """
for name in ("gdal", "proj", "geos_c", "sqlite3"):
    ctypes.CDLL(ctypes.util.find_library(name), ctypes.RTLD_GLOBAL)
import geopandas
"""
BOTH_AT_WORK = """
counties, states = map(geopandas.read_file, sys.argv[1:3])
overlace.run("union", *sys.argv[1:], verify=True)
pieces = overlace.overlay(counties.to_crs(5070), states.to_crs(5070), how="identity")
assert pieces.is_valid.all() and abs(pieces.area.sum() / counties.to_crs(5070).area.sum() - 1) < 1e-6
print(overlace.__file__)
"""


@pytest.mark.parametrize("first", ["overlace", "others"])
def test_the_wheel_beside_another_gdal(unpack, tmp_path, first):
    site = unpack("wheel", "site")
    imports = ["import overlace", OTHERS][:: 1 if first == "overlace" else -1]
    script = "\n".join(["import ctypes.util, sys", *imports, BOTH_AT_WORK])
    trace = {"LD_DEBUG": "bindings", "LD_DEBUG_OUTPUT": tmp_path / "trace"}
    used = succeed(sys.executable, "-c", script, *MAPS, tmp_path / "out.gpkg", PYTHONPATH=site, **trace)
    assert used.startswith(str(site))
    check_union(tmp_path / "out.gpkg")
    bindings = [
        line.split(" to ")
        for file in tmp_path.glob("trace.*")
        for line in file.open()
        if "binding file" in line
    ]
    # GCC's reference to this function, which only aborts, is weak, and so takes any C++ library's.
    used_by_us = [to for user, to in bindings if str(site) in user and "__cxa_pure_virtual" not in to]
    ours = {to.split()[0].rpartition("/")[2] for to in used_by_us}
    assert "liboverlace_geos.so" in ours
    assert not [
        name for name in ours if name.startswith(("libgdal", "libgeos", "libproj", "libsqlite", "libstdc++"))
    ]
    assert not [user for user, to in bindings if str(site) in to and str(site) not in user]


@pytest.mark.parametrize("program_from", ["plugin", "wheel"])
def test_qgis_with_no_overlace_on_the_path(unpack, packages, tmp_path, program_from):
    profile = Profile(tmp_path / "qgis", tmp_path / "nothing/overlace", f"[PythonPlugins]\n{PLUGIN}=true\n")
    assert not shutil.which("overlace", path=profile.environment["PATH"])
    environment = {**profile.environment, "HOME": str(tmp_path)}
    if program_from == "plugin":
        unpack("plugin", profile.plugins)
    else:
        unpack("plain plugin", profile.plugins)
        environment["PYTHONPATH"] = str(tmp_path / "site")
        succeed(
            sys.executable,
            "-m",
            "pip",
            "install",
            "--no-index",
            "--target",
            tmp_path / "site",
            packages["wheel"],
        )
    command = profile.process_command(
        "overlace:union", INPUT=MAPS[0], OVERLAY=MAPS[1], OUTPUT=tmp_path / "out.gpkg"
    )
    subprocess.run(command, env=environment, check=True)
    check_union(tmp_path / "out.gpkg")
