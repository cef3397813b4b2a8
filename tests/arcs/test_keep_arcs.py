"""--keep-arcs against closed forms."""
import json
import math

import pytest
from osgeo import ogr
from support.curves import arc, arcs_in, disc, fine_area, is_on_circle, on_circle, ring, spelt, surface
from support.maps import box, read_layer, shape
from support.rows import exact_rows

BORDER = (0.1, 0.3), (3.3, 2.7), (0.7, 9.9)
WEST = surface(ring(arc(*BORDER), spelt(BORDER[2], (-9, 9), (-9, 0), BORDER[0])))
EAST = surface(ring(spelt(BORDER[0], (20, 0), (20, 9), BORDER[2]), arc(*BORDER[::-1])))


def cap_area(radius, distance):
    """What a line at this distance from the centre cuts off."""
    return radius ** 2 * math.acos(distance / radius) - distance * math.sqrt(radius ** 2 - distance ** 2)


def kept(overlace, *words):
    rows = overlace.result(*words, "--keep-arcs")
    assert all(row.shape.GetLinearGeometry(step).IsValid() for row in rows for step in (4, 0.3))
    return rows


@pytest.mark.parametrize("tool", ["union", "intersection", "clip", "select", "join", "summarize", "split"])
def test_an_arc_that_nothing_cuts_has_its_own_points(overlace, make_layer, tool):
    shapes = [WEST, EAST, disc(-20.1, 4.7, 3.3)]
    rows = kept(overlace, tool, make_layer("a.gpkg", shapes), make_layer("b.gpkg", [box(-50, -50, 50, 50)]))
    assert set(arcs_in(*(row.shape for row in rows))) == set(arcs_in(*shapes))
    assert "warning" not in rows.log


def test_neighbours_that_name_different_middle_points(overlace, make_layer):
    ends = (5, 0), (-5, 0)
    inner = surface(ring(arc(ends[0], (3, 4), ends[1]), spelt(*ends[::-1])))
    outer = surface(ring(arc(ends[1], (0, 5), ends[0]), spelt(ends[0], (9, 9), (-9, 9), ends[1])))
    inputs = make_layer("a.gpkg", [inner, outer]), make_layer("b.gpkg", [box(-20, -20, 20, 20)])
    first, second = (arcs_in(row.shape) for row in kept(overlace, "clip", *inputs))
    assert first == second and first in (arcs_in(inner), arcs_in(outer))
    own = [arcs_in(row.shape) for row in kept(overlace, "select", *inputs)]
    assert own == [arcs_in(inner), arcs_in(outer)]


@pytest.mark.parametrize("x, y", [(0, 0), (2600000.5, 1200000.25)])
@pytest.mark.parametrize("words", [[], ["--curve-tolerance", 2]])
def test_a_cut_lies_on_the_true_circle(overlace, make_layer, tmp_path, x, y, words):
    pond = make_layer("a.gpkg", [(disc(x, y, 10), {"fish": 1.0})])
    field = make_layer("b.gpkg", [(box(x + 3.7, y - 20, x + 20, y + 20), {"field": 1})])
    rows = kept(overlace, "identity", pond, field, "--measure", "--apportion", "fish", "--report", "r.json",
                "--verify", *words)
    assert rows.geometry_type == ogr.wkbMultiSurface
    cap, whole = cap_area(10, 3.7), 100 * math.pi
    for row, area in zip(map(rows.by("field").get, (1, None)), (cap, whole - cap)):
        assert (row["area"], row["fish"]) == pytest.approx((area, area / whole), rel=1e-9)
        assert fine_area(row.shape) == pytest.approx(area, rel=1e-7)
        assert [is_on_circle(it, x, y, 10) for it in arcs_in(row.shape)] == [True, True]
    balance = json.loads((tmp_path / "r.json").read_text())["inputs"][0]["balance"]["area"]
    assert (balance["read"], balance["in_result"]) == pytest.approx((whole, whole), rel=1e-9)


