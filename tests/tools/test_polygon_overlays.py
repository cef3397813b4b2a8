"""The overlay tools on polygons: rows, fields and options."""
import pytest
from osgeo import ogr
from support.maps import box, parts, same_points

BOTH = {(1, 7): 2, (2, 7): 4}
FIRST = {(1, None): 14, (2, None): 12}
SECOND = {(None, 7): 6}


@pytest.mark.parametrize(
    "tool, areas",
    [
        ("intersection", BOTH),
        ("union", BOTH | FIRST | SECOND),
        ("identity", BOTH | FIRST),
        ("symdifference", FIRST | SECOND),
        ("update", FIRST | {(None, 7): 12}),
    ],
)
def test_tools_with_the_fields_of_both_layers(overlace, squares, tool, areas):
    result = overlace.result(tool, *squares, "--verify")
    assert list(result.fields) == ["id", "name", "pop", "zone", "NAME_2"]
    assert result.geometry_type == ogr.wkbMultiPolygon
    assert result.crs.GetAuthorityCode(None) == "32631"
    assert result.areas("id", "zone") == areas
    assert [row.id for row in result] == list(range(1, len(areas) + 1))
    assert all((row["name"] == "west") == (row["id"] == 1) for row in result)


@pytest.mark.parametrize("tool, areas", [("clip", {1: 2, 2: 4}), ("erase", {1: 14, 2: 12})])
def test_masks_give_no_fields(overlace, squares, tool, areas):
    result = overlace.result(tool, *squares, "--verify")
    assert list(result.fields) == ["id", "name", "pop"]
    assert result.areas("id") == areas


def test_borders_within_a_mask_do_not_cut(overlace, squares):
    [row] = overlace.result("clip", squares[1], squares[0])
    assert len(parts(row.shape)) == 1 and same_points(row.shape, box(3, 2, 6, 4))


def test_three_layers_in_one_pass(overlace, squares, make_layer):
    third = make_layer("c.gpkg", [(box(5, 3, 9, 5), {"id": 9})])
    result = overlace.result("intersection", *squares, third, "--verify")
    assert result.areas("id", "zone", "id_2") == {(2, 7, 9): 1}
    assert overlace.result("difference", *squares, third, "--verify").areas("id") == {1: 14, 2: 10}


@pytest.fixture
def pile(make_layer):
    return make_layer("pile.gpkg", [(box(2 * n, 0, 2 * n + 3, 1), {"n": n, "pop": 30}) for n in (0, 1)])


def test_one_layer_is_stacked_by_default(overlace, pile):
    result = overlace.result("union", pile, "--verify")
    assert sorted((row["n"], row.shape.GetArea()) for row in result) == [(0, 1), (0, 2), (1, 1), (1, 2)]
    assert overlace.result("union", pile, "--overlaps", "pairs").areas("n") == {0: 3, 1: 3}


def test_flat_rows_count_name_and_sum_their_features(overlace, pile, make_layer):
    result = overlace.result("union", pile, "--overlaps", "flat", "--apportion", "pop", "--verify")
    assert list(result.fields) == ["pop", "count", "ids"]
    assert result.areas("ids", "count", "pop") == {("1", 1, 20): 2, ("1,2", 2, 20): 1, ("2", 1, 20): 2}
    strip = make_layer("strip.gpkg", [box(0, 0, 3, 1)])
    both = overlace.result("intersection", pile, strip, "--overlaps", "flat")
    assert both.areas("ids", "ids_2", "count") == {("1", "1", 2): 2, ("1,2", "1", 3): 1}


@pytest.mark.parametrize("tool", [["union"], ["dissolve", "--by", "n"]])
def test_gaps_have_null_fields(overlace, make_layer, tool):
    frame = [box(0, 0, 3, 1), box(0, 2, 3, 3), box(0, 1, 1, 2), box(2, 1, 3, 2)]
    layer = make_layer("frame.gpkg", [(side, {"n": n}) for n, side in enumerate(frame)])
    assert same_points(
        overlace.result(*tool, layer, "--gaps", "--verify").by("n")[None].shape, box(1, 1, 2, 2)
    )


def test_dissolve_groups_and_sums(overlace, make_layer):
    values = [("x", 1, 0.5), ("x", 2**53, None), (None, None, 1.5), (None, None, 2.0), ("", 4, None)]
    rows = [(box(n, 0, n + 1, 1), dict(zip(("kind", "whole", "real"), row))) for n, row in enumerate(values)]
    layer = make_layer("in.gpkg", rows)
    result = overlace.result(
        "dissolve", layer, "--by", "KIND", "--sum", "whole,real", "--source-ids", "--verify"
    )
    assert result.areas("kind", "whole", "real", "ids") == {
        ("x", 2**53 + 1, 0.5, "1,2"): 2,
        (None, None, 3.5, "3,4"): 2,
        ("", 4, None, "5"): 1,
    }
    [whole] = overlace.result("dissolve", layer)
    assert not whole and len(parts(whole.shape)) == 1 and same_points(whole.shape, box(0, 0, 5, 1))


