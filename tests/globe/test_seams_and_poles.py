"""Shapes across the antimeridian or another seam, and around the poles."""
import pytest
from support.ground import moved, polygon
from support.maps import box, parts, shape
from support.rows import exact_rows


def named(**shapes):
    return [(geometry, {"name": name}) for name, geometry in shapes.items()]


def square(crs, place, half):
    ((x, y),) = moved([place], 4326, crs)
    return box(x - half, y - half, x + half, y + half)


def test_a_mask_across_the_antimeridian(overlace, make_layer):
    places = named(east="POINT (179 -17)", west="POINT (-179 -17)", zambia="POINT (28 -17)")
    mask = make_layer("b.gpkg", [box(420000, 7900000, 1120000, 8300000)], crs=32760)
    rows = overlace.result("clip", make_layer("a.gpkg", places, crs=4326), mask)
    assert set(rows.by("name")) == {"east", "west"}


@pytest.mark.parametrize("crs, sign", [(3031, -1), (3413, 1)])
def test_a_mask_around_a_pole(overlace, make_layer, crs, sign):
    places = named(pole=f"POINT (0 {90 * sign})", near=f"POINT (10 {89 * sign})",
                   seam=f"POINT (180 {88 * sign})", far=f"POINT (10 {60 * sign})")
    mask = make_layer("b.gpkg", [box(-1e6, -1e6, 1e6, 1e6)], crs=crs)
    rows = overlace.result("clip", make_layer("a.gpkg", places, crs=4326), mask)
    assert set(rows.by("name")) == {"pole", "near", "seam"}


def test_longitudes_are_those_of_the_first_layer(overlace, make_layer):
    land = make_layer("a.gpkg", named(colorado=box(-109, 37, -102, 41), spain=box(-2, 39, 2, 42)), crs=4326)
    cells = make_layer("b.gpkg", [box(250, 35, 360, 45), box(0, 35, 10, 45)], crs=4326)
    for inputs, wests in ((land, cells), [-109, -2, 0]), ((cells, land), [0, 251, 358]):
        rows = overlace.result("intersection", *inputs)
        assert sorted(row.shape.GetEnvelope()[0] for row in rows) == wests
        assert sum(row.shape.GetArea() for row in rows) == 40


def test_longitudes_from_170_to_190(overlace, make_layer):
    pacific = make_layer("a.gpkg", [box(170, -20, 190, -10)], crs=4326)
    halves = "MULTIPOLYGON (((178 -18, 180 -18, 180 -16, 178 -16, 178 -18)), " \
             "((-180 -18, -179 -18, -179 -16, -180 -16, -180 -18)))"
    (row,) = overlace.result("intersection", pacific, make_layer("b.gpkg", [halves], crs=4326))
    assert len(parts(row.shape)) == 1 and row.shape.GetEnvelope() == (178, 181, -18, -16)


@pytest.mark.parametrize("side", [1, -1])
def test_a_shape_past_the_side_of_a_web_map(overlace, make_layer, side):
    drawn = make_layer("a.gpkg", [box(side * 19e6, -3e6, side * 21e6, -1e6)], crs=3857)
    islands = named(east=box(178, -18, 180, -16), west=box(-180, -18, -178, -16),
                    zambia=box(24, -18, 30, -16))
    inputs = drawn, make_layer("b.gpkg", islands, crs=4326)
    for order in inputs, inputs[::-1]:
        areas = overlace.result("intersection", *order, "--verify").areas("name")
        assert set(areas) == {"east", "west"} and areas["east"] == pytest.approx(areas["west"])


@pytest.mark.parametrize("crs", [6933, 8859, 5070])
def test_verify_takes_the_rim_of_a_map_for_no_fault(overlace, make_layer, crs):
    band = make_layer("a.gpkg", [box(-180, 0, 180, 10)], crs=4326)
    assert "0 differences" in overlace.result("union", band, "-t_srs", f"EPSG:{crs}", "--verify").log


@pytest.mark.parametrize("crs", [3832, 32760, 3571, 8859])
def test_halves_join_where_the_target_has_no_seam(overlace, make_layer, crs):
    halves = "MULTIPOLYGON (((178 -18, 180 -18, 180 -15, 178 -15, 178 -18)), " \
             "((-180 -17, -179 -17, -179 -16, -180 -16, -180 -17)))"
    line = "MULTILINESTRING ((179 -10, 180 -10), (-180 -10, -179 -10))"
    rows = overlace.result("union", make_layer("a.gpkg", [halves, line], crs=4326), "-t_srs", f"EPSG:{crs}")
    assert [len(parts(row.shape)) for row in rows] == [1, 1]


def test_a_cap_in_degrees_has_no_slit_on_a_polar_map(overlace, make_layer):
    cap = make_layer("a.gpkg", [box(-180, -90, 180, -70)], crs=4326)
    (row,) = overlace.result("union", cap, "-t_srs", "EPSG:3031")
    (disc,) = parts(row.shape)
    (rim,) = disc
    radius = moved([(0, -70)], 4326, 3031)[0][1]
    distances = [(x * x + y * y) ** 0.5 for x, y in rim.GetPoints()]
    assert distances == pytest.approx([radius] * rim.GetPointCount())


