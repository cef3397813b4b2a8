"""A real PostGIS server, started here on loopback."""
import pytest
from osgeo import ogr
from support.maps import box, read_layer
from support.postgis import connection, server


@pytest.fixture(scope="module")
def port():
    with server("""
        CREATE TABLE plots (id serial PRIMARY KEY, "Owner's name" text, tags text[], seen timestamptz,
                            price numeric(6, 2), geom geometry(Polygon, 32631));
        INSERT INTO plots VALUES
            (7, 'Zoë', '{a,"b c"}', '2024-02-29 12:00+00', 10.25, ST_MakeEnvelope(0, 0, 2, 2, 32631)),
            (9, '', NULL, NULL, NULL, ST_MakeEnvelope(3, 0, 4, 1, 32631));
        CREATE TABLE zones AS SELECT 'z' AS zone,
                                     ST_MakeEnvelope(1, 0, 9, 9, 32631)::geometry(Polygon, 32631);
    """) as number:
        yield number


def test_reading(overlace, port):
    assert "plots, zones" in overlace.error("union", connection(port), "out.gpkg")
    rows = overlace.result(
        "intersection",
        connection(port),
        connection(port),
        "-input_lyr",
        "plots",
        "-method_lyr",
        "public.zones",
        "--source-ids",
    )
    assert rows.areas("Owner's name", "zone") == {("Zoë", "z"): 2, ("", "z"): 1}
    row = rows.by("Owner's name")["Zoë"]
    assert (row["tags"], row["price"]) == ('["a","b c"]', 10.25) and 7 in row.values()
    assert rows.fields["seen"] == ogr.OFTDateTime and rows.crs.GetAuthorityCode(None) == "32631"
    assert "nope" in overlace.error(
        "union", connection(port), "-input_lyr", "plots", "-input_where", "nope = 1", "out.gpkg"
    )


def test_writing_is_all_or_nothing(overlace, make_layer, port):
    values = {"Text": "'); DROP TABLE plots; --\t\\N", "xmin": 0.1 + 0.2, "ogc_fid": 5, "select": 2**62 + 1}
    source = make_layer("a.gpkg", [(box(0, 0, 1, 1), values), (box(2, 0, 3, 1), values)])
    output = [connection(port), "-nln", "My result"]
    overlace("union", source, *output)
    assert "already exists" in overlace.error("union", source, *output, status=1)
    mixed = make_layer("b.gpkg", [box(2 * i, 0, 2 * i + 1, 1) for i in range(50)] + ["POINT (200 0)"])
    overlace.error("union", mixed, *output, "-overwrite", "-nlt", "MULTIPOLYGON", status=1)
    expected = {"Text": values["Text"], "xmin_2": 0.1 + 0.2, "ogc_fid_2": 5, "select": 2**62 + 1}
    assert [dict(row) for row in read_layer(connection(port), "My result")] == 2 * [expected]
    overlace("union", mixed, *output, "-overwrite")
    assert (
        len(read_layer(connection(port), "My result")) == 51
        and len(read_layer(connection(port), "plots")) == 2
    )


def test_no_message_or_report_has_the_password(overlace, port, tmp_path):
    address = f"postgresql://tester:s3cret%20pa%27ss@127.0.0.1:{port}/postgres"
    said = [
        overlace(
            "union", f"{connection(port)}|layername=plots", address, "-nln", "copy", "--report", "r.json"
        ),
        overlace("union", connection(port), "-input_lyr", "missing", "out.gpkg", status=2),
        overlace("union", connection(port, "s3cret but wrong"), "out.gpkg", status=1),
        overlace("union", address.replace("%27", "%zz"), "out.gpkg", status=1),
        overlace("union", connection(port).replace("'", "").replace("\\", ""), "out.gpkg", status=1),
        overlace("union", connection(port), status=2),
    ]
    for text in [(tmp_path / "r.json").read_text()] + [process.stdout + process.stderr for process in said]:
        assert "s3cret" not in text and "pa'ss" not in text and '"pass"' not in text
    assert "password=***" in said[0].stderr


def ask(port, sql):
    database = ogr.Open(connection(port), update=1)
    answer = database.ExecuteSQL(sql)
    if answer is not None:
        values = [row.GetField(0) for row in answer]
        database.ReleaseResultSet(answer)
        return values


@pytest.mark.parametrize(
    "bystander, flags, written",
    [
        ("one", ["-nln", "one", "-lco", "SCHEMA=scratch"], "scratch.one"),
        ("two", ["-nln", "scratch.two"], "scratch.two"),
        ("three", ["-nln", "THREE", "-lco", "OVERWRITE=YES"], '"THREE"'),
        ('"Fo-ur"', ["-nln", "Fo-ur", "-lco", "LAUNDER=YES"], "fo_ur"),
        ('"Five"', ["-nln", "Five", "-lco", "LAUNDER=YES"], "five"),
        ("scratch.six", ["-nln", "public.Six", "-lco", "SCHEMA=scratch"], 'scratch."Six"'),
    ],
)
def test_exactly_the_named_table_is_written(overlace, squares, port, bystander, flags, written):
    ask(port, f"CREATE SCHEMA IF NOT EXISTS scratch; CREATE TABLE {bystander} AS TABLE zones")
    for way, rows in ([], 2), (["-append"], 4), (["-overwrite"], 2):
        overlace("union", squares[0], connection(port), *flags, *way)
        assert ask(port, f"SELECT count(pop) FROM {written}") == [rows]
    assert "already exists" in overlace.error("union", squares[0], connection(port), *flags, status=1)
    assert ask(port, f"SELECT zone FROM {bystander}") == ["z"]


def test_views_are_not_dropped_with_their_table(overlace, squares, port):
    overlace("union", squares[0], connection(port), "-nln", "base")
    ask(port, "CREATE VIEW crowded AS SELECT * FROM base WHERE pop > 100")
    for name in ["base", "crowded"]:
        words = ["union", squares[1], connection(port), "-nln", name, "-overwrite"]
        assert "crowded" in overlace.error(*words, status=1)
    assert ask(port, "SELECT pop FROM crowded") == [160]