def test_a_sum_that_overflows_is_an_error(overlace, make_layer):
    layer = make_layer("in.gpkg", [(box(0, 0, 1, 1), {"n": 2**62})] * 2)
    assert "outgrows 64 bits" in overlace.error("dissolve", layer, "out.gpkg", "--sum", "n", status=1)


def test_field_choices_prefixes_and_ids(overlace, squares):
    result = overlace.result(
        "union", *squares, "-input_fields", "pop", "--method-prefix", "b_", "--source-ids"
    )
    assert list(result.fields) == ["pop", "b_zone", "b_NAME", "source_id", "source_id_2"]
    assert set(result.by("source_id", "source_id_2")) == {(1, 1), (2, 1), (1, None), (2, None), (None, 1)}
    assert not overlace.result("union", *squares, "-input_fields", "NONE", "-method_fields", "NONE").fields


def test_merged_fields_take_the_later_value_and_the_wider_type(overlace, squares, make_layer):
    patch = make_layer(
        "patch.gpkg", [(box(3, 0, 5, 4), {"Name": "new", "pop": 0.5, "id": "p", "year": 2024})]
    )
    result = overlace.result("update", squares[0], patch, "--merge-fields")
    assert result.areas("id", "name", "pop", "year") == {
        ("1", "west", 160, None): 12,
        ("2", None, 32, None): 12,
        ("p", "new", 0.5, 2024): 8,
    }


def test_apportion_and_measure(overlace, squares):
    result = overlace.result("intersection", *squares, "--apportion", "pop,zone", "--measure")
    assert result.fields["pop"] == ogr.OFTReal
    assert [result.by("id")[1][name] for name in ("pop", "zone", "area")] == pytest.approx([20, 7 / 6, 2])


def test_an_invalid_feature_is_apportioned_by_its_repaired_area(overlace, make_layer):
    bow_tie = make_layer("tie.gpkg", [("POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))", {"pop": 10})])
    result = overlace.result(
        "clip", bow_tie, make_layer("half.gpkg", [box(0, 0, 1, 2)]), "--apportion", "pop", "--verify"
    )
    assert result.areas("pop") == {5: 1}
    assert "area 2 m2 on the map, in the result 1 m2 (50%)\n    1 invalid and repaired: id 1" in result.log


EARTH = 510_065_621_724_088.5  # the surface of WGS 84, in square metres


@pytest.mark.parametrize(
    "geometry, field, metres",
    [
        ("POLYGON ((0 0, 90 0, 90 90, 0 90, 0 0))", "area", EARTH / 8),
        (box(-180, -90, 180, 90), "area", EARTH),
        (box(-180, 0, 180, 90), "area", EARTH / 2),
        ("LINESTRING (10 0, 10 90)", "length", 10_001_965.729),
    ],
)
def test_geographic_sizes_are_on_the_ellipsoid(overlace, make_layer, geometry, field, metres):
    [row] = overlace.result("union", make_layer("in.gpkg", [geometry], crs=4326), "--measure")
    assert row[field] == pytest.approx(metres, rel=1e-9)


def test_a_decimal_grid_is_valid_as_written(overlace, make_layer):
    a = make_layer("a.gpkg", ["POLYGON ((0.004 0, 1.2345 0.0711, 0.777 0.9333, 0.004 0))"])
    b = make_layer("b.gpkg", ["POLYGON ((0.1 0.503, 0.9 -0.2, 1.317 0.61, 0.1 0.503))"])
    result = overlace.result("union", a, b, "--grid", "0.01", "--verify")
    rings = [ring.GetPoints() for row in result for part in parts(row.shape) for ring in part]
    assert len(result) == 3
    assert all(value == round(value, 2) for ring in rings for point in ring for value in point)


@pytest.mark.parametrize("option, value", [("--min-area", 0.5), ("--min-width", 0.2)])
def test_small_pieces_are_merged_and_told_of(overlace, squares, make_layer, option, value):
    other = make_layer(
        "other.gpkg", [(box(0, 0, 4.0625, 4), {"zone": 1}), (box(4.0625, 0, 8, 4), {"zone": 2})]
    )
    result = overlace.result("union", squares[0], other, option, value)
    assert set(result.areas("id", "zone")) == {(1, 1), (2, 2)}
    assert sum(row.shape.GetArea() for row in result) == 32
    assert "merged 1 small piece into neighbours: an area of 0.25 m2 changed hands" in result.log


def test_tolerance_moves_the_later_layer(overlace, squares, make_layer):
    other = make_layer("other.gpkg", [(box(0.01, -0.02, 4.03, 4.01), {"zone": 1})])
    result = overlace.result("union", squares[0], other, "--tolerance", 0.05, "--verify")
    assert result.areas("id", "zone") == {(1, 1): 16, (2, None): 16}


def test_an_empty_result_keeps_its_fields_and_type(overlace, squares, make_layer):
    nothing = make_layer("nothing.gpkg", [], geometry_type=ogr.wkbPolygon, fields={"zone": ogr.OFTInteger})
    result = overlace.result("intersection", squares[0], nothing, "--measure", "--preview", "empty.png")
    assert not result and result.geometry_type == ogr.wkbMultiPolygon
    assert list(result.fields) == ["id", "name", "pop", "zone", "area"]
