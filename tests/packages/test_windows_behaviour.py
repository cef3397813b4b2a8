"""What is particular to Windows, under Wine."""
import contextlib
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support.installation import EXAMPLES, MAPS, check_union, succeed
from support.maps import box, read_layer
from support.wine import STATUS_CONTROL_C_EXIT, on_drive

pytestmark = pytest.mark.usefixtures("windows")
COMPILER = "x86_64-w64-mingw32-gcc-posix"


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(scope="module")
def neighbour(windows, tmp_path_factory):
    """Starts neighbour.c with these words."""
    program = tmp_path_factory.mktemp("neighbour") / "neighbour.exe"
    succeed(COMPILER, "-municode", Path(__file__).with_name("neighbour.c"), "-o", program)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return lambda *words, **options: subprocess.Popen(["wine", program, *words], **pipes, **options)


@pytest.fixture
def held(neighbour):
    @contextlib.contextmanager
    def held(path):
        with neighbour("hold", on_drive(path)) as holder:
            assert holder.stdout.readline() == "holding\n"
            yield

    return held


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson", "csv", "fgb", "gdb", "shp.zip"])
@pytest.mark.parametrize(
    "folders", [["Карты 地图 ไทย 🗺"], ["long name " * 9 + "x"] * 4], ids=["scripts", "long"]
)
def test_names_in_any_script_and_of_any_length(overlace, squares, tmp_path, folders, extension):
    folder = tmp_path.joinpath(*folders)
    folder.mkdir(parents=True)
    output = on_drive(folder / f"участки.{extension}")
    overlace("union", on_drive(squares[0]), output, "--report", on_drive(folder / "отчёт.json"))
    log = overlace(
        "union", *map(on_drive, squares), output, "-overwrite", "--temp-dir", on_drive(folder)
    ).stderr
    assert "участки" in log and (folder / "отчёт.json").exists() and not list(folder.glob(".overlace-*"))
    assert sum(row.shape.GetArea() for row in overlace.result("union", output)) == 38


@pytest.mark.parametrize(
    "spelling", [r"sub\out.gpkg", r".\sub/..\sub\out.gpkg", r"Z:sub\out.gpkg", r"\\?\{}\sub\out.gpkg"]
)
def test_ways_to_spell_a_path(overlace, squares, tmp_path, spelling):
    (tmp_path / "sub").mkdir()
    name = spelling.format(on_drive(tmp_path))
    overlace("union", *squares, name)
    assert [file.name for file in (tmp_path / "sub").iterdir()] == ["out.gpkg"]
    assert read_layer(tmp_path / "sub/out.gpkg").name == "out"
    assert len(overlace.result("union", f"{name}|layername=out")) == 5


def test_a_folder_with_a_backslash_at_its_end(overlace, squares, tmp_path):
    (tmp_path / "sub").mkdir()
    overlace("union", *squares, "sub\\")
    assert len(read_layer(tmp_path / "sub/sub.shp")) == len(overlace.result("union", "sub\\")) == 5


@pytest.mark.parametrize("name, opened", [("out.geojson", "out.geojson"), ("out.shp", "out.dbf")])
def test_an_output_that_another_program_holds_stays_whole(overlace, squares, held, tmp_path, name, opened):
    overlace("union", squares[0], name)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with held(tmp_path / opened):
        message = overlace.error("union", *squares, name, "-overwrite", status=1)
        assert name in message and "another program has it open" in message
        assert len(overlace("union", name, "/vsistdout/", "-f", "CSV").stdout.splitlines()) == 3
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
    overlace("union", *squares, name, "-overwrite")
    assert len(read_layer(tmp_path / name)) == 5


def test_a_report_that_another_program_holds_stops_the_job(overlace, squares, held, tmp_path):
    overlace("union", *squares, "first.gpkg", "--report", "report.json")
    with held(tmp_path / "report.json"):
        message = overlace.error("union", *squares, "out.gpkg", "--report", "report.json", status=1)
    assert "report.json: another program has it open" in message


