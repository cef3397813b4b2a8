"""Shapefiles as people have them."""
import struct
import zipfile

import pytest
from osgeo import gdal, ogr, osr
from support.maps import box, same_points, shape


@pytest.fixture
def plots(make_layer):
    return make_layer("plots.shp", [(box(0, 0, 2, 2), {"name": "one"}), (box(3, 0, 4, 1), {"name": "two"})])


def assert_plots(rows):
    assert rows.areas("name") == {"one": 4, "two": 1}


def with_bytes(make_layer, text, cpg=None, ldid=0):
    """A Shapefile whose one value has exactly these bytes."""
    path = make_layer("coded.shp", [(box(0, 0, 1, 1), {"name": "#" * len(text)})])
    table = bytearray(path.with_suffix(".dbf").read_bytes().replace(b"#" * len(text), text))
    table[29] = ldid
    path.with_suffix(".dbf").write_bytes(table)
    if cpg:
        path.with_suffix(".cpg").write_text(cpg)
    return path


def with_rings(make_layer, rings):
    """A Shapefile whose one shape has exactly these rings."""
    path = make_layer("rings.shp", [(box(0, 0, 1, 1), {"id": 1})])
    points = [point for ring in rings for point in ring]
    starts = [sum(map(len, rings[:i])) for i in range(len(rings))]
    xs, ys = zip(*points)
    record = struct.pack("<i4d2i", 5, min(xs), min(ys), max(xs), max(ys), len(rings), len(points))
    record += struct.pack(f"<{len(starts)}i", *starts) + b"".join(struct.pack("<2d", *p) for p in points)
    header = path.read_bytes()[:100]
    length = struct.pack(">i", (108 + len(record)) // 2)
    path.write_bytes(header[:24] + length + header[28:] + struct.pack(">2i", 1, len(record) // 2) + record)
    index = path.with_suffix(".shx")
    index.write_bytes(index.read_bytes()[:104] + struct.pack(">i", len(record) // 2))
    return path


def clockwise(low, high):
    return [(low, low), (low, high), (high, high), (high, low), (low, low)]


def anticlockwise(low, high):
    return clockwise(low, high)[::-1]


@pytest.mark.parametrize(
    "text, codec, cpg, ldid",
    [
        ("Москва", "cp1251", "ANSI 1251", 0),
        ("Łódź", "iso8859-2", "88592", 87),
        ("東京都", "shift_jis", "SHIFT_JIS\r\n", 0),
        ("Αθήνα", "cp1253", None, 0xCB),
        ("Zürich", "utf-8", None, 0),
        ("Москва", "utf-8", None, 87),
    ],
)
def test_code_pages_that_the_file_tells(overlace, make_layer, text, codec, cpg, ldid):
    rows = overlace.result("union", with_bytes(make_layer, text.encode(codec), cpg, ldid))
    assert rows[0]["name"] == text
    assert "warning" not in rows.log


def test_undeclared_latin_text_is_read_with_a_warning(overlace, make_layer):
    rows = overlace.result("union", with_bytes(make_layer, "Cœur d’Alène".encode("cp1252")))
    assert rows[0]["name"] == "Cœur d’Alène"
    assert "--encoding" in rows.log


@pytest.mark.parametrize("cpg", [None, "UTF-8"])
def test_an_unknown_or_wrong_code_page_needs_the_flag(overlace, make_layer, cpg):
    path = with_bytes(make_layer, "Москва".encode("cp1251"), cpg)
    assert "--encoding" in overlace.error("union", path, "out.gpkg", status=1)
    assert overlace.result("union", path, "--encoding", "windows-1251")[0]["name"] == "Москва"


def test_an_unknown_encoding_is_refused(overlace, plots):
    assert "KLINGON" in overlace.error("union", plots, "--encoding", "KLINGON", "out.gpkg")


def test_no_prj_is_warned_of(overlace, make_layer, plots):
    plots.with_suffix(".prj").unlink()
    rows = overlace.result("clip", plots, make_layer("mask.gpkg", [box(0, 0, 9, 9)]))
    assert_plots(rows)
    assert "plots.shp has no CRS" in rows.log
    assert rows.crs.GetAuthorityCode(None) == "32631"


@pytest.mark.parametrize("code", [3035, 31370])
def test_an_esri_prj_is_the_same_crs(overlace, make_layer, code):
    square = box(4000000.1, 3000000.1, 4000100.7, 3000100.7) if code == 3035 else box(1e5, 1e5, 100100.7, 2e5)
    first, second = make_layer("a.gpkg", [square], crs=code), make_layer("b.shp", [square], crs=code)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(code)
    second.with_suffix(".prj").write_text(
        crs.ExportToWkt(["FORMAT=WKT1_ESRI"]).replace('CS["', 'CS["Our_', 1)
    )
    (row,) = overlace.result("union", first, second)
    assert row.shape.GetEnvelope() == shape(square).GetEnvelope()


def test_no_shx_and_the_folder_stays_as_it_is(overlace, plots):
    plots.with_suffix(".shx").unlink()
    assert_plots(overlace.result("union", plots))
    assert not plots.with_suffix(".shx").exists()


def test_upper_case_extensions_spaces_and_accents(overlace, plots, tmp_path):
    folder = tmp_path / "données d'été"
    folder.mkdir()
    for file in tmp_path.glob("plots.*"):
        file.rename(folder / f"Île 1{file.suffix.upper()}")
    rows = overlace.result("union", folder / "Île 1.SHP")
    assert_plots(rows)
    assert rows.crs.GetAuthorityCode(None) == "32631"


@pytest.mark.parametrize("inside", ["", "export/2024/"])
def test_zipped(overlace, plots, tmp_path, inside):
    with zipfile.ZipFile(tmp_path / "my map.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for file in tmp_path.glob("plots.*"):
            archive.write(file, inside + file.name)
            archive.writestr(f"__MACOSX/._{file.name}", "resource fork")
    assert_plots(overlace.result("union", "my map.zip"))


def test_a_folder_of_them(overlace, make_layer, plots, tmp_path):
    assert_plots(overlace.result("union", tmp_path))
    make_layer("roads.shp", ["LINESTRING (0 0, 1 1)"])
    assert "plots, roads" in overlace.error("union", tmp_path, "out.gpkg")
    assert_plots(overlace.result("union", tmp_path, "-input_lyr", "plots"))


@pytest.mark.parametrize(
    "rings, area",
    [
        ([anticlockwise(0, 10), clockwise(2, 4)], 96),
        ([clockwise(0, 10), clockwise(2, 4)], 96),
        ([anticlockwise(2, 4), anticlockwise(0, 10)], 96),
        ([clockwise(0, 10), anticlockwise(20, 22)], 104),
        ([clockwise(4, 5), clockwise(0, 10), clockwise(2, 8)], 65),
        ([clockwise(0, 10)[:-1], anticlockwise(2, 4)[:-1]], 96),
        ([clockwise(0, 10), clockwise(7, 11)], 107),
        ([clockwise(0, 10), clockwise(0, 10)], 100),
    ],
    ids=[
        "reversed",
        "hole like shell",
        "hole first",
        "island like hole",
        "nested",
        "open",
        "crossing",
        "twice",
    ],
)
def test_rings_wound_the_wrong_way_or_left_open(overlace, make_layer, rings, area):
    rows = overlace.result("union", with_rings(make_layer, rings))
    assert rows.areas("id") == {1: area} and "warning" not in rows.log


def test_null_shapes_are_named(overlace, make_layer):
    rows = overlace.result("union", make_layer("a.shp", [(box(0, 0, 1, 1), {"id": 1}), (None, {"id": 2})]))
    assert rows.areas("id") == {1: 1}
    assert "1 empty: id 1" in rows.log


def test_z_and_m(overlace, make_layer):
    line = "LINESTRING ZM (0 0 10 100, 4 0 20 200)"
    path = make_layer("a.shp", [line], geometry_type=ogr.wkbLineStringZM)
    (row,) = overlace.result("clip", path, make_layer("b.gpkg", [box(-1, -1, 2, 1)]))
    assert row.shape.ExportToIsoWkt() == "MULTILINESTRING ZM ((0 0 10 100,2 0 15 150))"


def test_nineteen_digit_integers(overlace, make_layer):
    path = make_layer("a.shp", [(box(0, 0, 1, 1), {"big": 2**62 + 1})])
    assert overlace.result("union", path)[0]["big"] == 2**62 + 1


def test_a_window_on_an_indexed_shapefile(overlace, make_layer):
    path = make_layer("a.shp", [(box(i, 0, i + 0.5, 1), {"id": i}) for i in range(50)])
    gdal.OpenEx(str(path), gdal.OF_UPDATE).ExecuteSQL("CREATE SPATIAL INDEX ON a")
    (row,) = overlace.result("clip", path, make_layer("b.gpkg", [box(7.1, 0.1, 7.2, 0.2)]))
    assert row["id"] == 7 and same_points(row.shape, box(7.1, 0.1, 7.2, 0.2))


@pytest.mark.parametrize("length", [600, 88])
def test_text_wider_than_gdal_reads_is_refused(overlace, make_layer, length):
    """The width's two bytes say 600. The length of a record tells whether the second is meant."""
    path = make_layer("a.shp", [(box(0, 0, 1, 1), {"t": "x"})])
    header = struct.pack("<4BI2H20x11sc4xH14x", 3, 99, 1, 1, 1, 65, 1 + length, b"t", b"C", 600)
    path.with_suffix(".dbf").write_bytes(header + b"\r " + b"y" * length + b"\x1a")
    if length == 600:
        assert "wider than 255 bytes" in overlace.error("union", path, "o.gpkg", status=1)
    else:
        assert overlace.result("union", path)[0]["t"] == "y" * 88


def test_a_cpg_that_the_text_belies_is_warned_of(overlace, make_layer):
    path = with_bytes(make_layer, "Müller".encode(), cpg="28591")
    assert "ISO-8859-1, as its .cpg file says, but looks like UTF-8" in overlace.result("union", path).log


def test_decimal_commas_and_words_among_numbers(overlace, make_layer):
    path = make_layer("a.shp", [(box(i, 0, i + 1, 1), {"id": i, "size": i + 0.25}) for i in range(3)])
    table = path.with_suffix(".dbf")
    table.write_bytes(table.read_bytes().replace(b"1.25", b"1,25").replace(b"2.25", b"none"))
    rows = overlace.result("union", path)
    assert set(rows.by("id", "size")) == {(0, 0.25), (1, 1.25), (2, None)}
    assert "feature 2 and perhaps others: the value of size" in rows.log


def test_an_index_that_is_cut_short(overlace, plots):
    index = plots.with_suffix(".shx")
    index.write_bytes(index.read_bytes()[:-8])
    assert_plots(overlace.result("union", plots))


def test_names_whose_letter_case_has_drifted(overlace, plots, tmp_path):
    for name in ["plots.Shp", "PLOTS.DBF", "Plots.Prj"]:
        (tmp_path / name.lower()).rename(tmp_path / name)
    rows = overlace.result("union", "plots.Shp")
    assert_plots(rows)
    assert rows.crs.GetAuthorityCode(None) == "32631"
