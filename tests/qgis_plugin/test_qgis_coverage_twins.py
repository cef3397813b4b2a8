"""The twins that split, validate, clean and simplify."""
import pytest
from qgis.core import QgsApplication, QgsProcessingException, QgsWkbTypes
from support.maps import box
from support.qgis_layers import areas, memory_layer


@pytest.fixture(params=["overlace", "native"])
def coverage(request, project):
    """Runs our algorithm or, where this QGIS has it, the native one: both must pass the same test."""
    import processing

    def run(name, **parameters):
        if QgsApplication.processingRegistry().algorithmById(f"{request.param}:{name}") is None:
            assert request.param == "native"
            pytest.skip(f"this QGIS has no {name}")
        return processing.run(f"{request.param}:{name}", parameters)

    return run


def plots(*shapes):
    return memory_layer(["plot:integer"], [(shape, number) for number, shape in enumerate(shapes)])


def framed(gap):
    """Two plots with a gap between them, which a third and a fourth close at its ends."""
    left, right = 10, 10 + gap
    return plots(
        box(0, 0, left, 10),
        box(right, 0, 20, 10),
        *(
            f"POLYGON ((0 {y}, {left} {y}, {right} {y}, 20 {y}, 20 {far}, 0 {far}, 0 {y}))"
            for y, far in ((0, -5), (10, 15))
        ),
    )


@pytest.mark.parametrize(
    "kind, shapes",
    [
        ("Polygon", [box(0, 0, 10, 10), box(10, 0, 20, 4), box(30, 0, 40, 9)]),
        ("LineString", ["LINESTRING (0 1, 9 1, 9 9, 0 9)", "LINESTRING (30 0, 40 0)"]),
    ],
)
def test_split_with_lines(run, kind, shapes):
    def pieces(layer):
        return sorted((it["n"], it.geometry().area(), it.geometry().length()) for it in layer.getFeatures())

    layer = memory_layer(["n:integer"], [(shape, n) for n, shape in enumerate(shapes)], kind=kind)
    blades = memory_layer([], [("LINESTRING (4 -1, 4 11)",), ("LINESTRING (-1 2, 21 2)",)], kind="LineString")
    ours, native = (run(f"{it}:splitwithlines", INPUT=layer, LINES=blades) for it in ("overlace", "native"))
    assert (ours.fields().names(), ours.wkbType()) == (native.fields().names(), native.wkbType())
    assert pieces(ours) == pieces(native) and ours.featureCount() >= 5


@pytest.mark.parametrize("width, is_valid", [(0, True), (0.25, True), (1, False)])
def test_validate_finds_gaps_up_to_the_width(coverage, width, is_valid):
    results = coverage("coveragevalidate", INPUT=framed(0.5), GAP_WIDTH=width, INVALID_EDGES="memory:")
    assert results["IS_VALID"] == is_valid


def test_a_check_can_stop_a_model(run):
    assert run("check", INPUT=framed(0.5), GAP_WIDTH=0.25, FAIL=True).featureCount() == 0
    with pytest.raises(QgsProcessingException, match="faults"):
        run("check", INPUT=framed(0.5), GAP_WIDTH=1, FAIL=True)


def test_validate_gives_lines(run):
    import processing

    layer = plots(box(0, 0, 6, 4), box(5, 1, 9, 3))
    assert processing.run("overlace:coveragevalidate", {"INPUT": layer})["IS_VALID"] is False
    edges = processing.run("overlace:coveragevalidate", {"INPUT": layer, "INVALID_EDGES": "memory:"})
    edges = edges["INVALID_EDGES"]
    assert edges.wkbType() == QgsWkbTypes.LineString
    assert [row.geometry().length() for row in edges.getFeatures()] == [6]


@pytest.mark.parametrize("strategy, area", [(1, 40), (2, 60), (3, 60)])
def test_clean_gives_an_overlap_to_whom_the_strategy_names(coverage, strategy, area):
    layer = plots(box(0, 0, 15, 4), box(10, 0, 26, 4))
    result = coverage("coverageclean", INPUT=layer, OVERLAP_MERGE_STRATEGY=strategy, OUTPUT="memory:")
    assert areas(result["OUTPUT"], "plot") == {0: area, 1: 104 - area}


@pytest.mark.parametrize(
    "more, area", [({}, 395), ({"MAXIMUM_GAP_WIDTH": 1}, 400), ({"SNAPPING_DISTANCE": 1}, 400)], ids=str
)
def test_clean_closes_gaps(coverage, more, area):
    result = coverage("coverageclean", INPUT=framed(0.5), **more, OUTPUT="memory:")["OUTPUT"]
    assert sum(areas(result, "plot").values()) == pytest.approx(area)


@pytest.mark.parametrize("keeps_outline, sizes", [(False, {0: 100, 1: 100}), (True, {0: 100.5, 1: 100})])
def test_simplify(coverage, keeps_outline, sizes):
    layer = plots(
        "POLYGON ((0 0, 10 0, 10.1 5, 10 10, 5 10.1, 0 10, 0 0))",
        "POLYGON ((10 0, 20 0, 20 10, 10 10, 10.1 5, 10 0))",
    )
    more = {"TOLERANCE": 1, "PRESERVE_BOUNDARY": keeps_outline, "OUTPUT": "memory:"}
    assert areas(coverage("coveragesimplify", INPUT=layer, **more)["OUTPUT"], "plot") == pytest.approx(sizes)
