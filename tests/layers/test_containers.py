"""Inputs in archives, folders and pipes."""
import shutil

import pytest
from support.maps import box, read_layer


@pytest.fixture
def folder(make_layer, tmp_path):
    (tmp_path / "maps").mkdir()
    (tmp_path / "maps/legend.csv").write_text("id,meaning\n1,wood\n")
    make_layer("maps/a.gpkg", [(box(0, 0, 2, 2), {"id": 1})])
    return tmp_path / "maps"


@pytest.mark.parametrize("form", [None, "zip", "gztar"])
def test_the_only_map_is_taken(overlace, folder, form):
    path = shutil.make_archive(folder, form, folder) if form else folder
    assert overlace.result("union", path).areas("id") == {1: 4}


def test_several_maps_are_listed(overlace, make_layer, folder):
    make_layer("maps/b.geojson", [box(0, 0, 1, 1)])
    message = overlace.error("union", shutil.make_archive(folder, "zip", folder), "out.gpkg")
    assert "a.gpkg, b.geojson" in message
    assert overlace.result("union", message.split("'")[1]).areas("id") == {1: 4}


def test_a_geodatabase_zipped_without_its_folder(overlace, folder, tmp_path):
    overlace("union", folder, "a.gdb")
    path = shutil.make_archive(tmp_path / "b.gdb", "zip", tmp_path / "a.gdb")
    assert overlace.result("union", path).areas("id") == pytest.approx({1: 4})


def test_an_archive_that_is_cut_short(overlace, folder, tmp_path):
    shutil.make_archive(folder, "zip", folder)
    (tmp_path / "cut.zip").write_bytes((tmp_path / "maps.zip").read_bytes()[:-40])
    assert "cut short" in overlace.error("union", "cut.zip", "out.gpkg", status=1)


@pytest.mark.parametrize(
    "name, text",
    [
        ("/dev/stdin", '{"type": "Point", "coordinates": [1, 2]}'),
        ("CSV:/vsistdin/", "x;y\n1;2\n"),
    ],
)
def test_a_pipe(overlace, tmp_path, name, text):
    overlace("union", name, "out.gpkg", input=text)
    assert read_layer(tmp_path / "out.gpkg")[0].shape.ExportToWkt() == "POINT (1 2)"
