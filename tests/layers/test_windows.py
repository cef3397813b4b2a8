"""Reading through several windows, from layers that number their features anew for each filter."""
import pytest
from support.maps import box
from support.postgis import connection, server

CORNERS = [(0, 0), (90, 0), (45, 90)]
CELLS = [(x, y) for x in range(0, 100, 3) for y in range(0, 100, 3)]


def check_windows(overlace, make_layer, *source):
    """Three small masks far apart, each over nine cells. One long feature meets two of them."""
    masks = make_layer("masks.gpkg", [box(x, y, x + 8, y + 8) for x, y in CORNERS])
    rows = overlace.result("clip", source[0], masks, *source[1:])
    near = [100 * x + y for x, y in CELLS if any(0 <= x - a < 8 and 0 <= y - b < 8 for a, b in CORNERS)]
    assert len(near) == 27 and sorted(row["n"] for row in rows) == [-1, *sorted(near)]
    return rows.log


def test_a_vrt_union(overlace, make_layer, tmp_path):
    cells = [(box(x, y, x + 1, y + 1), {"n": 100 * x + y}) for x, y in CELLS]
    make_layer("a.gpkg", cells[::2])
    make_layer("b.gpkg", [*cells[1::2], (box(0, 1.5, 99, 2), {"n": -1})])
    members = "".join(f'<OGRVRTLayer name="{name}"><SrcDataSource relativeToVRT="1">{name}.gpkg'
                      "</SrcDataSource></OGRVRTLayer>" for name in "ab")
    (tmp_path / "both.vrt").write_text(
        f'<OGRVRTDataSource><OGRVRTUnionLayer name="both">{members}</OGRVRTUnionLayer></OGRVRTDataSource>')
    assert "both.vrt: 28 features" in check_windows(overlace, make_layer, "both.vrt")


@pytest.fixture(scope="module")
def port():
    with server("""
        CREATE TABLE keyless (n int, geom geometry(Polygon, 32631));
        INSERT INTO keyless SELECT 100 * x + y, ST_MakeEnvelope(x, y, x + 1, y + 1, 32631)
            FROM generate_series(0, 99, 3) x, generate_series(0, 99, 3) y;
        INSERT INTO keyless VALUES (-1, ST_MakeEnvelope(0, 1.5, 99, 2, 32631));
        CREATE INDEX ON keyless USING gist (geom);
        CREATE VIEW shown AS SELECT * FROM keyless;
    """) as number:
        yield number


@pytest.mark.parametrize("name", ["keyless", "shown"])
def test_postgis_without_a_key(overlace, make_layer, port, name):
    assert ": 28 features" in check_windows(overlace, make_layer, connection(port), "-input_lyr", name)
