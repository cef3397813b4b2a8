"""overlace.run() on files."""
import math
import os
import signal
import subprocess
import sys
import time
import warnings

import pyproj
import pytest
from osgeo import ogr

import overlace
from support.curves import disc
from support.maps import ROOT, box, read_layer


@pytest.fixture(autouse=True)
def maps(make_layer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_layer("a.gpkg", [(box(0, 0, 4, 4), {"a, b": "x", "pop": 16}),
                          (box(4, 0, 8, 4), {"a, b": "x", "pop": 4})])
    make_layer("-b.gpkg", [(box(3, 2, 6, 6), {"zone": 7})], layer="b")


def test_the_report_is_returned(tmp_path, capfd):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        report = overlace.run("intersection", tmp_path / "a.gpkg", "-b.gpkg", "out.gpkg", apportion="pop")
    assert report["rows"] == 2 and report["overlace"] == overlace.__version__
    assert read_layer("out.gpkg").areas("pop") == {2: 2, 1: 4}
    assert capfd.readouterr() == ("", "")


def test_keywords_become_options():
    overlace.run("dissolve", "a.gpkg", "out.gpkg", by=["a, b"], sum=("pop",), measure=False, grid=None)
    assert read_layer("out.gpkg") == [{"a, b": "x", "pop": 20}]
    overlace.run("ERASE", "a.gpkg", "-b.gpkg", "out.gpkg", overwrite=True, spat=(-1, -1, 1.5, 1.5),
                 min_area=0.5, input_fields=[], lco={"FID": "key"}, config={"CPL_DEBUG": "OFF"},
                 t_srs=pyproj.CRS(4326))
    layer = read_layer("out.gpkg")
    assert layer == [{}] and layer.crs.IsGeographic()


@pytest.mark.parametrize("keyword", ["class_", "class"])
def test_an_option_whose_name_python_reserves(keyword):
    overlace.run("tabulate", "a.gpkg", "-b.gpkg", "out.gpkg", zone="pop", **{keyword: "zone"})
    assert read_layer("out.gpkg").by("pop", "zone")[4, 7]["area"] == 4


def test_arcs_are_read_although_pyogrio_has_turned_them_off(make_layer):
    make_layer("pond.fgb", [disc(0, 0, 5)], geometry_type=ogr.wkbCurvePolygon)
    ogr.SetNonLinearGeometriesEnabledFlag(False)
    overlace.run("union", "pond.fgb", "out.gpkg", keep_arcs=True, measure=True)
    overlace.run("union", "pond.fgb", "out.gpkg", keep_arcs=True, measure=True, append=True)
    ogr.SetNonLinearGeometriesEnabledFlag(True)
    rows = read_layer("out.gpkg")
    assert [row["area"] for row in rows] == pytest.approx([25 * math.pi] * 2, rel=1e-12)
    assert all(row.shape.HasCurveGeometry(True) for row in rows)


def test_runs_after_the_script_has_ended_and_after_a_fork(sample_maps):
    script = f"""if True:
        import atexit, multiprocessing, threading, overlace
        def job(name):
            overlace.run("dissolve", {str(sample_maps / "counties.shp")!r}, name + ".fgb")
        job("first")
        child = multiprocessing.get_context("fork").Process(target=job, args=["forked"])
        child.start()
        child.join()
        atexit.register(job, "at_exit")
        threading.Thread(target=lambda: threading.main_thread().join() or job("late")).start()"""
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python")}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True, timeout=100)
    assert {"first.fgb", "forked.fgb", "at_exit.fgb", "late.fgb"} <= set(os.listdir())


@pytest.mark.parametrize("words, options, kind, cause", [
    (["unite", "a.gpkg"], {}, overlace.UsageError, "unknown tool"),
    (["union", "a.gpkg"], {"min_aera": 1}, overlace.UsageError, "did you mean min_area"),
    (["union", "a.gpkg"], {"fast": True}, overlace.UsageError, "unknown option 'fast'"),
    (["union", "a.gpkg"], {"overwrite": "no"}, overlace.UsageError, "True or False"),
    (["union", "a.gpkg"], {"spat": (1, 2)}, overlace.UsageError, "four numbers"),
    (["union", "a.gpkg"], {"config": "KEY"}, overlace.UsageError, "dictionary"),
    (["union", "a.gpkg"], {"grid": "fine"}, ValueError, "needs a number"),
    (["union", "a.gpkg\0"], {}, overlace.UsageError, "null character"),
    (["union", None], {}, TypeError, "NoneType"),
    (["union", "missing.shp"], {}, overlace.Error, "missing.shp"),
    (["union", "a.gpkg"], {"progress": lambda share: share < 0.5}, overlace.Cancelled, "cancelled"),
    (["union", "a.gpkg"], {"progress": lambda share: 1 / 0}, ZeroDivisionError, "division"),
])
def test_errors_are_exceptions_and_write_nothing(words, options, kind, cause):
    with pytest.raises(kind, match=cause):
        overlace.run(*words, "out.gpkg", **options)
    assert sorted(os.listdir()) == ["-b.gpkg", "a.gpkg"]


def test_warnings_are_warnings(make_layer):
    with pytest.warns(overlace.OverlaceWarning, match="has no CRS"):
        overlace.run("union", make_layer("bare.shp", [box(0, 0, 1, 1)], crs=None), "out.gpkg")


def test_ctrl_c_cancels(request):
    # A background job starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))

    def interrupt(share):
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(0.2)

    with pytest.raises(KeyboardInterrupt):
        overlace.run("union", "a.gpkg", "out.gpkg", progress=interrupt)
    assert not os.path.exists("out.gpkg")
