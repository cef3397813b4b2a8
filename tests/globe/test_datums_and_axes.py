"""Datum shifts, the order of axes, and the ground that -spat means."""
import json
from pathlib import Path

import pytest
from osgeo import gdal, osr
from support.ground import moved
from support.maps import box


@pytest.mark.parametrize("words", [[], ["--memory", "1M"]])
def test_no_datum_shift_is_known(overlace, make_layer, tmp_path, words):
    points = [f"POINT (110 {35 + i / 1e4})" for i in range(5000 if words else 1)]
    path = make_layer("a.gpkg", points, crs=4610)
    log = overlace.result("union", path, "-t_srs", "EPSG:4326", "--report", "report.json", *words).log
    assert log.count("PROJ knows no datum shift from Xian 1980 to WGS 84") == 1
    assert "no datum shift" in str(json.loads((tmp_path / "report.json").read_text())["warnings"])


def test_a_missing_grid(overlace, make_layer):
    if any(any(Path(folder).glob("*OSTN15*")) for folder in osr.GetPROJSearchPaths()):
        pytest.skip("the grid is installed")
    path = make_layer("a.gpkg", ["POINT (530000 180000)"], crs=27700)
    rows = overlace.result("union", path, "-t_srs", "EPSG:4326")
    assert "lacks the grid" in rows.log and "OSTN15" in rows.log and "accurate to 2 m" in rows.log
    assert rows[0].shape.Centroid().GetPoint_2D() == pytest.approx(moved([(530000, 180000)], 27700, 4326)[0])


@pytest.mark.parametrize("crs, place", [(25832, (9, 50)), (2193, (172, -43)), (2056, (8, 47)),
                                        (3857, (0, 0))])
def test_a_good_shift_is_not_warned_of(overlace, make_layer, crs, place):
    path = make_layer("a.gpkg", ["POINT (%s %s)" % place], crs=4326)
    assert "warning" not in overlace.result("union", path, "-t_srs", f"EPSG:{crs}").log


def test_grads_from_paris(overlace, make_layer):
    (row,) = overlace.result("union", make_layer("a.gpkg", ["POINT (1 54)"], crs=4807), "-t_srs", "EPSG:2154")
    assert row.shape.Centroid().GetPoint_2D() == pytest.approx(moved([(1, 54)], 4807, 2154)[0], abs=0.01)


def test_a_layer_with_latitude_first(overlace, make_layer, tmp_path):
    towns = make_layer("a.gpkg", [("POINT (4 52)", {"n": 1}), ("POINT (52 4)", {"n": 2})], crs=4326)
    gdal.VectorTranslate(str(tmp_path / "a.gml"), str(towns))
    stored = "a.gml", "-oo", "INVERT_AXIS_ORDER_IF_LAT_LONG=NO"
    (row,) = overlace.result("union", *stored, "-spat", 3, 51, 5, 53, "-t_srs", "EPSG:32631")
    assert row["n"] == 1 and round(row.shape.Centroid().GetX()) == 568650
    mask = make_layer("b.gpkg", [box(3, 51, 5, 53)], crs=4326)
    (row,) = overlace.result("clip", *stored, mask)
    assert row["n"] == 1 and row.shape.Centroid().GetPoint_2D() == (4, 52)


@pytest.mark.parametrize("crs, window, inside, outside", [
    (3460, (19e5, 38e5, 23e5, 42e5), [(179, -17), (-179.5, -17)], [(100, -17), (-170, -17)]),
    (3035, (26e5, 17e5, 36e5, 27e5), [(-5, 42)], [(-12, 41), (-170, -52)]),
    (3031, (-1e6, -1e6, 1e6, 1e6), [(0, -90), (180, -85), (45, -78)], [(0, -78), (0, 85)]),
    (4326, (170, -20, 190, -10), [(175, -15), (-175, -15)], [(0, -15), (-165, -15)]),
])
def test_spat_means_the_same_ground(overlace, make_layer, crs, window, inside, outside):
    places = [(f"POINT ({x} {y})", {"n": n}) for n, (x, y) in enumerate(inside + outside)]
    inputs = make_layer("a.gpkg", [box(*window)], crs=crs), make_layer("b.gpkg", places, crs=4326)
    rows = overlace.result("union", *inputs, "-spat", *window)
    assert {row["n"] for row in rows} == {None, *range(len(inside))}


def test_a_crs_that_only_wkt_2_can_spell(overlace, make_layer):
    rows = overlace.result("union", make_layer("a.gpkg", ["POINT (4 52)"], crs=4326), "-t_srs", "EPSG:8857")
    assert rows.crs.GetAuthorityCode(None) == "8857" and "warning" not in rows.log