def test_two_circles(overlace, make_layer):
    inputs = [make_layer(f"{name}.gpkg", [(disc(x, 0, 5), {name: 1})]) for name, x in [("a", 0), ("b", 6)]]
    rows = kept(overlace, "union", *inputs, "--measure").by("a", "b")
    assert rows[1, 1]["area"] == pytest.approx(2 * cap_area(5, 3), rel=1e-12)
    assert set(arcs_in(rows[1, 1].shape)) <= set(arcs_in(rows[1, None].shape, rows[None, 1].shape))
    crossings = kept(overlace, "crossings", *inputs)
    found = sorted(row.shape.GetPoint_2D()[::-1] for row in crossings)
    assert found == [pytest.approx((y, 3), abs=1e-11) for y in (-4, 4)]


def test_lines_and_their_lengths(overlace, make_layer):
    lines = [(arc((10, 0), (6, 8), (-10, 0)), {"n": 1}), ("LINESTRING (-20 1, 20 1)", {"n": 2})]
    inputs = make_layer("a.gpkg", lines), make_layer("b.gpkg", [disc(10, 0, 10)])
    rows = kept(overlace, "clip", *inputs, "--measure")
    assert rows.geometry_type == ogr.wkbMultiCurve
    assert {n: row["length"] for n, row in rows.by("n").items()} == pytest.approx(
        {1: 10 * math.pi / 3, 2: 2 * math.sqrt(99)}, rel=1e-12)
    # The lines cross each other, but that cuts neither.
    (curve,) = rows.by("n")[1].shape
    assert curve.GetPoints() == [pytest.approx(on_circle(0, 0, 10, degrees)) for degrees in (0, 30, 60)]


def test_sizes_in_tables(overlace, make_layer):
    zone = make_layer("a.gpkg", [(disc(0, 0, 10), {"zone": 1})])
    soil = make_layer("b.gpkg", [(box(3.7, -20, 20, 20), {"soil": 1})])
    right = pytest.approx((cap_area(10, 3.7), cap_area(10, 3.7) / math.pi), rel=1e-12)
    for words in ["tabulate", "--zone", "zone", "--class", "soil"], ["summarize"]:
        (row,) = overlace.result(*words, zone, soil, "--keep-arcs")
        assert (row["area"], row["percent"]) == right
    road = make_layer("c.gpkg", [arc((20, 0), (10, 10), (0, 0))])
    assert kept(overlace, "summarize", zone, road)[0]["length"] == pytest.approx(10 * math.pi / 3, rel=1e-12)
    (border,) = kept(overlace, "borders", zone, "--measure")
    assert border["length"] == pytest.approx(20 * math.pi, rel=1e-12)


def test_sizes_on_the_ellipsoid(overlace, make_layer):
    """The plane of this CRS has true areas."""
    pond = make_layer("a.gpkg", [disc(4e6, 3e6, 500)], crs=3035)
    (row,) = kept(overlace, "union", pond, "--measure", "--geodesic")
    assert row["area"] == pytest.approx(math.pi * 500 ** 2, rel=1e-7)


@pytest.mark.parametrize("depth", [1e-4, 0.02, 0.3])
def test_what_lies_between_an_arc_and_its_chords(overlace, make_layer, depth):
    """A chord of one degree would pass 0.04 inside this circle, and one of GDAL's 0.6."""
    corners = [on_circle(0, 0, 1000 - depth * times, degrees)
               for times, degrees in [(1, 20.5), (1.5, 20.4), (1.5, 20.6)]]
    speck = surface(spelt(*corners, corners[0]))
    inputs = make_layer("a.gpkg", [disc(0, 0, 1000)]), make_layer("b.gpkg", [speck])
    (row,) = kept(overlace, "difference", *inputs, "--measure")
    assert row["area"] == pytest.approx(math.pi * 1e6 - shape(speck).GetArea(), rel=1e-12)
    assert row.shape.GetGeometryRef(0).GetGeometryCount() == 2
    assert all(is_on_circle(it, 0, 0, 1000) for it in arcs_in(row.shape))
    places = (on_circle(0, 0, 1000 + it, 20.5) for it in (-depth, depth))
    wells = make_layer("c.gpkg", ["POINT " + spelt(place) for place in places])
    assert [row["count"] for row in kept(overlace, "count", inputs[0], wells)] == [1]


