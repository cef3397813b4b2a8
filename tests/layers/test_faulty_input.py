"""Inputs that are cut short, are no maps, or have a stray value: the job says which, and why."""
import json
import os

import pytest
from osgeo import gdal, ogr
from support.maps import box

DRIVERS = {"gdb": "OpenFileGDB", "sqlite": "SQLite", "mif": "MapInfo File", "tab": "MapInfo File",
           "gmt": "OGR_GMT", "fgb": "FlatGeobuf", "gml": "GML", "geojsons": "GeoJSONSeq", "dgn": "DGN"}


@pytest.fixture
def cells(make_layer, tmp_path):
    def write(extension, *options):
        rows = [(box(1000 + 2 * i, 1000, 1001 + 2 * i, 1001), {"name": f"c{i}"}) for i in range(30)]
        source = make_layer("source.gpkg", rows, geometry_type=ogr.wkbPolygon)
        path = tmp_path / f"a.{extension}"
        gdal.VectorTranslate(str(path), str(source), format=DRIVERS[extension],
                             layerCreationOptions=list(options), skipFailures=extension == "dgn")
        return path

    return write


@pytest.mark.parametrize(
    "extension, part, end",
    [
        ("gdb", "a.gdb/a00000009.gdbtablx", lambda data: 600),
        ("sqlite", "a.sqlite", lambda data: len(data) - 300),
        ("mif", "a.mif", lambda data: data.rindex(b"Region")),
        ("mif", "a.mif", lambda data: data.rindex(b"    Pen") - 2),
        ("mif", "a.mid", lambda data: len(data) - 3),
        ("tab", "a.dat", lambda data: len(data) - 30),
        ("gmt", "a.gmt", lambda data: len(data) - 2),
        ("gmt", "a.gmt", lambda data: data.rindex(b"\n", 0, -1) + 1),
        ("gmt", "a.gmt", lambda data: data.rindex(b"# @P")),
        ("gml", "a.gml", lambda data: data.rindex(b"<ogr:featureMember>")),
        ("geojsons", "a.geojsons", lambda data: len(data) - 9),
        ("geojsons", "a.geojsons", lambda data: data.rindex(b"\x1e") + 1),
        ("dgn", "a.dgn", lambda data: len(data) - 9),
    ],
)
def test_a_cut_file_is_an_error(overlace, cells, tmp_path, extension, part, end):
    path = cells(extension)
    whole = overlace.result("window", "-spat", -1e9, -1e9, 1e9, 1e9, path)
    assert len(whole) == 30 and "cut short" not in whole.log
    os.truncate(tmp_path / part, end((tmp_path / part).read_bytes()))
    message = overlace.error("union", path, "out.gpkg", status=1)
    assert path.name in message and "-skipfailures" in message


@pytest.mark.parametrize("index", ["YES", "NO"])
def test_a_filter_does_not_hide_a_cut_between_features(overlace, cells, index):
    path = cells("fgb", f"SPATIAL_INDEX={index}")
    data = path.read_bytes()
    last = next(at for at in range(len(data) - 50, 0, -1)
                if int.from_bytes(data[at:at + 4], "little") == len(data) - at - 4 > 100)
    os.truncate(path, last)
    words = "union", path, "-input_where", "name <> 'x'"
    assert "cut short" in overlace.error(*words, "out.gpkg", status=1)
    rows = overlace.result(*words, "-skipfailures")
    assert len(rows) == 29 and "skipped" in rows.log


def test_a_whole_file_without_its_last_line_end_is_read(overlace, cells):
    path = cells("gmt")
    path.write_bytes(path.read_bytes().rstrip())
    rows = overlace.result("union", path)
    assert len(rows) == 30 and "may be cut short" in rows.log


def test_what_is_no_map_is_named(overlace, tmp_path):
    for driver, name in ("GTiff", "dem.tif"), ("GPKG", "dem.gpkg"):
        raster = gdal.GetDriverByName(driver).Create(str(tmp_path / name), 2, 2)
        raster.SetGeoTransform([0, 1, 0, 0, 0, -1])
        del raster
    (tmp_path / "empty.gpkg").touch()
    (tmp_path / "page.geojson").write_text("<!DOCTYPE html><html>Not found</html>")
    (tmp_path / "large.fgb").write_text("version https://git-lfs.github.com/spec/v1\n")
    for name, cause in [("dem.tif", "raster"), ("dem.gpkg", "raster"), ("empty.gpkg", "is empty"),
                        ("page.geojson", "web page"), ("large.fgb", "Git LFS")]:
        assert cause in overlace.error("union", name, "out.gpkg", status=1)


