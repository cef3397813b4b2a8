"""The Debian package, and builds from a git URL. Those are unoptimised, to be quick."""
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

from support.installation import EXAMPLES, MAPS, Installation, check_union, succeed
from support.maps import ROOT

pytestmark = pytest.mark.packaging

QUICKLY = ["-GNinja", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_UNITY_BUILD=ON",
           "-DCMAKE_UNITY_BUILD_BATCH_SIZE=50"]
if shutil.which("ccache"):
    QUICKLY.append("-DCMAKE_CXX_COMPILER_LAUNCHER=ccache")


@pytest.fixture(scope="module")
def deb(build_folder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("deb")
    succeed("cpack", "--config", build_folder / "CPackConfig.cmake", "-B", folder, cwd=folder)
    (package,) = folder.glob("overlace_*.deb")
    succeed("dpkg-deb", "--extract", package, folder / "root")
    return package, Installation(folder / "root/usr")


@pytest.mark.parametrize("way", Installation.WAYS)
def test_the_main_job_runs_from_the_debs_files(deb, way, tmp_path):
    way(deb[1], tmp_path / "out.gpkg")
    check_union(tmp_path / "out.gpkg")


def test_the_deb_depends_on_the_owner_of_each_library_that_it_needs(deb):
    package, files = deb
    depends = {entry.split()[0] for entry in succeed("dpkg-deb", "--field", package, "Depends").split(",")}
    wanted = set()
    for binary in ("bin/overlace", "liboverlace.so", "ogr_OVERLACE.so"):
        lines = succeed("objdump", "-p", files.find(binary)).splitlines()
        needed = [f"*/{line.split()[1]}" for line in lines if "NEEDED" in line]
        assert needed
        wanted.update(needed)
    owners = [line.split(":") for line in succeed("dpkg-query", "--search", *wanted).splitlines()]
    assert {f"*/{Path(owner[-1]).name}" for owner in owners if owner[0] in depends} == wanted


def test_the_deb_puts_files_where_debian_looks(deb):
    files = deb[1]
    on_system = {name: Path("/usr", files.find(name).relative_to(files.prefix))
                 for name in ("ogr_OVERLACE.so", "py.typed", "overlace.1.gz")}
    assert on_system["ogr_OVERLACE.so"].with_name("drivers.ini").exists()
    assert str(on_system["py.typed"].parents[1]) in sys.path
    assert on_system["overlace.1.gz"].parent == Path("/usr/share/man/man1")


@pytest.fixture(scope="module")
def git_url(tmp_path_factory):
    """A repository with the working tree's files, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    git = ["git", "--git-dir", folder, "--work-tree", ROOT, "-c", "user.name=test", "-c", "user.email=test"]
    succeed("git", "init", "--bare", "--initial-branch=main", folder)
    succeed(*git, "add", "--all", cwd=ROOT)
    succeed(*git, "commit", "--no-gpg-sign", "--message=Test", cwd=ROOT)
    return folder.as_uri()


def test_a_project_fetches_the_engine_without_gdal(git_url, tmp_path):
    succeed("cmake", "-S", EXAMPLES / "fetch", "-B", tmp_path, f"-DOVERLACE_URL={git_url}", *QUICKLY,
            "-DCMAKE_DISABLE_FIND_PACKAGE_GDAL=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")
    succeed("cmake", "--build", tmp_path, CCACHE_BASEDIR=tmp_path)
    assert "the union has 3 pieces" in succeed(tmp_path / "walk")
    headers = succeed("ninja", "-C", tmp_path, "-t", "deps")
    assert "overlay.hpp" in headers
    assert not any(word in headers for word in ("/gdal/", "geos_c.h", "/proj.h"))


def pip_install(venv, *source):
    """With Debian's setuptools, so that no index is needed. Returns the environment's Python."""
    succeed(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", venv)
    succeed(venv / "bin/python", "-m", "pip", "install", "--no-index", "--no-build-isolation",
            "--no-cache-dir", *source, CMAKE_ARGS=" ".join(QUICKLY), CCACHE_BASEDIR=tempfile.gettempdir())
    return venv / "bin/python"


def test_an_sdist_holds_the_whole_build_and_installs_as_editable(git_url, tmp_path):
    succeed("git", "clone", git_url, tmp_path / "clone")
    script = "import setuptools.build_meta as backend, sys; backend.build_sdist(sys.argv[1])"
    succeed(sys.executable, "-c", script, tmp_path, cwd=tmp_path / "clone")
    (archive,) = tmp_path.glob("overlace-*.tar.gz")
    shutil.unpack_archive(archive, tmp_path / "unpacked")
    (source,) = (tmp_path / "unpacked").iterdir()
    python = pip_install(tmp_path / "venv", "--editable", source)
    with (source / "python/overlace/__init__.py").open("a") as module:
        module.write("edited = 'yes'\n")
    script = "import overlace, sys; print(overlace.edited, len(overlace.union(*sys.argv[1:])) > 0)"
    assert succeed(python, "-c", script, *MAPS, OVERLACE_LIBRARY="").split() == ["yes", "True"]


def test_pip_installs_from_a_git_url(git_url, tmp_path):
    python = pip_install(tmp_path / "venv", f"git+{git_url}")
    Installation(tmp_path / "venv").program(tmp_path / "program.gpkg")
    check_union(tmp_path / "program.gpkg")
    script = "import overlace, sys; overlace.run('union', *sys.argv[1:])"
    succeed(python, "-c", script, *MAPS, tmp_path / "run.gpkg")
    check_union(tmp_path / "run.gpkg")
    assert "'name', 'geometry']" in succeed(python, EXAMPLES / "frames.py", *MAPS, tmp_path / "states.gpkg")
    succeed(python, "-m", "pip", "uninstall", "--yes", "overlace")
    assert not list((tmp_path / "venv").rglob("*overlace*"))