@pytest.mark.parametrize("other, has_cusp", [
    (disc(5, 0, 5), True), (disc(0, 3, 7), True), (disc(0, 15, 5), False), (box(-10, -10, 10, 10), False),
    (disc(0, 0, 9.999), False)])
def test_shapes_that_touch_or_nearly_do(overlace, make_layer, other, has_cusp):
    inputs = make_layer("a.gpkg", [(disc(0, 0, 10), {"a": 1})]), make_layer("b.gpkg", [other])
    rows = kept(overlace, "union", *inputs, "--measure")
    assert len(rows) == 2 and ("chords are kept in" in rows.log) == has_cusp
    assert sum(row["area"] for row in rows if row["a"]) == pytest.approx(100 * math.pi, rel=1e-12)


def test_a_thin_wall_keeps_its_own_arcs(overlace, make_layer):
    outer, inner = ([on_circle(0, 0, radius, degrees) for degrees in (0, 20, 50)] for radius in (500, 499.9))
    wall = surface(ring(arc(*outer), spelt(outer[2], inner[2]), arc(*inner[::-1]), spelt(inner[0], outer[0])))
    (row,) = overlace.result("dissolve", make_layer("a.gpkg", [wall]), "--keep-arcs")
    assert arcs_in(row.shape) == arcs_in(wall)


def test_a_result_fits_its_own_input(overlace, make_layer):
    parcels = make_layer("a.gpkg", [(WEST, {"parcel": 1}), (EAST, {"parcel": 2})])
    pieces = kept(overlace, "clip", parcels, make_layer("b.gpkg", [disc(2, 4, 3)]))
    again = kept(overlace, "union", parcels, pieces.path)
    assert set(again.by("parcel", "parcel_2")) == {(1, 1), (2, 2), (1, None), (2, None)}
    assert "chords" not in again.log


def test_a_tolerance_moves_one_circle_onto_another(overlace, make_layer):
    inputs = make_layer("a.gpkg", [disc(0, 0, 10)]), make_layer("b.gpkg", [disc(0.02, 0.03, 10.01)])
    (row,) = kept(overlace, "union", *inputs, "--tolerance", 0.1)
    assert fine_area(row.shape) == pytest.approx(100 * math.pi, rel=1e-7)


@pytest.mark.parametrize("digits, words", [(15, []), (3, ["--snap", "5mm"])])
def test_an_arc_that_only_one_neighbour_divides(overlace, make_layer, digits, words):
    rim = [on_circle(0, 0, 80, degrees) for degrees in (0, 11, 23.3, 35, 50)]
    rim = [(round(x, digits), round(y, digits)) for x, y in rim]
    inner = surface(ring(arc(rim[0], rim[1], rim[4]), spelt(rim[4], (0, 0), rim[0])))
    outer = surface(ring(arc(*rim), spelt(rim[4], (99, 99), rim[0])))
    parcels = make_layer("a.gpkg", [inner, outer])
    first, second = (arcs_in(row.shape) for row in kept(overlace, "union", parcels, "--gaps", *words))
    assert first == second == arcs_in(outer)
    assert words or not kept(overlace, "check", parcels)


def test_heights_and_measures(overlace, make_layer):
    line = "CIRCULARSTRING ZM (10 0 1 0, 0 10 7.3 90, -10 0 2 180)"
    ramp = make_layer("a.gpkg", [line])
    cut = "CIRCULARSTRING ZM (30 0 0 0, 40 10 0 0, 50 0 0 0)"
    inputs = make_layer("b.gpkg", [line, cut]), make_layer("d.gpkg", [box(-20, -9, 35, 20)])
    rows = kept(overlace, "clip", *inputs)
    assert shape(line).ExportToIsoWkt() in [row.shape.GetGeometryRef(0).ExportToIsoWkt() for row in rows]
    (row,) = kept(overlace, "clip", ramp, make_layer("c.gpkg", [box(5, -20, 20, 20)]))
    (curve,) = row.shape
    ordinates = [curve.GetPointZM(i)[2:] for i in range(3)]
    assert ordinates == [pytest.approx((1 + 2.1 * i, 30 * i)) for i in range(3)]


