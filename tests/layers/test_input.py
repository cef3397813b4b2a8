"""GeoPackages and other formats, curves, and the options that choose what is read."""
import gzip
import json
import math
import os
import sqlite3

import pytest
from osgeo import gdal, ogr
from support.maps import box, parts

SQUARES = [(box(0, 0, 2, 2), {"name": "één", "n": 1}), (box(3, 0, 4, 1), {"name": "two", "n": 2})]
THROUGH_OGR = ["--config", "OVERLACE_DIRECT_SQLITE", "NO"]


def test_several_layers_are_listed(overlace, make_layer):
    make_layer("a.gpkg", SQUARES, layer="plots")
    make_layer("a.gpkg", SQUARES[:1], layer="zones")
    message = overlace.error("union", "a.gpkg", "out.gpkg")
    assert "plots, zones" in message and "-input_lyr" in message
    assert "plots, zones" in overlace.error("union", "a.gpkg|layername=roads", "out.gpkg")
    assert len(overlace.result("union", "a.gpkg|layername=zones")) == 1
    assert len(overlace.result("union", "a.gpkg|layerid=0|subset=n > 1")) == 1


def test_the_only_layer_with_geometry_is_taken(overlace, make_layer):
    make_layer("a.gpkg", [], layer="styles", geometry_type=ogr.wkbNone)
    assert "no layer with geometry" in overlace.error("union", "a.gpkg", "out.gpkg", status=1)
    make_layer("a.gpkg", SQUARES, layer="plots")
    assert len(overlace.result("union", "a.gpkg")) == 2


def test_no_rows(overlace, make_layer):
    empty = make_layer("a.gpkg", [], fields={"kind": ogr.OFTString}, geometry_type=ogr.wkbPolygon)
    rows = overlace.result("intersection", empty, make_layer("b.gpkg", SQUARES))
    assert rows == [] and list(rows.fields) == ["kind", "name", "n"]


def test_a_generic_column_keeps_every_kind(overlace, make_layer):
    shapes = ["POINT (9 9)", "LINESTRING (5 5, 6 6)", f"GEOMETRYCOLLECTION ({box(0, 0, 1, 1)}, POINT EMPTY)"]
    rows = overlace.result("union", make_layer("a.gpkg", shapes))
    assert sorted(part.GetDimension() for row in rows for part in parts(row.shape)) == [0, 1, 2]


def test_an_arc_shared_by_neighbours_fits(overlace, make_layer):
    """They run opposite ways along it, and name different middle points."""

    def at(x, y):
        return f"{500000.3 + x} {5600000.7 + y}"

    inner = f"CIRCULARSTRING ({at(50, 0)}, {at(30, 40)}, {at(0, 50)}), ({at(0, 50)}, {at(0, 0)}, {at(50, 0)})"
    outer = (
        f"CIRCULARSTRING ({at(0, 50)}, {at(48, 14)}, {at(50, 0)}), ({at(50, 0)}, {at(50, 50)}, {at(0, 50)})"
    )
    path = make_layer(
        "a.gpkg",
        [(f"CURVEPOLYGON (COMPOUNDCURVE ({ring}))", {"id": i}) for i, ring in enumerate([inner, outer])],
    )
    rows = overlace.result("union", path, "--gaps")
    assert rows.areas("id") == pytest.approx({0: 625 * math.pi, 1: 2500 - 625 * math.pi}, abs=0.2)
    assert "within a tolerance of 0.0019" in rows.log


def test_the_curve_tolerance_holds(overlace, make_layer):
    path = make_layer("a.gpkg", ["CURVEPOLYGON (CIRCULARSTRING (100 0, -100 0, 100 0))"])
    (row,) = overlace.result("union", path, "--curve-tolerance", 0.25)
    points = row.shape.GetGeometryRef(0).GetGeometryRef(0).GetPoints()
    assert all(math.hypot(*point) == pytest.approx(100) for point in points)
    sags = [100 - math.hypot(a[0] + b[0], a[1] + b[1]) / 2 for a, b in zip(points, points[1:])]
    assert 0.15 < max(sags) <= 0.25


