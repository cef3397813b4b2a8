"""Delimited text as spreadsheets save it."""
import pytest
from osgeo import ogr

CLEAN = "name,x,y,price\nZoë,1.5,2.25,1234.5\nBo,-3,4,\n"
POINTS = {("Zoë", 1.5, 2.25, 1234.5), ("Bo", -3, 4, None)}


@pytest.fixture
def read(overlace, tmp_path):
    def result(text, *flags, codec="utf-8"):
        (tmp_path / "a.csv").write_bytes(text.encode(codec))
        return overlace.result("union", "a.csv", *flags)

    return result


@pytest.fixture
def refusal(overlace, tmp_path):
    def message(text):
        (tmp_path / "a.csv").write_text(text)
        return overlace.error("union", "a.csv", "out.gpkg", status=1)

    return message


def points(rows):
    return {(row["name"], *row.shape.Centroid().GetPoint_2D(), row["price"]) for row in rows}


@pytest.mark.parametrize(
    "text, codec",
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (CLEAN, "utf-16-be"),
        (CLEAN.replace("\n", "\r"), "cp1252"),
        ("sep=;\nname;X;Y;price;;\nZoë;1,5;2,25;1.234,5;;\n;;;;;\nBo;-3;4;;;\n", "utf-8"),
        (
            'Prices\n\n"name", "x", "y", "price"\n"Zoë", "1,5", "2,25", "1 234,5"\n"Bo", "−3", "4", "NA"',
            "utf-8",
        ),
    ],
    ids=[
        "byte-order mark",
        "UTF-16 with tabs",
        "UTF-16 unmarked",
        "code page",
        "semicolons",
        "title and quotes",
    ],
)
def test_dialects(read, text, codec):
    assert points(read(text, codec=codec)) == POINTS


@pytest.mark.parametrize(
    "text",
    [
        'id,WKT\n1,"POLYGON ((0 0,2 0,2 2,0 0))"\n',
        "outline;id\npolygon((0 0, 2 0, 2 2, 0 0));1\n",
        'id,geom\n1,"SRID=32631;POLYGON((0 0,2 0,2 2,0 0))"\n',
        "id,geom\n1," + ogr.CreateGeometryFromWkt("POLYGON ((0 0,2 0,2 2,0 0))").ExportToWkb(1).hex() + "\n",
    ],
)
def test_a_geometry_column(read, text):
    rows = read(text)
    assert rows.areas("id") == {1: 2} and list(rows.fields) == ["id"]


def test_codes_stay_text_and_empty_is_not_null(read):
    rows = read('x,y,zip,phone,note,n\n0,0,01234,+3212,"",9007199254740993\n1,1,99999,+44,,1\n').by("zip")
    assert (rows["01234"]["phone"], rows["01234"]["note"], rows["99999"]["note"]) == ("+3212", "", None)
    assert rows["01234"]["n"] == 2**53 + 1


def test_longitude_and_latitude_are_wgs84(read):
    rows = read("Latitude,Longitude\n51,4\n")
    assert rows[0].shape.Centroid().GetPoint_2D() == (4, 51)
    assert rows.crs.GetAuthorityCode(None) == "4326" and "WGS 84" in rows.log


def test_unknown_or_rival_columns_need_the_flag(read, refusal):
    assert "--csv-geometry" in refusal("east,north\n1,2\n")
    text = "x,y,lon,lat\n1,2,3,4\n"
    assert "x,y or in lon,lat" in refusal(text)
    assert read(text, "--csv-geometry", "lon,lat")[0].shape.Centroid().GetPoint_2D() == (3, 4)


def test_an_open_decimal_mark_needs_the_flag(read, refusal):
    text = 'x,y\n"1,234","5,678"\n'
    message = refusal(text)
    assert "--csv-decimal" in message and "line 2" in message
    assert read(text, "--csv-decimal", "comma")[0]["x"] == 1.234
    assert read(text, "--csv-decimal", "point")[0]["x"] == 1234


