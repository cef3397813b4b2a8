"""The same parts on a real scheduler, with worker processes on loopback."""
import importlib
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.curves import arcs_in, disc
from support.installation import MAPS, check_union, succeed
from support.maps import ROOT, box
from support.program import Program
from support.rows import exact_rows, star
from support.spoiled_layers import spoiled_rows

distributed = pytest.importorskip("distributed")


@pytest.fixture
def runner(program_path, monkeypatch):
    monkeypatch.setenv("OVERLACE_PROGRAM", str(program_path))
    return importlib.import_module("overlace.dask")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0",
             "local_directory": tmp_path_factory.mktemp("dask")}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        with distributed.Client(cluster) as connected:
            yield connected


@pytest.fixture
def command(program_path, tmp_path):
    def run(*words, status=0):
        environment = {**os.environ, "OVERLACE_PROGRAM": program_path, "PYTHONPATH": ROOT / "python"}
        program = Program(sys.executable, tmp_path)
        return program("-m", "overlace.dask", *words, status=status, env=environment).stderr
    return run


def stand_in(folder, program, lines):
    """A program that runs these lines of shell before each part."""
    path = folder / "stand-in"
    path.write_text(f'#!/bin/sh\nif [ "$1" = --part ]; then\n{lines}\nfi\nexec "{program}" "$@"\n')
    path.chmod(0o755)
    return str(path)


def test_a_killed_worker_loses_nothing(client, runner, overlace, sample_maps, make_layer, tmp_path,
                                       monkeypatch):
    continent = make_layer("star.gpkg", [f"POLYGON ({star(-96, 38, 20, 9000)})"], crs=4326)
    inputs = [sample_maps / "counties.shp", continent]
    overlace("union", *inputs, "whole.gpkg")
    # The first attempt at part 5 tells which processes run it, and waits to be killed.
    note = tmp_path / "note"
    tell = f"echo $PPID $$ > {note}.new && mv {note}.new {note}"
    wait = f'[ "$3" = 5 ] && [ ! -e {note} ] && {tell} && exec sleep 100'
    monkeypatch.setenv("OVERLACE_PROGRAM", stand_in(tmp_path, overlace.path, wait))
    with ThreadPoolExecutor() as threads:
        job = threads.submit(runner.run, client, "union", *inputs, tmp_path / "parts.gpkg", memory="4MB")
        while not note.exists() and not job.done():
            time.sleep(0.01)
        worker, part = map(int, note.read_text().split())
        assert worker in client.run(os.getpid).values()
        os.kill(worker, signal.SIGKILL)
        os.kill(part, signal.SIGKILL)
        assert job.result(200)["parts"] >= 8
    assert exact_rows(tmp_path / "parts.gpkg") == exact_rows(tmp_path / "whole.gpkg")
    assert not list(tmp_path.glob("overlace-*"))


@pytest.mark.parametrize("tool", ["union", "split"])
def test_seams_arcs_and_warnings(client, runner, overlace, make_layer, tmp_path, tool):
    """The ponds lie across the antimeridian, and the cells have a datum for which PROJ knows no shift."""
    ponds = make_layer("a.gpkg", [disc(7e5 + 3e4 * i, 8.1e6, 1e4) for i in range(9)], crs=32760)
    cells = [box(x, y, x + 1, y + 1) for x in (178, 179, -180, -179) for y in (-18, -17)]
    inputs = ponds, make_layer("b.gpkg", cells, crs=4610)
    whole = overlace.result(tool, *inputs, "--keep-arcs", "--measure", "--geodesic")
    with pytest.warns(UserWarning) as heard:
        runner.run(client, tool, *inputs, tmp_path / "parts.gpkg", keep_arcs=True, measure=True,
                   geodesic=True)
    assert any("datum" in str(warning.message) for warning in heard)
    assert arcs_in(*(row.shape for row in whole)) and len(whole) > 9
    assert exact_rows(tmp_path / "parts.gpkg") == exact_rows(whole.path)


def test_a_part_that_keeps_failing(client, runner, overlace, sample_maps, tmp_path, monkeypatch):
    output, attempts = tmp_path / "out.gpkg", tmp_path / "attempts"
    overlace("dissolve", sample_maps / "states.gpkg", output)
    earlier = output.read_bytes()
    fail = f'[ "$3" = 2 ] && echo >> {attempts} && echo "error: the disk is gone" >&2 && exit 1'
    monkeypatch.setenv("OVERLACE_PROGRAM", stand_in(tmp_path, overlace.path, fail))
    with pytest.raises(runner.Error, match="part 3 of .* the disk is gone"):
        runner.run(client, "union", sample_maps / "counties.shp", output, overwrite=True)
    assert attempts.read_text() == "\n" * 3
    assert output.read_bytes() == earlier and not list(tmp_path.glob("*overlace-*"))


