"""Whatever stops a job, what was there before is whole and nothing half-written has the output's name."""
import math
import signal
import sqlite3
import subprocess
import time

import pytest
from support.maps import box, read_layer, write_layer
from support.wine import status_after

resource = pytest.importorskip("resource")
OUTPUTS = ["out.gpkg", "out.shp", "out.geojson", "out.fgb", "out.csv"]


def strips(folder, count, text=""):
    """Two layers whose intersection has count x count rows."""
    across = [(box(0, 2 * i, 2 * count, 2 * i + 1), {"text": text}) for i in range(count)]
    down = [box(2 * i, 0, 2 * i + 1, 2 * count) for i in range(count)]
    return [write_layer(folder / "across.gpkg", across), write_layer(folder / "down.gpkg", down)]


@pytest.fixture(scope="module")
def long_job(tmp_path_factory):
    """Quick to compute and slow to write."""
    return ["intersection", *strips(tmp_path_factory.mktemp("long"), 250, "x" * 2000), "-overwrite", "-q"]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def make_earlier(overlace, make_layer, name):
    overlace("union", make_layer("small.fgb", [(box(0, 0, 1, 1), {"id": 1})]), name)
    if name.endswith(".gpkg"):
        make_layer(name, [(box(0, 0, 2, 2), {"id": 2})], layer="other")


def assert_earlier(path):
    assert [row.shape.GetArea() for row in read_layer(path, "out")] == [1]
    if path.suffix == ".gpkg":
        assert read_layer(path, "other").areas("id") == {2: 4}
        database = sqlite3.connect(path)
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        summary = "SELECT max_x, feature_count FROM gpkg_contents JOIN gpkg_ogr_contents USING (table_name)"
        assert sorted(database.execute(summary)) == [(1, 1), (2, 1)]
        database.close()


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


