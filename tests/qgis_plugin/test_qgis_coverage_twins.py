"""The twins that split, validate, clean and simplify."""
import pytest
from qgis.core import QgsApplication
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


@pytest.mark.parametrize("keeps_outline, sizes", [(False, {0: 100, 1: 100}), (True, {0: 100.5, 1: 100})])
def test_simplify(coverage, keeps_outline, sizes):
    layer = plots(
        "POLYGON ((0 0, 10 0, 10.1 5, 10 10, 5 10.1, 0 10, 0 0))",
        "POLYGON ((10 0, 20 0, 20 10, 10 10, 10.1 5, 10 0))",
    )
    more = {"TOLERANCE": 1, "PRESERVE_BOUNDARY": keeps_outline, "OUTPUT": "memory:"}
    assert areas(coverage("coveragesimplify", INPUT=layer, **more)["OUTPUT"], "plot") == pytest.approx(sizes)
