"""Values and names survive, in every format."""
import json
import re

import pytest
from osgeo import ogr
from support.maps import AWKWARD, box, read_layer

SQUARE = box(0, 0, 1, 1)


def left_to_right(rows):
    return [dict(row) for row in sorted(rows, key=lambda row: row.shape.GetEnvelope())]


def definitions(path):
    dataset = ogr.Open(str(path))
    return [(it.GetName(), it.GetType(), it.GetSubType(), it.GetWidth()) for it in dataset.GetLayer().schema]


@pytest.mark.parametrize("direct", ["YES", "NO"])
def test_every_type_in_a_geopackage(overlace, every_type, direct):
    rows = overlace.result("union", every_type, "--config", "OVERLACE_DIRECT_SQLITE", direct)
    assert definitions(rows.path) == definitions(every_type)
    values, empty, nulls = left_to_right(rows)
    assert [values, empty, nulls] == left_to_right(read_layer(every_type))
    assert values["moment"] == "2024/02/29 23:59:58.125-0330" and values["blob"] == "00FF10"
    assert empty["text"] == "" and set(nulls.values()) == {None}


@pytest.mark.parametrize("name", ["out.geojson", "out.fgb", "out.csv", "out.shp", "out.sqlite"])
def test_values_in_other_formats(overlace, every_type, tmp_path, name):
    overlace("union", every_type, name)
    row = left_to_right(read_layer(tmp_path / name))[0]
    assert row["text"] == AWKWARD and row["blob"] == "00FF10"
    assert row["moment"][11:] in ("23:59:58.125-0330", "23:59:58.125-03:30")
    if name != "out.shp":
        assert (int(row["big"]), float(row["real"])) == (2**63 - 1, 0.1 + 0.2)


def test_lists_and_times(overlace, tmp_path):
    values = {
        "ints": [1, 2],
        "bigs": [2**40],
        "reals": [0.5, 1.0],
        "texts": ['a"b', ""],
        "clock": "12:30:05",
    }
    geometry = json.loads(ogr.CreateGeometryFromWkt(SQUARE).ExportToJson())
    (tmp_path / "a.geojson").write_text(
        json.dumps({"type": "Feature", "properties": values, "geometry": geometry})
    )
    overlace("union", "a.geojson", "out.sqlite")
    assert dict(read_layer(tmp_path / "out.sqlite")[0]) == values
    rows = overlace.result("union", "a.geojson")
    assert {name: text if name == "clock" else json.loads(text) for name, text in rows[0].items()} == values
    assert "ints is written as text" in rows.log


@pytest.mark.parametrize(
    "name, renamed",
    [
        ("out.gpkg", {"fid": "fid_2", "GEOM": "GEOM_2"}),
        ("out.sqlite", {"ogc_fid": "ogc_fid_2"}),
        ("out.fgb", {}),
    ],
)
def test_awkward_names(overlace, make_layer, tmp_path, name, renamed):
    values = {
        "fid": 7,
        "GEOM": "g",
        "ogc_fid": 7,
        'say "hi"': 1,
        "it's": 2,
        "select": 3,
        "a b;--": 4,
        "rowid": 7,
    }
    source = make_layer("a.fgb", [(SQUARE, values), (box(2, 0, 3, 1), values)])
    log = overlace("union", source, name, "-nln", "my \"own\" 'layer'").stderr
    rows = read_layer(tmp_path / name)
    assert [dict(row) for row in rows] == 2 * [
        {renamed.get(key, key): value for key, value in values.items()}
    ]
    assert all(f"{old} to {new}" in log for old, new in renamed.items())
    assert overlace.result("union", name, "-spat", 0, 0, 1, 1)[0]['say "hi"'] == 1


def test_names_that_differ_only_in_case(overlace, tmp_path):
    (tmp_path / "a.csv").write_text("wkt,Name,NAME,name,name_2\nPOINT (0 0),a,b,c,d\n")
    assert dict(overlace.result("union", "a.csv")[0]) == {
        "Name": "a",
        "NAME_3": "b",
        "name_4": "c",
        "name_2": "d",
    }


