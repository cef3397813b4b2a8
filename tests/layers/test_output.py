"""Formats, output options, and the GeoPackage as other programs see it."""
import os
import random
import sqlite3
import subprocess

import pytest
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
from support.maps import box, read_layer

TWO_PARTS = (
    "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1)), ((20 0, 21 0, 21 1, 20 0)))"
)


@pytest.fixture
def source(make_layer):
    return make_layer("a.gpkg", [(TWO_PARTS, {"id": 1}), (box(30, 0, 32, 1), {"id": 2})])


def ask(path, query):
    database = sqlite3.connect(path)
    try:
        return database.execute(query).fetchone()
    finally:
        database.close()


def ids_in(layer, *window):
    layer.SetSpatialFilterRect(*window)
    return {feature.GetFID() for feature in layer}


@pytest.mark.parametrize("count", [1, 51, 52, 3000])
def test_a_geopackage_conforms_and_can_be_queried_and_edited(overlace, tmp_path, count):
    """The counts give an index of one, two and three levels."""
    chance = random.Random(count)
    points = [(chance.uniform(5e5, 6e5), chance.uniform(-1e3, 1e3)) for _ in range(count)]
    (tmp_path / "a.csv").write_text("x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in points))
    overlace("union", "a.csv", "-a_srs", "EPSG:32631", "out.gpkg")
    path = tmp_path / "out.gpkg"
    validate_gpkg.check(str(path))
    assert ask(path, "SELECT rtreecheck('rtree_out_geom')") == ("ok",)
    assert ask(path, "SELECT feature_count FROM gpkg_ogr_contents") == (count,)
    xs, ys = zip(*points)
    assert ask(path, "SELECT min_x, max_x, min_y, max_y FROM gpkg_contents") == (
        min(xs),
        max(xs),
        min(ys),
        max(ys),
    )

    dataset = ogr.Open(str(path), update=1)
    layer = dataset.GetLayer()
    places = {feature.GetFID(): (feature["x"], feature["y"]) for feature in layer}
    for fid, (x, y) in list(places.items())[::97]:
        assert ids_in(layer, x, y, x, y) == {fid}
    assert ids_in(layer, 5.2e5, 0, 5.5e5, 1e3) == {
        i for i, (x, y) in places.items() if 5.2e5 < x < 5.5e5 and y > 0
    }

    layer.StartTransaction()
    moved = layer.GetFeature(1)
    moved.SetGeometry(ogr.CreateGeometryFromWkt("MULTIPOINT (1 1)"))
    layer.SetFeature(moved)
    moved.SetFID(-1)
    layer.CreateFeature(moved)
    for fid in range(2, count + 1, 2):
        layer.DeleteFeature(fid)
    layer.CommitTransaction()
    assert ids_in(layer, 0, 0, 2, 2) == {1, count + 1}
    del layer, dataset
    assert ask(path, "SELECT rtreecheck('rtree_out_geom')") == ("ok",)
    assert ask(path, "SELECT count(*) FROM rtree_out_geom") == (count + 1 - count // 2,)


def test_layers_join_a_geopackage_and_overwrite_replaces_only_one(overlace, source):
    overlace("union", source, source, "-nln", "new")
    assert "already exists" in overlace.error(
        "union", f"{source}|layername=a", source, "-nln", "NEW", status=1
    )
    overlace(
        "union", f"{source}|layername=a", "-input_where", "id = 2", f"{source}|layername=new", "-overwrite"
    )
    assert len(read_layer(source, "a")) == 2 and read_layer(source, "new").areas("id") == {2: 2}
    validate_gpkg.check(str(source))
    assert ask(source, "PRAGMA journal_mode") == ("delete",)
    assert [file.name for file in source.parent.iterdir()] == ["a.gpkg"]


def test_creation_options(overlace, source, tmp_path):
    options = ["-lco", "FID=id", "-lco", "GEOMETRY_NAME=shape", "-lco", "SPATIAL_INDEX=NO"]
    overlace("union", source, "out.gpkg", *options, "-dsco", "ADD_GPKG_OGR_CONTENTS=NO")
    assert ask(tmp_path / "out.gpkg", "SELECT max(id), sum(id_2), count(shape) FROM out") == (2, 3, 2)
    assert ask(tmp_path / "out.gpkg", "SELECT count(*) FROM sqlite_master WHERE name GLOB 'rtree*'") == (0,)


@pytest.mark.parametrize(
    "flags, name, kinds",
    [
        (["-explodecollections"], ogr.wkbPolygon, 3 * ["POLYGON"]),
        (["-nlt", "GEOMETRY"], ogr.wkbUnknown, ["MULTIPOLYGON", "POLYGON"]),
        (["-nlt", "multipolygon25d"], ogr.wkbMultiPolygon25D, 2 * ["MULTIPOLYGON"]),
        (["-nlt", "MULTILINESTRING"], ogr.wkbMultiLineString, 2 * ["MULTILINESTRING"]),
        (["-nlt", "NONE"], ogr.wkbNone, ["", ""]),
    ],
)
def test_geometry_types(overlace, source, flags, name, kinds):
    rows = overlace.result("union", source, *flags)
    assert rows.geometry_type == name
    assert sorted(row.shape.GetGeometryName() if row.shape else "" for row in rows) == kinds


def test_a_type_that_does_not_fit(overlace, source):
    assert "-explodecollections" in overlace.error("union", source, "out.gpkg", "-nlt", "POLYGON", status=1)
    assert "MULTIPOLYGON" in overlace.error("union", source, "out.gpkg", "-nlt", "BLOB")


@pytest.mark.parametrize(
    "name", ["o.shp", "o.shp.zip", "o.geojson", "o.fgb", "o.csv", "o.gml", "o.gdb", "o.sqlite"]
)
def test_formats_are_written_refused_and_replaced(overlace, source, tmp_path, name):
    overlace("union", source, "-input_where", "id = 2", name)
    assert "already exists" in overlace.error("union", source, name, status=1)
    overlace("union", source, name, "-overwrite")
    assert sorted(row.shape.GetArea() for row in read_layer(tmp_path / name)) == pytest.approx([2, 80.5])
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("name", ["o.gpkg", "o.shp", "o.csv"])
def test_append(overlace, source, tmp_path, name):
    overlace("union", source, "-input_where", "id = 2", name)
    overlace("union", source, "-input_where", "id = 1", name, "-append")
    assert [(int(row["id"]), row.shape.GetArea()) for row in read_layer(tmp_path / name)] == [
        (2, 2),
        (1, 80.5),
    ]


def test_an_earlier_shapefile_leaves_no_stale_index(overlace, make_layer, source, tmp_path):
    earlier = make_layer("out.shp", [box(0, 0, 1, 1)])
    gdal.OpenEx(str(earlier), gdal.OF_UPDATE).ExecuteSQL("CREATE SPATIAL INDEX ON out")
    overlace("union", make_layer("b.gpkg", [TWO_PARTS], crs=None), earlier, "-overwrite")
    assert sorted(file.suffix for file in tmp_path.glob("out.*")) == [".cpg", ".dbf", ".shp", ".shx"]


def test_the_table_of_a_shapefile_is_not_replaced_alone(overlace, make_layer):
    path = make_layer("a.shp", [box(0, 0, 1, 1)])
    assert "part of a Shapefile" in overlace.error("union", path, "a.dbf", "-overwrite", status=1)


def test_a_folder_of_shapefiles(overlace, source, tmp_path):
    overlace("union", source, "maps", "-f", "ESRI Shapefile", "-nln", "one")
    overlace("union", source, "maps", "-nln", "two")
    assert sorted(file.name for file in tmp_path.glob("maps/*.shp")) == ["one.shp", "two.shp"]


def test_a_file_geodatabase_keeps_its_other_layers(overlace, source, tmp_path):
    for name in ["one", "two", "two"]:
        overlace("union", source, "out.gdb", "-nln", name, "-overwrite")
    assert [len(read_layer(tmp_path / "out.gdb", name)) for name in ["one", "two"]] == [2, 2]


def test_standard_output(overlace, source):
    assert overlace("union", source, "-f", "CSV", "/vsistdout/").stdout.count("MULTIPOLYGON") == 2


def test_a_link_and_permissions_are_kept(overlace, make_layer, source, tmp_path):
    target = make_layer("real.geojson", [box(0, 0, 1, 1)])
    target.chmod(0o640)
    os.symlink(target, tmp_path / "link.geojson")
    overlace("union", source, "link.geojson", "-overwrite")
    assert len(read_layer(target)) == 2 and target.stat().st_mode & 0o777 == 0o640


def test_outputs_that_cannot_be_written(overlace, source, tmp_path):
    assert "no folder" in overlace.error("union", source, "missing/out.gpkg", status=1)
    assert "extension" in overlace.error("union", source, "out.unheard")
    assert "-f Nope" in overlace.error("union", source, "out.gpkg", "-f", "Nope")
    (tmp_path / "folder.geojson").mkdir()
    assert "folder" in overlace.error("union", source, "folder.geojson", "-overwrite", status=1)


@pytest.mark.parametrize("name", ["out.xlsx", "out.ods"])
def test_a_spreadsheet_is_said_to_lose_the_geometry(overlace, squares, name):
    log = overlace("union", *squares, name).stderr
    assert "holds no geometry" in log and "rounded" not in log
    assert "warning" not in overlace("union", *squares, "-nlt", "NONE", "table-" + name).stderr


@pytest.mark.parametrize("memory", [[], ["--memory", "1K"]])
@pytest.mark.parametrize(
    "tool, second, kind",
    [
        ("union", "POINT (3 4)", ogr.wkbPoint),
        ("union", "MULTIPOINT (3 4, 5 6)", ogr.wkbMultiPoint),
        ("dissolve", "POINT (3 4)", ogr.wkbMultiPoint),
    ],
)
def test_single_points_stay_single(overlace, make_layer, tool, second, kind, memory):
    path = make_layer("a.gpkg", ["POINT (1 2)", None, second])
    assert overlace.result(tool, path, *memory).geometry_type == kind


def test_points_as_waypoints_and_as_columns(overlace, make_layer, source, tmp_path):
    path = make_layer("wells.gpkg", [("POINT (1 2)", {"depth": 9})], crs=4326)
    overlace("union", path, "out.gpx")
    assert read_layer(tmp_path / "out.gpx", "waypoints")[0]["ogr_depth"] == 9
    overlace("union", path, "out.csv", "-lco", "GEOMETRY=AS_XY")
    assert (tmp_path / "out.csv").read_text().split()[1:] == ["1,2,9"]
    assert "single points" in overlace.error("union", source, "b.csv", "-lco", "GEOMETRY=AS_XY", status=1)


@pytest.mark.parametrize("name", ["out.shp", "out.gdb"])
def test_several_kinds_in_a_format_for_one(overlace, make_layer, name):
    path = make_layer("a.gpkg", [TWO_PARTS, "POINT (50 50)"])
    message = overlace.error("window", "-spat", 0, 0, 99, 99, path, name, status=1)
    assert "only points, only lines or only polygons" in message and ".gpkg" in message


def test_a_generic_type_for_a_shapefile(overlace, make_layer, tmp_path):
    path = make_layer("a.gpkg", ["POINT (1 2)", "MULTIPOINT (3 4, 5 6)"])
    overlace("union", path, "-nlt", "GEOMETRY", "out.shp")
    assert sorted(row.shape.GetGeometryCount() for row in read_layer(tmp_path / "out.shp")) == [1, 2]


def test_a_replaced_csv_loses_its_crs_file_unless_a_shapefile_shares_it(overlace, squares, tmp_path):
    overlace("dissolve", squares[0], "shared.shp")
    for name in ("own", "shared"):
        overlace("dissolve", squares[0], f"{name}.csv", "-lco", "CREATE_CSVT=YES")
        assert (tmp_path / f"{name}.prj").exists()
        overlace("dissolve", squares[0], f"{name}.csv", "-overwrite", "-t_srs", "EPSG:4326")
    assert [path.name for path in tmp_path.glob("*.prj")] == ["shared.prj"]


def test_a_read_only_part_of_a_shapefile_is_not_replaced(overlace, squares, tmp_path):
    overlace("union", squares[0], "out.shp")
    (tmp_path / "out.dbf").chmod(0o444)
    assert "out.dbf: it is read-only" in overlace.error("union", *squares, "out.shp", "-overwrite", status=1)
    assert len(read_layer(tmp_path / "out.shp")) == 2


def test_flatgeobuf_goes_through_a_pipe(overlace, squares, tmp_path):
    with (tmp_path / "out.fgb").open("wb") as out:
        words = ["union", *squares, "-f", "FlatGeobuf", "/vsistdout/"]
        subprocess.run([overlace.path, *words], stdout=out, check=True)
    assert len(read_layer(tmp_path / "out.fgb")) == 5