@pytest.mark.parametrize(
    "name, driver",
    [("a.geojson", "GeoJSON"), ("a.fgb", "FlatGeobuf"), ("a.gdb", "OpenFileGDB"), ("a.gml", "GML")],
)
def test_other_formats(overlace, make_layer, tmp_path, name, driver):
    source = make_layer(
        "source.gpkg",
        SQUARES,
        geometry_type=ogr.wkbPolygon,
        fields={"name": ogr.OFTString, "n": ogr.OFTInteger},
    )
    gdal.VectorTranslate(str(tmp_path / name), str(source), format=driver)
    rows = overlace.result("union", name, "-input_where", "n = 1")
    assert rows.areas("name") == pytest.approx({"één": 4})
    assert rows.crs.GetAuthorityCode(None) == "32631"


@pytest.mark.parametrize(
    "codec, flags", [("utf-8-sig", []), ("utf-16", []), ("cp1252", ["--encoding", "1252"])]
)
def test_geojson_in_other_encodings(overlace, make_layer, codec, flags):
    path = make_layer("a.geojson", SQUARES)
    path.write_text(path.read_text(encoding="utf-8"), encoding=codec)
    assert overlace.result("union", path, *flags).areas("name") == {"één": 4, "two": 1}
    if flags:
        assert "--encoding" in overlace.result("union", path).log


def test_geojson_objects_that_are_not_features(overlace, make_layer):
    path = make_layer("a.geojson", SQUARES)
    path.write_bytes(path.read_bytes().replace(b'"Feature"', b'"feature"', 1))
    assert "feature 0" in overlace.error("union", path, "out.gpkg", status=1)
    path.write_text('{"type": "Polygon", "coordinates": [[[0, 0], [2, 0], [2, 2], [0, 0]]]}')
    assert overlace.result("union", path)[0].shape.GetArea() == 2


def test_gzipped(overlace, make_layer, tmp_path):
    (tmp_path / "a.geojson.gz").write_bytes(gzip.compress(make_layer("a.geojson", SQUARES).read_bytes()))
    assert len(overlace.result("union", "a.geojson.gz")) == 2


@pytest.mark.parametrize("route", [[], THROUGH_OGR])
def test_fields_filter_and_box(overlace, make_layer, route):
    """The triangle's bounds meet the box, but it does not."""
    shapes = [
        box(0, 0, 9, 9),
        "POLYGON ((0 20, 20 20, 20 0, 0 20))",
        "LINESTRING (0 9, 9 0)",
        box(4, 4, 6, 6),
    ]
    path = make_layer("a.gpkg", [(wkt, {"n": i, "name": "x"}) for i, wkt in enumerate(shapes)])
    rows = overlace.result(
        "union",
        path,
        "--overlaps",
        "pairs",
        "-spat",
        4,
        4,
        5,
        5,
        "-input_fields",
        "N",
        "-input_where",
        "n < 3 AND name = 'x'",
        *route,
    )
    assert list(rows.fields) == ["n"] and {row["n"] for row in rows} == {0, 2}
    assert "nope" in overlace.error("union", path, "-input_where", "nope = 1", "out.gpkg", *route)


def test_a_value_of_the_wrong_type_is_warned_of(overlace, make_layer):
    path = make_layer("a.gpkg", SQUARES)
    gdal.OpenEx(str(path), gdal.OF_UPDATE).ExecuteSQL("UPDATE a SET n = 'many' WHERE fid = 2")
    rows = overlace.result("union", path)
    assert rows.by("name")["two"]["n"] is None
    assert "feature 2" in rows.log and "read as NULL" in rows.log