def test_a_window(overlace, make_layer):
    pond = make_layer("a.gpkg", [disc(0, 0, 10)])
    (row,) = kept(overlace, "window", pond, "--cut", "-spat", 3.7, -20, 20, 20)
    assert [is_on_circle(it, 0, 0, 10) for it in arcs_in(row.shape)] == [True, True]
    assert fine_area(row.shape) == pytest.approx(cap_area(10, 3.7), rel=1e-7)


@pytest.mark.parametrize("name", ["out.fgb", "out.csv", "out.gml", "out.sqlite", "out.gpkg.zip"])
def test_other_formats_with_curves(overlace, make_layer, tmp_path, name):
    parcels = make_layer("a.gpkg", [WEST, EAST])
    log = overlace("union", parcels, name, "--keep-arcs", "-explodecollections").stderr
    rows = read_layer(f"/vsizip/{tmp_path}/{name}/out.gpkg" if name.endswith("zip") else tmp_path / name)
    assert "chords" not in log and [arcs_in(row.shape) for row in rows] == [[BORDER]] * 2


@pytest.mark.parametrize("words, said", [
    ("out.shp", "has no curves"), ("out.geojson", "has no curves"),
    ("out.gpkg -nlt MULTIPOLYGON", "has no curves"), ("out.gpkg -t_srs EPSG:4326", "through a reprojection")])
def test_where_arcs_cannot_be_kept(overlace, make_layer, tmp_path, words, said):
    log = overlace("union", make_layer("a.gpkg", [WEST]), *words.split(), "--keep-arcs").stderr
    (row,) = read_layer(tmp_path / words.split()[0])
    assert said in log and not row.shape.HasCurveGeometry()


def test_appending(overlace, make_layer, tmp_path):
    parcels = make_layer("a.gpkg", [WEST])
    overlace("union", parcels, "linear.gpkg")
    assert "has no curves" in overlace("union", parcels, "linear.gpkg", "--keep-arcs", "-append").stderr
    for _ in range(2):
        overlace("union", parcels, "curved.gpkg", "--keep-arcs", "-append", "-nlt", "CURVEPOLYGON")
    rows = read_layer(tmp_path / "curved.gpkg")
    assert rows.geometry_type == ogr.wkbCurvePolygon
    assert [arcs_in(row.shape) for row in rows] == [[BORDER]] * 2


def test_a_grid_is_refused(overlace, make_layer):
    parcel = make_layer("a.gpkg", [WEST])
    assert "--grid" in overlace.error("union", parcel, "out.gpkg", "--keep-arcs", "--grid", 1)


@pytest.mark.parametrize("words", ["union --measure --apportion n", "split --measure", "summarize"])
def test_parts_give_the_same_rows(overlace, make_layer, words):
    ponds = [(disc(10 * x, 10 * y, 4.5), {"n": x + y}) for x in range(7) for y in range(7)]
    cells = [box(x, y, x + 7, y + 7) for x in range(0, 63, 7) for y in range(0, 63, 7)]
    words = *words.split(), make_layer("a.gpkg", ponds), make_layer("b.gpkg", cells), "--keep-arcs"
    whole, divided = overlace.result(*words), overlace.result(*words, "--memory", "1M")
    assert " parts" in divided.log and exact_rows(divided.path) == exact_rows(whole.path)
    assert len(arcs_in(*(row.shape for row in whole))) >= 49


def test_a_hole_between_an_arc_and_its_chord_stays_a_hole(overlace, make_layer):
    pond = spelt((3.5, 8.75), (3.75, 8.75), (3.75, 9), (3.5, 9), (3.5, 8.75))
    rim = arc((-10, 0), (0, -10), (10, 0), (0, 10), (-10, 0))
    words = "union", make_layer("a.gpkg", [surface(rim, pond)]), "--curve-tolerance", 5, "--measure"
    (row,) = kept(overlace, *words)
    assert row["area"] == pytest.approx(100 * math.pi - 0.25**2, rel=1e-12)
    (octagon,) = overlace.result(*words)
    assert octagon["area"] == pytest.approx(200 * math.sqrt(2), rel=1e-12)