def points(*values):
    features = [{"type": "Feature", "properties": fields,
                 "geometry": {"type": "Point", "coordinates": [n, n]}}
                for n, fields in enumerate(values)]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_the_value_that_makes_a_field_text_is_named(overlace, tmp_path):
    (tmp_path / "a.csv").write_text("value,x,y\n1.5,0,0\n#DIV/0!,1,1\n")
    (tmp_path / "a.geojson").write_text(points({"value": 1}, {"value": 2}, {"value": "#DIV/0!"}))
    for name, (tool, option) in ("a.csv", ("dissolve", "--sum")), ("a.geojson", ("union", "--apportion")):
        message = overlace.error(tool, name, option, "value", "out.gpkg")
        assert name in message and 'feature 2 has "#DIV/0!"' in message


def hexadecimal(wkt, order=ogr.wkbNDR):
    return ogr.CreateGeometryFromWkt(wkt).ExportToIsoWkb(order).hex()


@pytest.mark.parametrize(
    "first",
    [
        hexadecimal("CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))"),
        hexadecimal("POINT ZM (1 1 1 1)", ogr.wkbXDR),
        "\\x" + hexadecimal("POINT (1 1)"),
        hexadecimal("MULTIPOLYGON EMPTY"),
        "POINT ZM EMPTY",
        f'"POLYHEDRALSURFACE ({box(0, 0, 1, 1).removeprefix("POLYGON")})"',
    ],
)
def test_any_geometry_may_be_in_the_first_row_of_a_csv(overlace, tmp_path, first):
    (tmp_path / "a.csv").write_text(f"name,place\none,{first}\ntwo,POINT (9 9)\n")
    rows = overlace.result("union", "a.csv")
    assert "two" in rows.by("name") and ("one" in rows.by("name") or "1 empty: id 1" in rows.log)


@pytest.mark.parametrize("column, first", [("geom", "unknown"), ("place", "PIONT (1 1)"), ("place", "#REF!")])
def test_a_broken_first_row_is_no_header(overlace, tmp_path, column, first):
    (tmp_path / "a.csv").write_text(f"name,{column}\none,{first}\ntwo,POINT (9 9)\n")
    assert "line 2" in overlace.error("union", "a.csv", "out.gpkg", status=1)


def test_a_long_text_in_geojson_is_read_back(overlace, tmp_path):
    text = "x" * 10_000_001
    (tmp_path / "a.csv").write_text(f"lon,lat,text\n1,1,{text}\n2,2,short\n")
    overlace("union", "a.csv", "a.geojson")
    assert sorted(len(row["text"]) for row in overlace.result("union", "a.geojson")) == [5, len(text)]


def test_a_pipe_is_opened_once(overlace, tmp_path):
    (tmp_path / "a.geojson").write_text(points({"a": 1}))
    piped = points({"b": 2, "c": 3, "name": "x"})
    overlace("union", "a.geojson", "/dev/stdin", "a.geojson", "-method_fields", "b", "o.csv", input=piped)
    header, row = (tmp_path / "o.csv").read_text().splitlines()
    assert header == "WKT,a,b" and row.endswith(",1,2")
    refusal = overlace("dissolve", "/dev/stdin", "--sum", "name", "p.csv", input=piped, status=2).stderr
    assert "choose b or c" in refusal


def test_tiles_are_not_apart(overlace, tmp_path):
    for i in range(20):
        (tmp_path / f"{i}.csv").write_text(f'WKT\n"{box(10 * i, 0, 10 * i + 9, 9)}"\n')
    tiles = [f"{i}.csv" for i in range(20)]
    assert "do not meet" not in overlace.result("union", *tiles).log
    log = overlace.result("union", *tiles[:5], *tiles[15:]).log
    assert log.count("do not meet") == 1 and "15.csv" in log and "4 more" in log