def test_an_open_value_stays_text(read):
    rows = read('x,y,n\n1,2,"1,234"\n')
    assert rows[0]["n"] == "1,234" and "--csv-decimal" in rows.log


@pytest.mark.parametrize("line", ["C,east,2,1", "C,1,5,2,5,9", 'C,1,2,"open', "C,1,,1", "C,1,2"])
def test_a_bad_line_is_named(read, refusal, line):
    assert "line 4" in refusal(CLEAN + line)
    assert len(read(CLEAN + line, "-skipfailures")) == 2


def test_a_stray_byte_does_not_make_utf8_a_code_page(overlace, tmp_path):
    (tmp_path / "a.csv").write_bytes(b"x,y,name\n0,0,\x92\n" + "1,1,Zoë Müller\n".encode())
    assert "line 2 is not UTF-8" in overlace.error("union", "a.csv", "out.gpkg", status=1)


def test_a_row_of_totals_is_warned_of(read):
    assert "line 4 looks like a row of totals" in read(CLEAN + "Total,-1.5,6.25,1234.5\n").log


def test_bad_wkt_is_named(refusal):
    assert "line 3" in refusal('id,wkt\n1,POINT (1 2)\n2,"POLYGON ((0 0, 1 1"\n')


def test_a_filter_and_open_options(read):
    assert len(read(CLEAN, "-input_where", "price > 5")) == 1
    assert len(read("a,b\n1,2\n", "-oo", "X_POSSIBLE_NAMES=a", "-oo", "Y_POSSIBLE_NAMES=b")) == 1


def test_an_open_option_for_another_format(read):
    assert points(read(CLEAN, "-oo", "ENCODING=CP1252")) == POINTS


def test_quotes_within_text_stay(read):
    rows = read('x,y,name,code\n1,1,"Big" Creek,12E3\n2,2,"open,4E5\n3,3,"Old" Mill,17\n').by("x")
    assert [rows[x]["name"] for x in (1, 2, 3)] == ['"Big" Creek', '"open', '"Old" Mill']
    assert rows[1]["code"] == "12E3"


def test_heights(read):
    assert read("POINT_X,POINT_Y,POINT_Z\n1,2,3\n")[0].shape.ExportToIsoWkt() == "POINT Z (1 2 3)"
    assert read("x,y,z\n1,2,north\n")[0].shape.ExportToIsoWkt() == "POINT (1 2)"


def test_a_csvt_file_declares_types(read, refusal, tmp_path):
    (tmp_path / "a.csvt").write_text('Real,Real,"String(5)",Real(10.2),Date\n')
    rows = read("x,y,zip,size,day\n1,2,12345,7,2024-02-29\n")
    assert list(rows.fields.values())[2:] == [ogr.OFTString, ogr.OFTReal, ogr.OFTDate]
    assert list(rows[0].values())[2:] == ["12345", 7, "2024/02/29"]
    assert "10/11/12" in refusal("x,y,zip,size,day\n1,2,12345,7,10/11/12\n")


def test_srids(read, refusal):
    rows = read("id,g\n1,\n2,0101000020E6100000000000000000F03F0000000000000040\n")
    assert rows.crs.GetAuthorityCode(None) == "4326"
    assert "line 3 has SRID 3857" in refusal("g\nSRID=4326;POINT(1 2)\nSRID=3857;POINT(3 4)\n")


@pytest.mark.parametrize("codec", ["utf-8-sig", "cp1252"])
def test_records_that_span_the_pieces_in_which_a_file_is_read(read, overlace, tmp_path, codec):
    notes = {i: f"Zoë {i}" + "\r\nand, more" * (20_000 if i == 99 else i % 50) for i in range(1000)}
    text = "x,y,note\r\n" + "".join(f'{i},0,"{note}"\r\n' for i, note in notes.items())
    assert {row["x"]: row["note"] for row in read(text, codec=codec)} == notes
    (tmp_path / "a.csv").write_bytes((text + "east,0,\r\n").encode(codec))
    lines = text.count("\n")
    assert f"line {lines + 1} " in overlace.error("union", "a.csv", "out.gpkg", status=1)
