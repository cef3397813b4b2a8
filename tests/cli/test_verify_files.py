"""--verify reads the inputs again and the output back, and raises no false alarm in doing so."""
import json
import zipfile

import pytest
from osgeo import ogr
from support.maps import box


@pytest.fixture
def verified(overlace, tmp_path):
    """Runs a job that must have no difference, and gives what was left undecided."""

    def run(tool, *words, **options):
        overlace(tool, "--verify", "--report", "report.json", *words, **options)
        found = json.loads((tmp_path / "report.json").read_text())["verification"]
        assert found["rows_checked"] > 0 and found["differences"] == []
        return [it["what"] for it in found["undecided"]]

    return run


@pytest.fixture
def thirds(make_layer):
    """Rows with several parts, and coordinates that every format has to round."""
    tiles = [(box(500000 + i / 0.3, 0, 500000 + (i + 1) / 0.3, 10 / 3), {"n": i}) for i in range(3)]
    return (
        make_layer("tiles.gpkg", tiles, geometry_type=ogr.wkbPolygon),
        make_layer("band.shp", [box(499999, 1, 500011, 2)], geometry_type=ogr.wkbPolygon),
    )


@pytest.mark.parametrize(
    "words",
    [
        *(f"out.{it}" for it in "gpkg shp fgb geojson geojsonl csv gml kml sqlite gdb tab shp.zip".split()),
        "-lco COORDINATE_PRECISION=1 out.geojson",
        "-lco SIGNIFICANT_FIGURES=7 out.geojson",
        "-lco RFC7946=YES out.geojson",
        "-explodecollections out.gpkg",
        "-nlt NONE out.gpkg",
        "-nlt NONE out.shp",
        "-nln other tiles.gpkg -input_lyr tiles",
        "-overwrite tiles.gpkg",
        "-input_where n<>1 out.gpkg",
        "-spat 500001 0 500002 5 out.gpkg",
        "-a_srs EPSG:32632 out.gpkg",
        "-t_srs EPSG:4326 out.gpkg",
        "-t_srs EPSG:3857 -spat 500001 0 500002 5 out.gpkg",
    ],
)
def test_options_and_formats(verified, thirds, words):
    assert verified("union", *thirds, *words.split()) == []


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp", "out.geojson", "out.csv"])
def test_appending(verified, thirds, output):
    for _ in range(2):
        assert verified("union", "-append", *thirds, output) == []


def test_pipes_are_undecided(verified, thirds, make_layer):
    text = make_layer("piped.geojson", [box(500001, 1, 500002, 9)]).read_text()
    assert verified("union", "-f", "GeoJSON", thirds[0], "/vsistdin/", "/vsistdout/", input=text) == [
        "not read again: a pipe passes only once",
        "not read back: a pipe passes only once",
    ]


def test_a_layer_that_is_read_only_near_the_mask(verified, make_layer, tmp_path):
    make_layer("grid.gpkg", [box(x, y, x + 1, y + 1) for x in range(20) for y in range(20)])
    make_layer("mask.gpkg", [box(0.5, 0.5, 2, 2), box(17.5, 17.5, 19, 19)])
    assert verified("clip", "grid.gpkg", "mask.gpkg", "out.gpkg") == []
    assert json.loads((tmp_path / "report.json").read_text())["inputs"][0]["features"] < 400


def test_inputs_of_other_kinds(verified, make_layer, tmp_path):
    make_layer("odd.gpkg", [
        "CURVEPOLYGON (CIRCULARSTRING (0 0, 8 0, 0 0))",
        "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))",
        "POLYGON ((1 1, 2 1, 2 2, 1 1), (0 0, 9 0, 9 9, 0 9, 0 0))",
        None,
    ])
    make_layer("zone.shp", [box(1, 1, 3, 3)], geometry_type=ogr.wkbPolygon)
    with zipfile.ZipFile(tmp_path / "zone.zip", "w") as archive:
        for path in [tmp_path / f"zone.{it}" for it in ("shp", "shx", "dbf", "prj")]:
            archive.write(path, path.name)
    (tmp_path / "wells.csv").write_text("x,y,name\n1.5,2.25,a\n7,0.1,b\n")
    inputs = ["odd.gpkg|layername=odd|subset=fid > 0", "zone.zip", "wells.csv"]
    assert verified("union", *inputs, "out.gpkg") == []


@pytest.mark.parametrize(
    "tool", "intersection union identity difference symdifference clip update crossings".split()
)
def test_layers_in_two_crss(verified, make_layer, tool):
    plots = [box(500000, 5540000, 500900, 5540900), "LINESTRING (499900 5540100, 501000 5540300)"]
    make_layer("plots.gpkg", [*plots, "POINT (500400 5540400)"])
    make_layer("zones.gpkg", [box(3.002, 50.01, 3.007, 50.018), box(3.007, 50.01, 3.01, 50.018)], crs=4326)
    assert verified(tool, "plots.gpkg", "zones.gpkg", "one.gpkg") == []
    assert verified(tool, "zones.gpkg", "plots.gpkg", "other.gpkg") == []
