"""A GeoPackage that gets another layer stays whole by itself, and in its journal mode."""
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager

import pytest
from support.maps import box, read_layer, write_layer

resource = pytest.importorskip("resource")
MODES = pytest.mark.parametrize("mode", ["delete", "wal"])
OPEN = pytest.mark.parametrize("is_open", [False, True], ids=["closed", "open"])


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    rows = [(box(2 * i, 0, 2 * i + 1, 1), {"text": 5000 * "x"}) for i in range(200)]
    return write_layer(tmp_path_factory.mktemp("source") / "precious.gpkg", rows)


@contextmanager
def target(source, folder, mode, is_open):
    """A copy of the source, and the connection that another program has to it."""
    path = shutil.copy(source, folder / "target.gpkg")
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute(f"PRAGMA journal_mode = {mode}")
        other.execute("SELECT count(*) FROM precious").fetchall()
        if not is_open:
            other.close()
        yield path, other


def layers_when_sent(path, mode):
    """The rows of each layer, in a copy of the file alone. Closing it would drop this process's locks."""
    subprocess.run(["cp", path, path.with_name("sent.gpkg")], check=True)
    with closing(sqlite3.connect(path.with_name("sent.gpkg"))) as sent:
        assert sent.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert sent.execute("PRAGMA journal_mode").fetchall() == [(mode,)]
        names = [name for name, in sent.execute("SELECT table_name FROM gpkg_contents")]
        return {name: sent.execute(f"SELECT count(*) FROM {name}").fetchall()[0][0] for name in names}


@MODES
@OPEN
def test_a_layer_is_added(overlace, source, tmp_path, mode, is_open):
    with target(source, tmp_path, mode, is_open) as (path, other):
        assert "warning" not in overlace("union", source, path, "-nln", "more").stderr
        assert is_open or list(tmp_path.iterdir()) == [path]
        assert layers_when_sent(path, mode) == {"precious": 200, "more": 200}
        if is_open:
            assert other.execute("DELETE FROM more").rowcount == 200


@MODES
@OPEN
def test_the_disk_fills(overlace, source, tmp_path, mode, is_open):
    """There is room for the new rows, but not for a file with both layers."""
    room = source.stat().st_size * 3 // 2

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    with target(source, tmp_path, mode, is_open) as (path, _):
        overlace("union", source, path, "-nln", "more", status=1, preexec_fn=limit)
        assert layers_when_sent(path, mode) == {"precious": 200}


@MODES
@OPEN
def test_the_job_is_killed(overlace, make_layer, source, tmp_path, mode, is_open):
    strips = make_layer("strips.fgb", [box(0, i / 200, 400, (i + 0.5) / 200) for i in range(200)])

    def written():
        try:
            return sum(file.stat().st_size for file in tmp_path.rglob("*"))
        except FileNotFoundError:  # a journal came and went
            return 0

    with target(source, tmp_path, mode, is_open) as (path, _):
        with subprocess.Popen([overlace.path, "intersection", source, strips, path, "-nln", "more"]) as job:
            while job.poll() is None and written() < 8e6:
                time.sleep(0.002)
            job.kill()
        assert job.returncode == -signal.SIGKILL
        assert layers_when_sent(path, mode) == {"precious": 200}


def test_edits_that_are_still_in_the_log_are_kept(overlace, source, tmp_path):
    with target(source, tmp_path, "wal", True) as (path, other):
        with closing(sqlite3.connect(path, isolation_level=None)) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT count(*) FROM precious").fetchall()
            other.execute("DELETE FROM precious WHERE fid > 50")
            log = overlace("union", source, path, "-nln", "more", "--config", "SQLITE_BUSY_TIMEOUT", 9).stderr
            assert "still in its -wal file" in log
            assert layers_when_sent(path, "wal") == {"precious": 200}
    assert layers_when_sent(path, "wal") == {"precious": 50, "more": 200}


def test_jobs_that_write_at_once_all_add_their_layers(overlace, source, tmp_path):
    path = shutil.copy(source, tmp_path / "target.gpkg")
    patient = ["--config", "SQLITE_BUSY_TIMEOUT", "100000"]
    jobs = [subprocess.Popen([overlace.path, "union", source, path, "-nln", n, *patient]) for n in "abc"]
    assert [job.wait() for job in jobs] == [0, 0, 0]
    assert layers_when_sent(path, "delete") == {"precious": 200, "a": 200, "b": 200, "c": 200}


@pytest.mark.parametrize("name", ["zones.gpkg", "zones.sqlite", "zones.gdb", "zones.gpkg.zip", "zones"])
def test_an_input_that_is_taken_for_the_output_is_warned_of(overlace, squares, name):
    shapefiles = [] if "." in name else ["-f", "ESRI Shapefile"]
    assert "taken as" not in overlace("union", squares[1], name, "-nln", "zoning", *shapefiles).stderr
    assert "taken as" not in overlace("union", squares[0], name, "-nln", "named").stderr
    assert f"warning: {name} is taken as the output" in overlace("union", squares[0], name, "-q").stderr
    assert "taken as" not in overlace("union", squares[0], name, "-overwrite").stderr


@pytest.mark.parametrize("direct", ["YES", "NO"])
def test_times_in_utc_on_request(overlace, tmp_path, direct):
    (tmp_path / "a.csv").write_text("x,y,t\n0,0,2021-01-01T00:15:01.5+05:45\n")
    (tmp_path / "a.csvt").write_text("Real,Real,DateTime\n")
    flags = ["-dsco", "DATETIME_FORMAT=UTC", "--config", "OVERLACE_DIRECT_SQLITE", direct, "-append"]
    for _ in range(2):
        overlace("union", "a.csv", "out.gpkg", *flags)
    with closing(sqlite3.connect(tmp_path / "out.gpkg")) as database:
        assert database.execute("SELECT t FROM out").fetchall() == 2 * [("2020-12-31T18:30:01.500Z",)]
    log = overlace("union", "a.csv", "out.gpkg", "-append", "-dsco", "VERSION=1.2").stderr
    assert "does not apply" in log


def test_a_laundered_name_is_replaced(overlace, squares, tmp_path):
    for source in squares:
        overlace("union", source, "o.sqlite", "-nln", "My-Map", "-lco", "LAUNDER=YES", "-overwrite")
    assert read_layer(tmp_path / "o.sqlite", "my_map").areas("zone") == {7: 12}


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
def test_too_many_columns(overlace, tmp_path, name):
    names = ",".join(f"c{n}" for n in range(1999))
    (tmp_path / "a.csv").write_text(f"WKT,{names}\nPOINT(1 1){',1' * 1999}\n")
    message = overlace.error("union", "a.csv", name, status=1)
    assert "1999 fields" in message and "columns for 1998" in message