def test_a_line_is_cut_at_the_seam_with_its_heights(overlace, make_layer):
    (x0, y), (x1, _) = moved([(179, 10), (-177, 10)], 4326, 3832)
    line = make_layer("a.gpkg", [f"LINESTRING Z ({x0} {y} 0, {x1} {y} 400)"], crs=3832)
    (row,) = overlace.result("union", line, "-t_srs", "EPSG:4326")
    found = sorted((x, z) for piece in parts(row.shape) for x, _, z in piece.GetPoints())
    assert found == [pytest.approx(it) for it in [(-180, 100), (-177, 400), (179, 0), (180, 100)]]


@pytest.mark.parametrize("source, place, target, pieces", [
    (8859, (180, 20), 6933, 2), (8859, (180, -40), 8857, 2), (6933, (-30, 10), 8859, 2),
    (3571, (180, 65), "ESRI:54008", 2), (6933, (90, 0), 8858, 2),
    (6931, (0, 90), 6933, 1), (6932, (40, -87), 8857, 1), (6932, (0, -90), 8859, 1),
    (6931, (170, 86), 3035, 1), (3035, (0, 90), 6931, 1),
])
def test_equal_areas_stay_equal(overlace, make_layer, source, place, target, pieces):
    """A border may stray by a metre, and that bounds the difference."""
    given = shape(square(source, place, 8e5)).Difference(shape(square(source, place, 1e5)))
    crs = f"EPSG:{target}" if isinstance(target, int) else target
    (row,) = overlace.result("union", make_layer("a.gpkg", [given], crs=source), "-t_srs", crs)
    assert row.shape.IsValid() and len(parts(row.shape)) == pieces
    assert row.shape.GetArea() == pytest.approx(given.GetArea(), abs=given.Boundary().Length())


@pytest.mark.parametrize("target", [6933, 8859, 3035, 6931])
def test_the_whole_globe_keeps_its_area(overlace, make_layer, target):
    globe = make_layer("a.gpkg", [box(-180, -90, 180, 90)], crs=4326)
    (row,) = overlace.result("union", globe, "-t_srs", f"EPSG:{target}")
    assert row.shape.IsValid() and row.shape.GetArea() == pytest.approx(510065621.7e6, rel=1e-6)


@pytest.mark.parametrize("corners", [[(0, 0), (1e6, 0), (0, 1e6)], [(-1e6, 0), (1e6, 0), (0, -1e6)],
                                     [(0, -1e6), (0, 1e6), (1e6, 0)]])
def test_a_border_through_the_pole(overlace, make_layer, corners):
    given = shape(polygon(corners))
    (row,) = overlace.result("union", make_layer("a.gpkg", [given], crs=6932), "-t_srs", "EPSG:6933")
    assert row.shape.IsValid()
    assert row.shape.GetArea() == pytest.approx(given.GetArea(), abs=given.Boundary().Length())


@pytest.mark.parametrize("crs", [6931, 6932, 3031, 3413])
def test_four_cells_that_meet_at_the_pole(overlace, make_layer, crs):
    cells = [box(0, 0, x, y) for x in (-1e6, 1e6) for y in (-1e6, 1e6)]
    rows = overlace.result("union", make_layer("a.gpkg", cells, crs=crs), "--gaps", "-t_srs", "EPSG:4326")
    areas = [row.shape.GetArea() for row in rows]
    assert areas == pytest.approx([areas[0]] * 4, rel=1e-5)


def test_a_target_that_cannot_hold_the_result(overlace, make_layer):
    plot = make_layer("a.gpkg", [box(5e5, 5e6, 6e5, 6e6)], crs=25832)
    earth = make_layer("b.gpkg", [box(-180, -90, 180, 90)], crs=4326)
    message = overlace.error("union", plot, earth, "out.gpkg", status=1)
    assert "b.gpkg, feature 1" in message and "-t_srs EPSG:4326" in message
    assert len(overlace.result("union", plot, earth, "-t_srs", "EPSG:4326")) == 2


@pytest.mark.parametrize("tool", ["intersection", "union"])
def test_parts_give_the_same_rows(overlace, make_layer, tool):
    cells = [box(x, y, x + 2, y + 2) for x in range(-180, 180, 2) for y in range(-90, -70, 2)]
    cap = make_layer("a.gpkg", [box(-1e6, -9e5, 8e5, 1e6)], crs=3031)
    inputs = cap, make_layer("b.gpkg", cells, crs=4326)
    for order in inputs, inputs[::-1]:
        words = tool, *order, "--densify", "50m"
        whole, divided = overlace.result(*words), overlace.result(*words, "--memory", "1M")
        assert " parts" in divided.log and exact_rows(divided.path) == exact_rows(whole.path)
