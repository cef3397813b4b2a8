"""The tool check."""
import json

from osgeo import ogr

from support.maps import box, read_layer, same_points

FAULTY = [
    box(0, 0, 10, 10), box(9, 0, 20, 10),
    box(30, 0, 40, 10), box(30, 0, 40, 10),
    box(50, 0, 60, 10), box(60, 0, 70, 5),
    "POLYGON ((80 0, 90 0, 90 10, 80 10, 80 0), (81 1, 82 1, 82 9, 81 9, 81 1),"
    "(84 1, 89 1, 89 9, 84 9, 84 1))",
    "POLYGON ((100 0, 110 10, 110 0, 100 10, 100 0))",
]


def problems(rows):
    return [(row["problem"], row["ids"]) for row in rows]


def test_each_fault_is_a_row_with_its_shape(overlace, make_layer, tmp_path):
    rows = overlace.result("check", "--gap-width", 2, make_layer("a.gpkg", FAULTY), "--report", "report.json")
    assert problems(rows) == [
        ("overlap", "1,2"), ("duplicate", "3,4"), ("unmatched", "5,6"), ("gap", "7"), ("invalid", "8")]
    shapes = box(9, 0, 10, 10), FAULTY[2], "LINESTRING (60 0, 60 5)", box(81, 1, 82, 9)
    for row, expected in zip(rows, shapes):
        assert same_points(row.shape, expected)
    assert "faults: 1 invalid, 1 duplicate, 1 overlap, 1 gap, 1 unmatched, 0 dangle" in rows.log
    assert json.loads((tmp_path / "report.json").read_text())["faults"] == {
        "invalid": 1, "duplicate": 1, "overlap": 1, "gap": 1, "unmatched": 1, "dangle": 0}


def test_without_a_width_every_void_is_a_gap(overlace, make_layer, tmp_path):
    given = make_layer("a.gpkg", FAULTY[6:7])
    overlace("check", given, "faults.shp")
    assert [row.shape.GetArea() for row in read_layer(tmp_path / "faults.shp")] == [8, 40]
    assert overlace.result("check", "--gap-width", 0, given) == []


def test_loose_ends_of_lines_dangle(overlace, make_layer):
    lines = make_layer("a.gpkg", ["LINESTRING (0 0, 4 0, 4 4, 0 0)", "LINESTRING (2 0, 2 -3)"])
    rows = overlace.result("check", lines)
    assert problems(rows) == [("dangle", "2")] and rows.geometry_type == ogr.wkbMultiPoint
    assert same_points(rows[0].shape, "POINT (2 -3)")


def test_fail_gives_status_3_and_still_writes_the_faults(overlace, make_layer, tmp_path):
    overlace("check", "--fail", make_layer("a.gpkg", FAULTY[:2]), "faults.gpkg", status=3)
    assert problems(read_layer(tmp_path / "faults.gpkg")) == [("overlap", "1,2")]
    assert overlace.result("check", "--fail", make_layer("b.gpkg", FAULTY[:1])) == []
    assert overlace.result("check", "--fail", make_layer("empty.gpkg", [])) == []
