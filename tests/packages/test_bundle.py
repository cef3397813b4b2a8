"""What the packages of every platform promise."""
import os
import shutil
import sqlite3
import struct

import pytest

from support.installation import MAPS, check_union
from support.maps import box, read_layer
from support.program import Program

pytestmark = pytest.mark.usefixtures("platform")
LIBRARIES = set("overlace font gdal proj geos tiff zlib expat kml tbb fmt simdjson boost flatbuffers".split())


@pytest.mark.parametrize("kind", ["archive", "wheel", "plugin"])
def test_each_is_small_and_has_its_licences(packages, unpack, kind):
    assert packages[kind].stat().st_size <= 25e6
    (licences,) = unpack(kind, "unpacked").rglob("licences")
    assert {file.stem for file in licences.iterdir()} >= LIBRARIES
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in (licences / "geos.txt").read_text()


def test_it_runs_from_any_folder_and_says_when_it_is_incomplete(program_path, tmp_path):
    moved = shutil.copytree(program_path.parents[1], tmp_path / "Мои программы 地图")
    overlace = Program(moved / "bin/overlace", tmp_path)
    overlace("union", *MAPS, "out.gpkg", "--verify", "--preview", "out.png")
    check_union(tmp_path / "out.gpkg")
    assert overlace.result("union", MAPS[1], "-t_srs", "EPSG:5070").crs.GetAuthorityCode(None) == "5070"
    shutil.rmtree(moved / "share")
    assert "unpack the whole package" in overlace.error("union", *MAPS, "no.gpkg", status=1)


def test_gdal_shares_its_sqlite_with_the_direct_writer(overlace, squares):
    log = overlace("union", *squares, "out.gpkg", "--config", "CPL_DEBUG", "OVERLACE").stderr
    assert "writes directly: out.gpkg" in log


@pytest.fixture
def other_programs(tmp_path):
    """An environment as QGIS or conda sets it, for files that our libraries cannot use."""
    folder = tmp_path / "другой conda"
    folder.mkdir()
    with sqlite3.connect(folder / "proj.db") as database:
        database.execute("CREATE TABLE metadata (key TEXT, value TEXT)")
    for name in ("ogr_Other.so", "ogr_Other.dll", "ogr_Other.py", "gml_registry.xml"):
        (folder / name).write_text("made for another version")
    names = ["PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"]
    return folder, {**os.environ, **dict.fromkeys(names, str(folder)), "PROJ_NETWORK": "ON"}


def test_other_programs_settings_change_nothing(overlace, make_layer, other_programs, tmp_path):
    # The best way from this CRS needs a grid that is not here.
    source = make_layer("a.gpkg", [box(400000, 300000, 401000, 301000)], crs=27700)
    plain = overlace.result("union", source, "-t_srs", "EPSG:4258")
    log = overlace("union", source, "out.gpkg", "-t_srs", "EPSG:4258", env=other_programs[1]).stderr
    assert read_layer(tmp_path / "out.gpkg")[0].shape.ExportToWkb() == plain[0].shape.ExportToWkb()
    assert log.count("\n") == plain.log.count("\n")


def write_grid(path, seconds_north):
    """In the format NTv2, with one shift from 50 to 54 degrees north and 0 to 4 west."""

    def records(**values):
        def packed(value):
            return (
                value.ljust(8).encode()
                if isinstance(value, str)
                else struct.pack("<q" if isinstance(value, int) else "<d", value)
            )

        return b"".join(name.ljust(8).encode() + packed(value) for name, value in values.items())

    degree = 3600.0
    path.write_bytes(
        records(
            NUM_OREC=11,
            NUM_SREC=11,
            NUM_FILE=1,
            GS_TYPE="SECONDS",
            VERSION="",
            SYSTEM_F="",
            SYSTEM_T="",
            MAJOR_F=0.0,
            MINOR_F=0.0,
            MAJOR_T=0.0,
            MINOR_T=0.0,
        )
        + records(
            SUB_NAME="ALL",
            PARENT="NONE",
            CREATED="",
            UPDATED="",
            S_LAT=50 * degree,
            N_LAT=54 * degree,
            E_LONG=0.0,
            W_LONG=4 * degree,
            LAT_INC=degree,
            LONG_INC=degree,
            GS_COUNT=25,
        )
        + struct.pack("<4f", seconds_north, 0, 0, 0) * 25
    )


@pytest.mark.parametrize("variable", ["PROJ_DATA", "PROJ_LIB"])
def test_other_programs_grids_are_used(overlace, make_layer, other_programs, tmp_path, variable):
    folder, environment = other_programs
    del environment["PROJ_LIB" if variable == "PROJ_DATA" else "PROJ_DATA"]
    write_grid(folder / "OSTN15_NTv2_OSGBtoETRS.gsb", seconds_north=36)
    source = make_layer("a.gpkg", ["POINT (-2 52)"], crs=4277)
    overlace("union", source, "out.gpkg", "-t_srs", "EPSG:4258", env=environment)
    assert read_layer(tmp_path / "out.gpkg")[0].shape.GetPoint_2D() == pytest.approx((-2, 52.01), abs=1e-7)


EXTENSIONS = "shp shp.zip geojson.gz geojsonl fgb csv sqlite gml kml kmz gdb gdb.zip tab mif gmt".split()


@pytest.mark.parametrize("name", [f"out.{extension}" for extension in EXTENSIONS])
def test_each_format_is_written_and_read(overlace, make_layer, name):
    overlace("union", make_layer("a.gpkg", [(box(1, 1, 3, 2), {"id": 7})], crs=4326), name)
    (row,) = overlace.result("union", name)
    assert int(row["id"]) == 7
    assert row.shape.GetArea() == pytest.approx(2, rel=1e-5)


@pytest.mark.parametrize("name", ["a.dxf", "PG:dbname=maps password='a secret'"])
def test_what_the_package_lacks_is_named(overlace, squares, tmp_path, name):
    (tmp_path / "a.dxf").write_text("0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n")
    for words, status in ([name, "out.gpkg"], 1), ([squares[0], name], 2):
        message = overlace.error("union", *words, status=status)
        assert "only the common file formats" in message and "secret" not in message


@pytest.mark.parametrize(
    "page, text",
    [
        ("CP1251", "Москва"),
        ("KOI8-R", "Москва"),
        ("ISO-8859-2", "Łódź"),
        ("iso8859-2", "Łódź"),
        ("ISO_8859-2:1987", "Łódź"),
        ("GBK", "北京"),
        ("SHIFT_JIS", "東京"),
        ("BIG5", "臺北"),
        ("EUC-KR", "서울"),
        ("CP437", "Köln"),
    ],
)
def test_code_pages(overlace, tmp_path, page, text):
    (tmp_path / "a.csv").write_bytes(f"x,y,name\n1,2,{text}\n".encode(page))
    assert overlace.result("union", "a.csv", "--encoding", page)[0]["name"] == text
