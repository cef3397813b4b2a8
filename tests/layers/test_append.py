"""Adding rows to a layer that exists."""
import json
import subprocess

import pytest
from osgeo import ogr
from support.maps import box, read_layer


@pytest.fixture
def plot(make_layer):
    values = {"population_total": 7, "population_young": 3, "geom": "round"}
    return make_layer("a.fgb", [(box(5e5, 5e6, 5e5 + 9, 5e6 + 9), values)])


@pytest.mark.parametrize("name", ["o.shp", "o.gpkg", "o.tab"])
def test_values_go_to_fields_that_were_renamed(overlace, plot, tmp_path, name):
    overlace("union", plot, name)
    overlace("union", plot, name, "-append")
    assert [list(row.values()) for row in read_layer(tmp_path / name)] == 2 * [[7, 3, "round"]]


def test_values_without_a_field_are_warned_of(overlace, plot):
    overlace("union", plot, "-input_fields", "geom", "o.gpkg")
    assert "no field population_total" in overlace("union", plot, "o.gpkg", "-append").stderr


@pytest.mark.parametrize("name", ["o.shp", "o.gpkg"])
def test_another_crs_is_refused(overlace, plot, tmp_path, name):
    crs = "+proj=laea +lat_0=45 +lon_0=3 +ellps=GRS80"
    overlace("union", plot, "-t_srs", crs, name)
    assert "-t_srs" in overlace.error("union", plot, name, "-append", status=1)
    overlace("union", plot, "-t_srs", crs, name, "-append")
    first, second = read_layer(tmp_path / name)
    assert first.shape.Equals(second.shape)


def test_mapinfo_only_approximates_a_crs(overlace, plot, tmp_path):
    for flags in ([], ["-append"]):
        overlace("union", plot, "-t_srs", "EPSG:3035", "o.tab", *flags)
    assert len(read_layer(tmp_path / "o.tab")) == 2


def test_a_format_that_cannot_grow(overlace, plot):
    overlace("union", plot, "o.gml")
    assert "cannot append" in overlace.error("union", plot, "o.gml", "-append", status=1)


@pytest.mark.parametrize("name", ["o.geojson", "o.geojsonl", "o.geojsons", "o.csv", "o.sqlite", "o.fgb"])
def test_every_digit_is_kept(overlace, make_layer, tmp_path, name):
    x = 1.2345678901234568e-05
    source = make_layer("a.gpkg", [(f"POINT ({x} 1)", {"v": 0.1 + 0.2})], crs=4326)
    for _ in range(3):
        overlace("union", source, name, "-append")
    rows = read_layer(tmp_path / name)
    assert [(float(row["v"]), row.shape.GetX()) for row in rows] == 3 * [(0.1 + 0.2, x)]
    assert b"coordinate_resolution" not in (tmp_path / name).read_bytes()


def test_earlier_geojson_stays_as_it_is(overlace, make_layer, tmp_path):
    point = {"type": "Point", "coordinates": [1e-20, 2]}
    feature = {"type": "Feature", "id": "a", "properties": {"N": 1, "t": '"]}\\'}, "geometry": point, "z": []}
    kept = {"type": "FeatureCollection", "about": {"features": []}, "features": [feature], "é": None}
    outdated = {"xy_coordinate_resolution": 10, **kept, "bbox": [0, 2, 0, 2]}
    (tmp_path / "o.geojson").write_text(json.dumps(outdated, indent=1))
    overlace("union", make_layer("a.gpkg", [("POINT (3 4)", {"n": 2.5})], crs=4326), "o.geojson", "-append")
    joined = json.loads((tmp_path / "o.geojson").read_text())
    assert joined["features"].pop()["properties"] == {"N": 2.5} and joined == kept


def test_an_empty_geojson_file_takes_all_fields(overlace, plot, tmp_path):
    for where in ["1 = 0", "1 = 1", "1 = 0"]:
        overlace("union", plot, "-input_where", where, "o.geojson", "-append")
    assert [list(row.values()) for row in read_layer(tmp_path / "o.geojson")] == [[7, 3, "round"]]
    assert "-t_srs" in overlace.error("union", plot, "-t_srs", "EPSG:4326", "o.geojson", "-append", status=1)


def test_a_csv_file_keeps_its_layout(overlace, make_layer, tmp_path):
    (tmp_path / "o.csv").write_bytes(b"n;WKT;other\r\n1;POINT (1 2);x")
    overlace("union", make_layer("a.gpkg", [("POINT (0.1 4)", {"n": 2})]), "o.csv", "-append")
    assert (tmp_path / "o.csv").read_bytes() == b"n;WKT;other\r\n1;POINT (1 2);x\r\n2;POINT (0.1 4);\r\n"


@pytest.mark.parametrize("first, second", [(4326, 4979), (4979, 4326), (28992, 7415)])
def test_heights_make_no_other_crs(overlace, make_layer, first, second):
    path = make_layer("o.gpkg", ["POINT Z (4 52 1)"], crs=first, geometry_type=ogr.wkbPoint25D)
    overlace("union", make_layer("a.gpkg", ["POINT Z (5 53 2)"], crs=second), path, "-append")
    assert [row.shape.GetPoint() for row in read_layer(path)] == [(4, 52, 1), (5, 53, 2)]


@pytest.mark.parametrize("name", ["o.geojson", "o.csv"])
def test_of_jobs_that_append_at_once_each_that_succeeds_has_its_rows(overlace, make_layer, name):
    # The earlier rows are large, so that the jobs overlap while they copy them.
    large = make_layer("large.gpkg", [(f"POINT ({n} 0)", {"text": "x" * 50_000}) for n in range(500)])
    small = make_layer("small.gpkg", [("POINT (0 1)", {"text": "new"})])
    overlace("union", large, name)
    command = [overlace.path, "union", small, name, "-append"]
    jobs = [subprocess.Popen(command, cwd=overlace.folder) for _ in range(6)]
    statuses = [job.wait() for job in jobs]
    assert set(statuses) <= {0, 1}
    assert len(read_layer(overlace.folder / name)) == 500 + statuses.count(0) > 500