def test_refusals(client, runner, sample_maps, tmp_path):
    for tool, options in (("hull", {}), ("union", {"verify": True})):
        with pytest.raises(runner.UsageError, match="cannot run on a cluster"):
            runner.run(client, tool, sample_maps / "states.gpkg", tmp_path / "out.gpkg", **options)


def test_progress_and_cancel(client, runner, sample_maps, tmp_path):
    job, shares = [client, "union", sample_maps / "states.gpkg", tmp_path / "out.gpkg"], []
    with pytest.raises(runner.Cancelled):
        runner.run(*job, progress=lambda share: share < 0.3)
    assert not list(tmp_path.glob("*out.gpkg*")) and not list(tmp_path.glob(".overlace-*"))
    report = runner.run(*job, progress=shares.append)
    assert shares == sorted(shares) and (shares[0], shares[-1], len(shares)) == (0, 1, report["parts"] + 2)


def test_an_adaptive_cluster_that_has_no_worker_yet(runner, sample_maps, tmp_path):
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path / "dask"}
    with distributed.LocalCluster(n_workers=0, threads_per_worker=1, **local) as cluster:
        cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=50)
        with distributed.Client(cluster, set_as_default=False) as own:
            runner.run(own, "union", *MAPS, tmp_path / "out.gpkg")
    check_union(tmp_path / "out.gpkg")


@pytest.mark.parametrize("before", ["", "-q -nln hull",
                                    "-spat -1 -2 3 4 --grid=1", "--config A B", "--config A=B"])
def test_options_may_stand_before_the_tool(runner, before):
    assert runner._after_tool([*before.split(), "union", "-q", "a", "b"]) == len(before.split()) + 1


def test_the_command(client, command, overlace, sample_maps, tmp_path):
    job = ["dissolve", sample_maps / "counties.shp", "--by", "state", "--sum", "km2"]
    overlace(*job, "whole.gpkg")
    assert "parts" in command("--scheduler", client.scheduler.address, *job, "remote.gpkg")
    assert command("-q", *job, "--workers", "1", "--", "local.gpkg") == ""
    for name in ("remote.gpkg", "local.gpkg"):
        assert exact_rows(tmp_path / name) == exact_rows(tmp_path / "whole.gpkg")
    assert "-overwrite" in command("--scheduler", client.scheduler.address, *job, "local.gpkg", status=1)
    assert "--workers" in command(*job, "other.gpkg", status=2)


def test_the_installed_command(client, program_path, tmp_path):
    succeed("cmake", "--install", program_path.parents[1], "--component", "runtime", "--prefix", tmp_path)
    succeed(tmp_path / "bin/overlace-dask", "--scheduler", client.scheduler.address, "union", *MAPS,
            tmp_path / "out.gpkg", OVERLACE_PROGRAM="")
    check_union(tmp_path / "out.gpkg")


@pytest.mark.parametrize("tool, names, options", [
    ("join", ["centres.shp", "rivers.gpkg"], {"nearest": 2}),
    ("summarize", ["states.gpkg", "centres.shp"], {"distance": "20km", "stats": "sum:km2,list:fips"}),
    ("buffer", ["rivers.gpkg"], {"distance": "20km"}),
    ("dissolve --connected", ["counties.shp"], {"by": "state", "stats": "mean:km2"})])
def test_tools_that_work_in_batches(client, runner, overlace, sample_maps, tmp_path, tool, names, options):
    inputs, (tool, *flags) = [sample_maps / name for name in names], tool.split()
    words = [word for name, value in options.items() for word in (f"--{name}", value)]
    overlace(tool, *flags, *words, *inputs, "whole.gpkg")
    keywords = options | {flag.lstrip("-"): True for flag in flags}
    assert runner.run(client, tool, *inputs, tmp_path / "parts.gpkg", **keywords)["parts"] >= 8
    assert exact_rows(tmp_path / "parts.gpkg") == exact_rows(tmp_path / "whole.gpkg")


@pytest.mark.parametrize("tool", ["check", "clean"])
def test_a_coverage_is_checked_and_cleaned_alike(client, runner, overlace, make_layer, tmp_path, tool):
    given = make_layer("a.gpkg", spoiled_rows("shifted", 8))
    assert runner.run(client, tool, given, tmp_path / "parts.gpkg", gap_width="4m")["parts"] > 1
    whole = overlace.result(tool, "--gap-width", "4m", given)
    assert exact_rows(tmp_path / "parts.gpkg") == exact_rows(whole.path)
