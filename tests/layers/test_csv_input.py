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