def stop_while_writing(overlace, words, number):
    """Sends the signal once 3 MB are written, and returns the process when it has ended."""
    process = subprocess.Popen(
        [overlace.path, *map(str, words)], cwd=overlace.folder, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        try:
            if sum(file.stat().st_size for file in overlace.folder.rglob("*")) > 3e6:
                break
        except FileNotFoundError:  # a journal came and went
            pass
        time.sleep(0.002)
    process.send_signal(number)
    assert process.wait(60) == status_after(overlace.path, number)


@pytest.mark.parametrize("name", OUTPUTS)
def test_a_full_disk(overlace, make_layer, long_job, tmp_path, name):
    make_earlier(overlace, make_layer, name)
    before = sorted(contents(tmp_path))
    process = overlace(*long_job, name, status=1, preexec_fn=limit(resource.RLIMIT_FSIZE, 1 << 20))
    assert name in process.stderr.splitlines()[-1]
    assert sorted(contents(tmp_path)) == before
    assert_earlier(tmp_path / name)


@pytest.mark.parametrize("name", ["out.gpkg", "out.shp", "out.geojson", "out.fgb", "out.csv", "out.gml"])
def test_a_disk_that_fills_with_the_last_bytes(overlace, make_layer, tmp_path, name):
    source = make_layer("a.gpkg", [(box(i, 0, i + 0.25, 1), {"id": i}) for i in range(100)])
    overlace("union", source, name)
    size = (tmp_path / name).stat().st_size
    for file in tmp_path.glob("out.*"):
        file.unlink()
    overlace("union", source, name, status=1, preexec_fn=limit(resource.RLIMIT_FSIZE, size - 1))
    assert list(contents(tmp_path)) == ["a.gpkg"]


@pytest.mark.parametrize("name", ["out.gpkg", "out.shp"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_leaves_the_earlier_output(overlace, make_layer, long_job, tmp_path, name, number):
    make_earlier(overlace, make_layer, name)
    stop_while_writing(overlace, [*long_job, name], number)
    assert_earlier(tmp_path / name)
    overlace("union", "small.fgb", name, "-overwrite")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_leaves_no_new_output(overlace, long_job, tmp_path, number):
    stop_while_writing(overlace, [*long_job, "out.gpkg"], number)
    assert not list(tmp_path.glob("out*"))


def test_a_later_job_clears_away_only_what_is_abandoned(overlace, make_layer, long_job, tmp_path):
    small = make_layer("small.fgb", [box(0, 0, 1, 1)])
    stop_while_writing(overlace, [*long_job, "out.gpkg"], signal.SIGKILL)
    (killed,) = tmp_path.glob(".overlace-*")
    precious = killed.with_name(killed.name[:-8] + "00000000")
    precious.mkdir()
    (precious / "earlier-0-out.shp").write_text("the only copy")

    # In our process group, the stopped job would be hung up on if whatever started the tests ended just then.
    command = [overlace.path, *long_job, "running.gpkg"]
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True) as running:
        while running.poll() is None and not list(tmp_path.glob(".overlace-*/running.gpkg")):
            time.sleep(0.002)
        running.send_signal(signal.SIGSTOP)
        overlace("union", small, "later.gpkg", status=None)
        running.send_signal(signal.SIGCONT)
    assert running.returncode == 0 and len(read_layer(tmp_path / "later.gpkg")) == 1
    assert list(tmp_path.glob(".overlace-*")) == [precious]


def test_ctrl_c_ends_a_read_that_is_stuck(overlace, tmp_path):
    """Nothing ever comes through the pipe."""
    with subprocess.Popen(
        [overlace.path, "union", "/vsistdin/", "out.gpkg"],
        cwd=tmp_path,
        stdin=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as process:
        process.stdin.write(b'{"type": "FeatureCollection", "features": [' + b" " * 100_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == status_after(overlace.path, signal.SIGINT)
    assert not contents(tmp_path)


def test_an_error_among_the_rows_undoes_the_rest(overlace, make_layer, tmp_path):
    make_earlier(overlace, make_layer, "out.gpkg")
    mixed = make_layer("a.gpkg", [box(2 * i, 0, 2 * i + 1, 1) for i in range(500)] + ["POINT (2000 0)"])
    overlace.error("union", mixed, "out.gpkg", "-nlt", "MULTIPOLYGON", "-overwrite", status=1)
    assert_earlier(tmp_path / "out.gpkg")


def test_a_locked_geopackage_is_left_alone(overlace, make_layer, tmp_path):
    make_earlier(overlace, make_layer, "out.gpkg")
    database = sqlite3.connect(tmp_path / "out.gpkg")
    database.execute("BEGIN EXCLUSIVE")
    overlace("union", "small.fgb", "out.gpkg", "-overwrite", "--config", "SQLITE_BUSY_TIMEOUT", 10, status=1)
    database.close()
    assert_earlier(tmp_path / "out.gpkg")


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson"])
def test_an_output_that_is_also_an_input(overlace, make_layer, name):
    path, mask = make_layer(name, [(box(0, 0, 4, 4), {"id": 1})]), make_layer("mask.gpkg", [box(0, 0, 1, 9)])
    overlace.error("clip", path, mask, path, status=1)
    overlace("clip", path, mask, path, "-overwrite")
    assert read_layer(path).areas("id") == {1: 4}


class TestLimits:
    def test_nesting(self, overlace, make_layer):
        def nested(depth):
            return "GEOMETRYCOLLECTION (" * depth + "POINT (1 1)" + ")" * depth

        assert len(overlace.result("union", make_layer("a.gpkg", [nested(30)]))) == 1
        hostile = overlace.folder / "b.csv"
        hostile.write_text("wkt\n" + "010700000001000000" * 100_000 + "010700000000000000\n")
        assert "nested more than 32 deep" in overlace.error("union", hostile, "out.gpkg", status=1)

    def test_layers(self, overlace, tmp_path):
        (tmp_path / "a.csv").write_text("x,y\n1,1\n")
        assert "1000 layers" in overlace.error("union", *1001 * ["a.csv"], "out.gpkg", status=1)

    def test_a_count_that_the_file_cannot_hold(self, overlace, tmp_path):
        (tmp_path / "a.csv").write_text("wkt\n0102000000ffffffff" + "00" * 32 + "\n")
        assert "ends too early" in overlace.error("union", "a.csv", "out.gpkg", status=1)

    def test_crossings_that_explode(self, overlace, tmp_path):
        count = 100_000
        (tmp_path / "a.csv").write_text(
            "wkt;\n" + "".join(f"LINESTRING (0 {i}, {count} {i})\n" for i in range(count))
        )
        (tmp_path / "b.csv").write_text(
            "wkt;\n" + "".join(f"LINESTRING ({i} 0, {i} {count})\n" for i in range(count))
        )
        assert "cross" in overlace.error("crossings", "a.csv", "b.csv", "out.gpkg", status=1)

    def test_out_of_memory(self, overlace, tmp_path):
        """A few kilobytes of circles make gigabytes of chords."""
        circle = (
            "CIRCULARSTRING (" + ", ".join(f"{math.cos(i * 3)} {math.sin(i * 3)}" for i in range(101)) + ")\n"
        )
        (tmp_path / "a.csv").write_text("wkt;\n" + 200 * circle)
        process = overlace(
            "union",
            "a.csv",
            "out.gpkg",
            "--curve-tolerance",
            1e-12,
            "--threads",
            1,
            status=1,
            preexec_fn=limit(resource.RLIMIT_DATA, 300 << 20),
        )
        assert "out of memory" in process.stderr
        assert list(contents(tmp_path)) == ["a.csv"]
