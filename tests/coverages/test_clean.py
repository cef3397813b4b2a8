"""The tool clean. GEOS measures."""
import json

import pytest
from osgeo import ogr

from support.maps import box, read_layer, same_points, shape
from support.rows import exact_rows
from support.spoiled_layers import SPOILINGS, spoiled_rows, union_of, voids_in


def named(*shapes):
    return [(it, {"n": n}) for n, it in enumerate(shapes)]


def far_north(x, y):
    """About a metre for each unit."""
    return 20 + x / 38_000, 70 + y / 111_500


@pytest.mark.parametrize("how", SPOILINGS)
def test_a_spoiled_layer_becomes_clean(overlace, make_layer, how):
    given = make_layer("a.gpkg", spoiled_rows(how, 5))
    overlace("check", "--gap-width", 6, "--fail", given, "faults.gpkg", status=3)
    cleaned = overlace.result("clean", "--gap-width", 6, given)
    for before, after in zip(read_layer(given), cleaned, strict=True):
        assert after == before and after.shape.IsValid()
        assert before.shape.MakeValid().Buffer(6).Contains(after.shape)
    union = union_of(row.shape for row in cleaned)
    assert union.GetArea() == pytest.approx(sum(row.shape.GetArea() for row in cleaned), rel=1e-10)
    assert not any(void.Buffer(-2.99).IsEmpty() for void in voids_in(union))
    assert overlace.result("check", "--gap-width", 6, "--fail", cleaned.path) == []
    again = overlace.result("clean", "--gap-width", 6, cleaned.path)
    assert exact_rows(again.path) == exact_rows(cleaned.path)


def test_a_clean_layer_comes_back_bit_for_bit(overlace, make_layer):
    given = make_layer("a.gpkg", [*spoiled_rows(None, 5), (None, {"n": -1})], geometry_type=ogr.wkbPolygon)
    cleaned = overlace.result("clean", "--gap-width", 3, given)
    assert exact_rows(cleaned.path) == exact_rows(given)
    assert "changed 0 features" in cleaned.log


def test_the_summary_says_how_much_moved(overlace, make_layer):
    given = make_layer("a.gpkg", named(box(0, 0, 10, 20), box(11, 0, 21, 20), box(20.5, 0, 30, 20)))
    cleaned = overlace.result("clean", "--gap-width", "2m", given)
    assert cleaned.areas("n") == {0: 210, 1: 205, 2: 185}
    assert "3 features: they gained an area of 20 m2 from gaps, and gave up 10 m2 in overlaps" in cleaned.log


def test_a_covered_feature_keeps_its_row_and_is_named(overlace, make_layer, tmp_path):
    given = make_layer("a.gpkg", named(box(0, 0, 9, 9), box(2, 2, 6, 6)))
    cleaned = overlace.result("clean", "--gap-width", 1, given, "--report", "report.json", "-q")
    assert [row["n"] for row in cleaned] == [0, 1] and cleaned[1].shape is None
    assert "others cover all of 1 feature" in cleaned.log and "id 2" in cleaned.log
    assert json.loads((tmp_path / "report.json").read_text())["inputs"][0]["merged_away"] == [2]
    kept = overlace.result("clean", "--gap-width", 1, "--overlap-rule", "smallest", given)
    assert kept.areas("n") == {0: 65, 1: 16}


def test_an_invalid_polygon_may_become_several(overlace, make_layer):
    given = make_layer("a.gpkg", ["POLYGON ((0 0, 8 8, 8 0, 0 8, 0 0))"], geometry_type=ogr.wkbPolygon)
    cleaned = overlace.result("clean", "--gap-width", 0, given, "-preserve_fid")
    assert cleaned.geometry_type == ogr.wkbMultiPolygon and "1 invalid and repaired: id 1" in cleaned.log
    assert same_points(cleaned[0].shape, "MULTIPOLYGON (((0 0, 4 4, 0 8, 0 0)), ((8 0, 8 8, 4 4, 8 0)))")


def test_metres_are_the_same_in_all_directions_on_a_map_in_degrees(overlace, make_layer):
    def lakes(width):
        holes = [(100, 100, 100 + width, 300), (200, 400, 400, 400 + width)]
        rings = [box(*far_north(*it[:2]), *far_north(*it[2:]))[9:-1] for it in [(0, 0, 500, 500), *holes]]
        return make_layer(f"lakes{width}.gpkg", [f"POLYGON ({', '.join(rings)})"], crs=4326)

    for width, rings in (9, 1), (11, 3):
        cleaned = overlace.result("clean", "--gap-width", "10m", lakes(width))
        assert cleaned[0].shape.GetGeometryRef(0).GetGeometryCount() == rings
    assert "needs a unit" in overlace.error("clean", "--gap-width", 10, lakes(1), "out.gpkg")


def test_heights_stay(overlace, make_layer):
    strips = [shape(box(left, 0, left + 10, 20)) for left in (0, 11)]
    for height, strip in enumerate(strips):
        for i in range(5):
            ring = strip.GetGeometryRef(0)
            ring.SetPoint(i, ring.GetX(i), ring.GetY(i), height + 5)
        strip.Set3D(True)
    cleaned = overlace.result("clean", "--gap-width", 2, make_layer("a.gpkg", strips))
    rings = [row.shape.GetGeometryRef(0).GetGeometryRef(0) for row in cleaned]
    assert [{z for _, _, z in ring.GetPoints()} for ring in rings] == [{5}, {6}]


def test_wrong_requests_are_refused(overlace, make_layer):
    lines = make_layer("lines.gpkg", ["LINESTRING (0 0, 1 1)"])
    assert "--gap-width" in overlace.error("clean", lines, "out.gpkg")
    assert "needs polygons" in overlace.error("clean", "--gap-width", 1, lines, "out.gpkg")


@pytest.mark.parametrize("how, width, crs", [
    ("thinned", "6m", 32631), ("rounded", "6m", 32631), ("drawn anew", "1m", 32631), ("shifted", "3m", 4326)])
def test_the_rows_do_not_depend_on_memory(overlace, make_layer, tmp_path, how, width, crs):
    rows = spoiled_rows(how, 11, **({"place": far_north} if crs == 4326 else {}))
    given = make_layer("a.gpkg", [*rows, rows[0], (None, {"n": -1})], crs=crs)
    for words in ["clean", "--gap-width", width], ["check", "--gap-width", width], ["check"]:
        whole = overlace.result(*words, given)
        divided = overlace.result(*words, given, "--memory", "200kB", "--report", "report.json")
        assert json.loads((tmp_path / "report.json").read_text())["parts"] > 3
        assert exact_rows(divided.path) == exact_rows(whole.path)
        assert [it for it in divided.log.splitlines() if "faults:" in it] == [
            it for it in whole.log.splitlines() if "faults:" in it]