@pytest.mark.parametrize("spelling", ["Out.Shp", "out.shp.", "OUT.shp "])
def test_other_spellings_of_an_outputs_name(overlace, squares, tmp_path, spelling):
    overlace("union", squares[0], "out.shp")
    before = sorted(tmp_path.iterdir())
    overlace("union", squares[0], spelling, "-append")
    assert sorted(tmp_path.iterdir()) == before and len(read_layer(tmp_path / "out.shp")) == 4


def test_a_report_may_not_be_the_output_in_another_spelling(overlace, squares, tmp_path):
    message = overlace.error("union", *squares, "é.json", "--report", on_drive(tmp_path / "É.JSON"))
    assert "a file of its own" in message


@pytest.mark.parametrize("words", ["nul.shp", "-f CSV NUL", "out.gpkg --report nul.json"])
def test_the_names_of_devices_are_refused(overlace, squares, words):
    assert "for a device" in overlace.error("union", *squares, *words.split())


def test_a_temporary_folder_with_a_long_name(overlace, tmp_path):
    (spill := tmp_path.joinpath(*["long name " * 9 + "x"] * 4)).mkdir(parents=True)
    overlace("union", *MAPS, "out.gpkg", "--memory", "1MB", "--temp-dir", on_drive(spill), timeout=120)
    check_union(tmp_path / "out.gpkg")
    assert not list(spill.iterdir())


def test_a_layer_is_replaced_in_a_geopackage_that_another_program_holds(overlace, squares, held, tmp_path):
    overlace("union", squares[0], "out.gpkg")
    with held(tmp_path / "out.gpkg"):
        overlace("union", *squares, "out.gpkg", "-overwrite")
    assert len(read_layer(tmp_path / "out.gpkg")) == 5


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson", "a.fgb"])
def test_an_input_is_replaced_by_its_result(overlace, make_layer, tmp_path, name):
    make_layer(name, [box(0, 0, 2, 1), box(1, 0, 3, 1)])
    overlace("dissolve", name, name, "-overwrite")
    assert [row.shape.GetArea() for row in read_layer(tmp_path / name)] == [3]


def test_the_plugins_cancel_leaves_nothing(neighbour, program_path, slow_job, tmp_path):
    command = subprocess.list2cmdline([on_drive(program_path) + ".exe", *slow_job])
    with neighbour("stop", command, cwd=tmp_path) as parent:
        wait_until(lambda: list(tmp_path.glob(".overlace-*/out.gpkg")))
        assert int(parent.communicate("\n")[0], 16) == STATUS_CONTROL_C_EXIT
    assert sorted(file.name for file in tmp_path.iterdir()) == ["across.fgb", "down.fgb"]


def test_ctrl_c_removes_the_temporary_folder(program_path, tmp_path):
    (spill := tmp_path / "временная").mkdir()
    words = ["union", *MAPS, "out.gpkg", "--memory", "50KB", "--temp-dir", on_drive(spill)]
    with subprocess.Popen([program_path, *words], cwd=tmp_path) as process:
        wait_until(lambda: list(spill.glob("*/part-1")))
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == STATUS_CONTROL_C_EXIT & 0xFF
    assert list(tmp_path.rglob("*")) == [spill]


def test_a_c_program_links_to_the_archive(unpack, tmp_path):
    (top,) = unpack("archive", "unpacked").iterdir()
    succeed(
        COMPILER,
        EXAMPLES / "files.c",
        f"-I{top}/include",
        f"-L{top}/lib",
        "-loverlace",
        "-o",
        top / "bin/files.exe",
    )
    succeed("wine", top / "bin/files.exe", "union", *map(on_drive, [*MAPS, tmp_path / "out.gpkg"]))
    check_union(tmp_path / "out.gpkg")