class TestDamage:
    """An error names the file and the feature; -skipfailures goes on and lists what it left out."""

    @pytest.fixture
    def many(self, make_layer):
        rows = [(box(2 * i, 0, 2 * i + 1, 1), {"id": i}) for i in range(400)]
        return lambda name: make_layer(name, rows, geometry_type=ogr.wkbPolygon)

    @staticmethod
    def check(overlace, path, kept, tmp_path):
        message = overlace.error("union", path, "out.gpkg", status=1)
        assert path.name in message and "feature" in message and "-skipfailures" in message
        rows = overlace.result("union", path, "-skipfailures", "--report", "report.json")
        assert len(rows) in kept and all(row.shape.GetArea() == 1 for row in rows)
        assert "skipped" in rows.log
        return message, json.loads((tmp_path / "report.json").read_text())["skipped"]

    @pytest.mark.parametrize("name, cut", [("a.shp", "a.shp"), ("a.shp", "a.dbf"), ("a.fgb", "a.fgb")])
    def test_cut_short(self, overlace, many, tmp_path, name, cut):
        path, victim = many(name), tmp_path / cut
        victim.write_bytes(victim.read_bytes()[:-1001])
        self.check(overlace, path, range(300, 400), tmp_path)

    def test_a_table_of_another_length(self, overlace, make_layer, many, tmp_path):
        path = many("a.shp")
        make_layer("b.shp", SQUARES).with_suffix(".dbf").replace(path.with_suffix(".dbf"))
        assert "400 shapes" in self.check(overlace, path, [2], tmp_path)[0]

    @pytest.mark.parametrize("name", ["a.gpkg", "a.geojson"])
    def test_half_a_file(self, overlace, many, name):
        path = many(name)
        path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
        assert name in overlace.error("union", path, "out.gpkg", status=1)

    @pytest.mark.parametrize(
        "spoil",
        [lambda blob: blob[:-9], lambda blob: b"junk", lambda blob: blob[:-8] + b"\xff" * 8],
        ids=["short", "junk", "nan"],
    )
    def test_a_broken_geometry(self, overlace, many, tmp_path, spoil):
        path = many("a.gpkg")
        with sqlite3.connect(path) as database:
            for (trigger,) in database.execute(
                "SELECT name FROM sqlite_master WHERE type = 'trigger'"
            ).fetchall():
                database.execute(f'DROP TRIGGER "{trigger}"')
            database.create_function("spoil", 1, spoil)
            database.execute("UPDATE a SET geom = spoil(geom) WHERE fid = 7")
        message, skipped = self.check(overlace, path, [399], tmp_path)
        assert "feature 7" in message and [entry["id"] for entry in skipped] == [7]

    @pytest.mark.parametrize(
        "geometry",
        [
            {"type": "Polygon", "coordinates": [[[0, 0], [1, "north"], [1, 1], [0, 0]]]},
            {"type": "Polygon", "coordinates": [[0, 0], [1, 0], [1, 1], [0, 0]]},
            {"type": "Blob", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]},
            {"type": "LineString", "coordinates": [[0, 0], [1]]},
            {"type": "Polygon", "coordinates": [[[0, 0], [4, 0], [4, 4], [0, 0]], [[2, 1], [3], [3, 2]]]},
        ],
    )
    def test_a_broken_geojson_geometry(self, overlace, many, tmp_path, geometry):
        path = many("a.geojson")
        collection = json.loads(path.read_text())
        collection["features"][7]["geometry"] = geometry
        path.write_text(json.dumps(collection))
        assert "feature 7" in self.check(overlace, path, [399], tmp_path)[0]


@pytest.mark.parametrize("name", ["a.shp", "a.fgb", "a.gpkg"])
def test_an_open_ring_is_read_through_a_spatial_index(overlace, make_layer, name):
    shapes = [box(10 * i, 0, 10 * i + 10, 10) for i in range(300)]
    shapes[1] = "POLYGON ((10 0, 10 10, 20 10, 20 0))"
    path = make_layer(name, [(wkt, {"n": n}) for n, wkt in enumerate(shapes)], geometry_type=ogr.wkbPolygon)
    if name == "a.shp":
        gdal.OpenEx(str(path), gdal.OF_UPDATE).ExecuteSQL("CREATE SPATIAL INDEX ON a")
    for mask, areas in [(box(11, 4, 12, 5), [(1, 1)]), (box(9, 4, 22, 5), [(0, 1), (1, 10), (2, 2)])]:
        rows = overlace.result("clip", path, make_layer(f"mask{len(areas)}.gpkg", [mask]))
        assert sorted((row["n"], row.shape.GetArea()) for row in rows) == areas


def test_kml_fields_are_not_lost_by_a_gdal_without_libkml(overlace, squares):
    overlace("union", squares[0], "a.kml", "-t_srs", "EPSG:4326")
    without = {"env": {**os.environ, "GDAL_SKIP": "LIBKML"}}
    assert "a.kml has fields that" in overlace("union", "a.kml", "out.gpkg", status=1, **without).stderr
    assert "wrote 2 rows" in overlace("union", "a.kml", "out.gpkg", "-input_fields", "NONE", **without).stderr
