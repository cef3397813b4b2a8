"""The words of ogr_layer_algebra give what that tool gives."""
import pytest
from osgeo_utils import ogr_layer_algebra
from support.maps import box, read_layer, same_points

MODES = ["Union", "Intersection", "SymDifference", "Identity", "Update", "Clip", "Erase"]
INPUTS = "-input_ds a.gpkg -method_ds b.gpkg"


@pytest.fixture(autouse=True)
def layers(make_layer, tmp_path, monkeypatch):
    """The second feature only touches the method layer."""
    monkeypatch.chdir(tmp_path)
    make_layer("a.gpkg", [(box(0, 0, 2, 2), {"id": 1, "A": 1.5}), (box(4, 0, 6, 2), {"id": 2, "A": 2.5})])
    make_layer("b.gpkg", [(box(1, 1, 4, 3), {"id": 7, "B": "z"})])


def in_order(rows):
    return sorted(rows, key=lambda row: (str(row), row.shape.GetEnvelope()))


def assert_same_result(overlace, *commands, output="{}.gpkg -f GPKG -output_lyr out"):
    for words in commands:
        assert ogr_layer_algebra.main(["", *f"{words} -output_ds {output.format('theirs')} -q".split()]) == 0
        overlace(*f"{words} -output_ds {output.format('ours')} -quiet".split())
    ours, theirs = (read_layer(output.format(name).split()[0]) for name in ("ours", "theirs"))
    assert list(ours.fields.items()) == list(theirs.fields.items())
    assert ours.geometry_type == theirs.geometry_type or "PROMOTE_TO_MULTI" in words
    assert (ours.crs and ours.crs.GetName()) == (theirs.crs and theirs.crs.GetName())
    assert len(ours) == len(theirs) > 0
    for our, their in zip(in_order(ours), in_order(theirs)):
        assert our == their and same_points(our.shape, their.shape)
        assert our.shape.GetGeometryName() == their.shape.GetGeometryName()


@pytest.mark.parametrize("mode", MODES)
def test_modes(overlace, mode):
    assert_same_result(overlace, f"{INPUTS} {mode}")


@pytest.mark.parametrize(
    "words",
    [
        "union -opt INPUT_PREFIX=i_",
        "Identity -opt method_prefix=m_ -opt SKIP_FAILURES=YES",
        "Update -opt INPUT_PREFIX=x_ -opt METHOD_PREFIX=x_",
        "Update -opt INPUT_PREFIX=i_",
        "Update -method_fields B",
        "Erase -opt INPUT_PREFIX=i_ -opt METHOD_PREFIX=m_ -input_fields A",
        "Union -input_fields A -method_fields B",
        "Intersection -input_fields NONE",
        "Union -input_fields ALL -method_fields NONE -opt METHOD_PREFIX=m_",
        "Union -opt KEEP_LOWER_DIMENSION_GEOMETRIES=NO -opt PROMOTE_TO_MULTI=YES",
        "Intersection -opt USE_PREPARED_GEOMETRIES=NO -opt PRETEST_CONTAINMENT=YES",
        "Intersection -nlt POLYGON -a_srs EPSG:32632",
        "Union -nlt MULTIPOLYGON25D -opt PROMOTE_TO_MULTI=YES",
        "Clip -input_lyr a -method_lyr b -lco FID=key -dsco VERSION=1.2",
    ],
)
def test_flags(overlace, words):
    assert_same_result(overlace, f"{words} {INPUTS}")


@pytest.mark.parametrize("option", ["SKIP_FAILURES=NO", "PROMOTE_TO_MULTI=YES"])
def test_a_layer_of_polygons_takes_rows_of_several_parts(overlace, make_layer, option):
    make_layer("strip.gpkg", [box(0.5, -1, 1, 3)])
    assert_same_result(overlace, f"Erase -input_ds a.gpkg -method_ds strip.gpkg -nlt POLYGON -opt {option}")


def test_a_layer_may_have_the_name_of_a_mode(overlace, make_layer):
    make_layer("b.gpkg", [(box(1, 1, 3, 3), {"id": 9})], layer="clip")
    assert_same_result(overlace, f"Union {INPUTS} -method_lyr clip -opt METHOD_PREFIX=m_")


@pytest.mark.parametrize("output", ["{}.shp", "{} -output_lyr out"])
def test_shapefiles_are_the_default(overlace, output):
    assert_same_result(overlace, f"SymDifference {INPUTS} -a_srs NONE", output=output)


@pytest.mark.parametrize("second", ["Erase", "Update", "SymDifference -overwrite"])
def test_an_existing_layer_is_added_to_or_replaced(overlace, second):
    assert_same_result(overlace, f"Clip {INPUTS}", f"{second} {INPUTS}")


@pytest.mark.parametrize(
    "words, message",
    [
        (f"Union {INPUTS}", "-output_ds"),
        (f"{INPUTS} -output_ds o.shp", "Union, Intersection"),
        (f"Union {INPUTS} -output_ds o.shp -opt PROMOTE=YES", "PROMOTE_TO_MULTI"),
    ],
)
def test_wrong_usage(overlace, words, message):
    assert message in overlace.error(*words.split())
