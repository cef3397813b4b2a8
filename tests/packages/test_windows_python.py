"""The wheel, and the plugin's way of running its program, in a Python for Windows under Wine."""
import json
import os
import shutil

import pytest

from support.installation import MAPS, check_union, succeed
from support.maps import read_layer
from support.qgis_profile import PLUGIN
from support.wine import on_drive

pytestmark = pytest.mark.usefixtures("windows")
FOLDER = "Мои программы 地图"


@pytest.fixture(scope="module")
def bare_python(windows):
    if not os.environ.get("OVERLACE_WINDOWS_PYTHON"):
        pytest.skip("set OVERLACE_WINDOWS_PYTHON to a python.exe")
    return os.environ["OVERLACE_WINDOWS_PYTHON"]


@pytest.fixture(scope="module")
def scripts(bare_python, packages, tmp_path_factory):
    """The folder Scripts of an environment in which pip has installed the wheel."""
    venv = tmp_path_factory.mktemp("wheel") / FOLDER
    succeed("wine", bare_python, "-m", "venv", on_drive(venv))
    python = venv / "Scripts/python.exe"
    succeed("wine", python, "-m", "pip", "install", "--no-index", on_drive(packages["wheel"]))
    return python.parent


def answer_of(python, folder, script, *paths):
    """Runs the script in the folder with the paths as its arguments, and gives its variable `answer`."""
    script = f"import json, sys\n{script}\nprint(json.dumps(answer))"
    return json.loads(succeed("wine", python, "-c", script, *map(on_drive, paths), cwd=folder))


def test_the_wheel_gives_the_command(scripts, tmp_path):
    succeed("wine", scripts / "overlace.exe", "union", *map(on_drive, [*MAPS, tmp_path / "участки.gpkg"]))
    check_union(tmp_path / "участки.gpkg")


TABLES = """
import concurrent.futures, overlace, pathlib
pieces = overlace.union(*map(pathlib.Path, sys.argv[1:]))
overlace.run("union", *sys.argv[1:], "участки.gpkg", verify=True)
with concurrent.futures.ThreadPoolExecutor(3) as threads:
    states = list(threads.map(lambda _: len(overlace.dissolve(pieces, by="name")), range(3)))
try:
    overlace.run("union", "нет.gpkg", "no.gpkg")
except overlace.Error as error:
    message = str(error)
try:
    overlace.run("union", *sys.argv[1:], "no.gpkg", progress=lambda share: share < 0.5)
except overlace.Cancelled:
    answer = len(pieces), states, message
"""


def test_the_wheel_runs_on_files_and_streams(scripts, tmp_path):
    rows, states, message = answer_of(scripts / "python.exe", tmp_path, TABLES, *MAPS)
    assert [file.name for file in tmp_path.iterdir()] == ["участки.gpkg"] and "нет.gpkg" in message
    check_union(tmp_path / "участки.gpkg")
    pieces = read_layer(tmp_path / "участки.gpkg")
    assert rows == len(pieces) and states == [len({piece["name"] for piece in pieces})] * 3


# This part of the plugin needs nothing of QGIS.
PLUGIN_RUN = """
import pathlib
sys.path.insert(0, sys.argv[1])
from overlace_qgis.program import find_program
program, heard = find_program(""), []
def go_on(share):
    return "crossings" not in words or not list(pathlib.Path().glob(".overlace-*/out.gpkg"))
answer = program.path, program.run(words, pathlib.Path("log"), heard.append, go_on), heard
"""


def run_as_plugin(python, plugins, folder, words):
    return answer_of(python, folder, f"words = {words!r}{PLUGIN_RUN}", plugins)


@pytest.mark.parametrize("program_from", ["plugin", "wheel"])
def test_the_plugin_finds_and_runs_its_program(bare_python, scripts, packages, tmp_path, program_from):
    python, home = bare_python, tmp_path / FOLDER
    shutil.unpack_archive(packages["plugin" if program_from == "plugin" else "plain plugin"], home)
    assert (home / PLUGIN / "bin").exists() == (program_from == "plugin")
    if program_from == "wheel":
        python, home = scripts / "python.exe", scripts.parent
    words = ["union", *map(on_drive, MAPS), "участки.gpkg"]
    program, status, heard = run_as_plugin(python, tmp_path / FOLDER, tmp_path, words)
    assert program.startswith(on_drive(home)) and status == 0
    assert any("участки.gpkg" in json.loads(line)["message"] for line in heard)
    check_union(tmp_path / "участки.gpkg")


def test_the_plugins_cancel_leaves_nothing(bare_python, unpack, slow_job, tmp_path):
    _, status, heard = run_as_plugin(bare_python, unpack("plugin", "plugins"), tmp_path, slow_job)
    assert status != 0 and json.loads(heard[-1])["code"] == "interrupted"
    assert sorted(file.name for file in tmp_path.iterdir()) == ["across.fgb", "down.fgb", "log", "plugins"]