def test_ten_bytes_give_unique_names(overlace, make_layer, tmp_path):
    values = {"population_2020": 1, "population_2021": 2, "population": 3, "площадь_га": 4, "città": "Forlì"}
    log = overlace("union", make_layer("a.gpkg", [(SQUARE, values)]), "out.shp").stderr
    assert dict(read_layer(tmp_path / "out.shp")[0]) == {
        "populati_2": 1,
        "populati_3": 2,
        "population": 3,
        "площа": 4,
        "città": "Forlì",
    }
    assert "population_2020 to populati_2" in log and "площадь_га to площа" in log
    assert (tmp_path / "out.cpg").read_text() == "UTF-8"


def test_values_too_large_for_a_shapefile(overlace, make_layer, tmp_path):
    numbers = [0.5, 1.25e40, -3.75e-30]
    rows = [
        (box(2 * i, 0, 2 * i + 1, 1), {"text": "é" * 200, "real": real}) for i, real in enumerate(numbers)
    ]
    log = overlace("union", make_layer("a.gpkg", rows), "out.shp", "-q").stderr
    assert left_to_right(read_layer(tmp_path / "out.shp")) == [
        {"text": "é" * 127, "real": it} for it in numbers
    ]
    assert "text is cut to the 254 bytes" in log and len(log.splitlines()) == 1
    huge = make_layer("b.gpkg", [(SQUARE, {"real": 1e300})])
    assert "too large" in overlace.error("union", huge, "huge.shp", status=1)


def test_a_formula_in_a_csv_file_is_kept_and_warned_of(overlace, make_layer, tmp_path):
    log = overlace("union", make_layer("a.gpkg", [(SQUARE, {"note": "=1+1"})]), "out.csv").stderr
    assert read_layer(tmp_path / "out.csv")[0]["note"] == "=1+1" and "formula" in log


@pytest.mark.parametrize("name", ["out.geojson", "out.geojsonl", "out.csv", "out.gml", "out.kml"])
def test_text_formats_keep_every_digit(overlace, make_layer, tmp_path, name):
    corners = [(0.30000000000000004, 10.1), (12.34, 10.1), (0.7999999999999999, 10.100000000030002)]
    wkt = "POLYGON ((%s))" % ", ".join(f"{x!r} {y!r}" for x, y in corners + corners[:1])
    overlace("union", make_layer("a.gpkg", [wkt], crs=4326), name)
    text = (tmp_path / name).read_text()
    assert set(map(float, re.findall(r"\d+\.\d+", text))) >= {value for corner in corners for value in corner}
    assert "12.3399" not in text and read_layer(tmp_path / name)[0].shape.IsValid()


def write_properties(path, values):
    feature = {"type": "Feature", "properties": values, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    path.write_text(2 * (json.dumps(feature) + "\n") if path.suffix == ".geojsonl" else json.dumps(feature))
    return path


@pytest.mark.parametrize(
    "name, key, text",
    [
        ("a.geojson", "parcel", "12/3/4"),
        ("a.geojson", "échelle", "1:25"),
        ("a.geojson", "seen", "2020-01-01T00:00:00.123456Z"),
        ("a.geojsonl", "parcel", "10-11-12"),
    ],
)
def test_json_text_that_resembles_a_date_stays_text(overlace, tmp_path, name, key, text):
    assert overlace.result("union", write_properties(tmp_path / name, {key: text}))[0][key] == text


def test_json_dates_stay_dates(overlace, tmp_path):
    values = {"day": "2020-01-02", "seen": "2020-01-02T03:04:05.678+05:30", "note": "at 12:30"}
    path = write_properties(tmp_path / "a.geojson", values)
    rows = overlace.result("union", path)
    assert list(rows.fields.values()) == [ogr.OFTDate, ogr.OFTDateTime, ogr.OFTString]
    assert ",".join(values.values()) in overlace("union", path, "-f", "CSV", "/vsistdout/").stdout
    assert "seen loses its time zone" in overlace("union", path, "out.tab").stderr


def test_a_row_too_wide_for_a_shapefile(overlace, make_layer):
    path = make_layer("a.gpkg", [(SQUARE, {f"f{i}": "x" * 254 for i in range(260)})])
    assert "a Shapefile holds 65535" in overlace.error("union", path, "out.shp", status=1)


def test_text_too_long_for_mapinfo(overlace, make_layer, tmp_path):
    log = overlace("union", make_layer("a.gpkg", [(SQUARE, {"text": "東" * 100})]), "out.tab").stderr
    assert read_layer(tmp_path / "out.tab")[0]["text"] == "東" * 84 and "text is cut" in log
