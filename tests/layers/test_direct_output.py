"""The common formats are written without GDAL, and hold what GDAL's files hold."""
import json
import random

import pytest
from osgeo import gdal, ogr
from support.direct import COPY, TELLING, THROUGH_GDAL, contents
from support.maps import box, read_layer

EXTENSIONS = ["geojson", "geojsonl", "geojsons", "csv", "shp", "fgb"]
SHAPES = {
    ogr.wkbPoint: ["POINT (0.1 -1e-7)", "POINT (3 4)"],
    ogr.wkbPoint25D: ["POINT Z (1 2 -3.5)", "POINT Z (3 4 7)"],
    ogr.wkbMultiPoint25D: ["MULTIPOINT Z (1 2 3, 4 5 6)", "MULTIPOINT Z (7 8 9)"],
    ogr.wkbLineString: ["LINESTRING (0 0, 1 1, 2 0.30000000000000004)"],
    ogr.wkbMultiLineString25D: ["MULTILINESTRING Z ((0 0 1, 1 1 2), (2 2 3, 3 3 4, 4 2 5))"],
    ogr.wkbPolygon: ["POLYGON ((0 0, 0 9, 9 9, 9 0, 0 0), (1 1, 2 1, 2 2, 1 1))", box(10, 0, 11, 1)],
    ogr.wkbMultiPolygon25D: [
        "MULTIPOLYGON Z (((0 0 1, 9 0 2, 9 9 3, 0 0 1), (5 1 0, 8 4 0, 8 1 0, 5 1 0)),"
        " ((20 0 4, 21 0 4, 21 1 4, 20 0 4)))"
    ],
}


@pytest.fixture
def same_as_gdal(overlace, tmp_path):
    """Runs a job both ways, and returns the two outputs."""

    def compare(extension, *words):
        ours, gdals = paths = [tmp_path / folder / f"o.{extension}" for folder in ("ours", "gdals")]
        for path in paths:
            path.parent.mkdir(exist_ok=True)
        assert "writes directly" in overlace(*words, ours, "-overwrite", *TELLING).stderr
        assert "writes directly" not in overlace(*words, gdals, "-overwrite", *TELLING, *THROUGH_GDAL).stderr
        assert sorted(path.name for path in ours.parent.iterdir()) == sorted(
            path.name for path in gdals.parent.iterdir()
        )
        assert contents(ours) == contents(gdals)
        return ours, gdals

    return compare


@pytest.mark.parametrize("extension", ["geojson", "geojsonl", "shp", "fgb"])
def test_every_type_of_shape(same_as_gdal, make_layer, extension):
    for kind, shapes in SHAPES.items():
        source = make_layer(
            f"a{abs(kind)}.gpkg", [(wkt, {"n": 1}) for wkt in shapes], crs=4326, geometry_type=kind
        )
        ours, gdals = same_as_gdal(extension, *COPY, source)
        assert len(read_layer(ours)) == len(shapes)
        for part in ["shp", "shx"] * (extension == "shp"):
            assert ours.with_suffix(f".{part}").read_bytes() == gdals.with_suffix(f".{part}").read_bytes()


@pytest.mark.parametrize("extension", ["geojson", "geojsonl", "csv"])
def test_several_kinds_in_one_layer(same_as_gdal, make_layer, extension):
    shapes = ["POINT (1 1)", box(2, 2, 3, 3), f"GEOMETRYCOLLECTION (POINT (5 5), {box(6, 6, 7, 7)})"]
    same_as_gdal(extension, *COPY, make_layer("a.gpkg", [(wkt, {"n": 1}) for wkt in shapes], crs=4326))


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_every_type_of_value(same_as_gdal, every_type, tmp_path, extension):
    gdal.VectorTranslate(str(tmp_path / "a.gpkg"), str(every_type), options="-a_srs EPSG:4326 -nlt POLYGON")
    same_as_gdal(extension, "union", "a.gpkg")


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_lists_and_times(same_as_gdal, tmp_path, extension):
    values = {"ints": [1, 2], "reals": [0.5, 1.0], "texts": ['a"b', ""], "flags": [True], "clock": "12:30:05"}
    point = {"type": "Feature", "properties": values, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    (tmp_path / "a.geojson").write_text(json.dumps(point))
    same_as_gdal(extension, "union", "a.geojson")


@pytest.mark.parametrize("extension", ["geojson", "csv", "shp", "fgb"])
def test_no_rows(same_as_gdal, squares, extension):
    ours, _ = same_as_gdal(extension, "union", squares[0], "-input_where", "id = 0", "-nlt", "MULTIPOLYGON")
    assert read_layer(ours) == []


@pytest.mark.parametrize(
    "options", [["SEPARATOR=SEMICOLON", "LINEFORMAT=CRLF"], ["SEPARATOR=TAB", "WRITE_BOM=YES"]]
)
def test_a_csv_file_has_the_same_bytes(same_as_gdal, every_type, options):
    ours, gdals = same_as_gdal(
        "csv", "union", every_type, *(word for option in options for word in ("-lco", option))
    )
    assert ours.read_bytes() == gdals.read_bytes()


def test_a_shapefile_widens_for_late_rows(same_as_gdal, make_layer):
    reals = [1.5, -1e15, 0.1 + 0.2, None, 123456.789, 1.25e-20]
    rows = [
        (f"POINT ({n} 0)", {"real": reals[n // 100], "text": "é" * (n // 4), "n": -(9 ** (n // 30))})
        for n in range(600)
    ]
    ours, _ = same_as_gdal("shp", *COPY, make_layer("a.gpkg", rows, geometry_type=ogr.wkbPoint))
    assert sorted({row["real"] for row in read_layer(ours)} - {None}) == [
        -1e15,
        1.25e-20,
        0.3,
        1.5,
        123456.789,
    ]


@pytest.mark.parametrize("count", [1, 16, 17, 700])
def test_the_index_of_a_flatgeobuf_file_finds_each_feature(same_as_gdal, make_layer, count):
    draw = random.Random(count)
    corners = [(draw.randrange(1000), draw.randrange(1000)) for _ in range(count)]
    rows = [(box(x, y, x + 30, y + 30), {"n": n}) for n, (x, y) in enumerate(corners)]
    ours, gdals = same_as_gdal("fgb", *COPY, make_layer("a.gpkg", rows, geometry_type=ogr.wkbPolygon))
    dataset, other = ogr.Open(str(ours)), ogr.Open(str(gdals))
    layer = dataset[0]
    assert layer.TestCapability(ogr.OLCFastSpatialFilter) and layer.GetExtent() == other[0].GetExtent()
    assert layer.GetFeatureCount() == count and layer.GetFeature(count - 1)
    for left, low in corners[:40]:
        layer.SetSpatialFilterRect(left, low, left + 1, low + 1)
        near = [n for n, (x, y) in enumerate(corners) if -30 <= x - left <= 1 and -30 <= y - low <= 1]
        assert sorted(feature["n"] for feature in layer) == near


def test_text_that_resembles_json_stays_text(overlace, make_layer, tmp_path):
    overlace("union", make_layer("a.gpkg", [("POINT (1 1)", {"note": "[1] and [2]"})]), "o.geojson")
    assert json.loads((tmp_path / "o.geojson").read_text())["features"][0]["properties"] == {
        "note": "[1] and [2]"
    }


def test_json_has_no_infinity(overlace, make_layer, tmp_path):
    log = overlace("union", make_layer("a.gpkg", [("POINT (1 1)", {"v": float("inf")})]), "o.geojson").stderr
    assert '"v": null' in (tmp_path / "o.geojson").read_text() and "value of v" in log
