"""Windows that are not boxes."""
import random

from support.maps import shape


def test_a_slanted_side_is_exact(overlace, make_layer):
    triangle = make_layer("window.gpkg", ["POLYGON ((0 0, 1000 0, 1000 1000, 0 0))"])
    above = "0.5 0.5000000000000001"
    shapes = [form % end for form in ("POINT (%s)", "LINESTRING (0 9, %s)") for end in (above, "0.5 0.5")]
    layer = make_layer("a.gpkg", [(each, {"n": n}) for n, each in enumerate(shapes)])
    assert [row["n"] for row in overlace.result("window", layer, "--windows", triangle)] == [1, 3]


def test_geos_agrees_on_a_lattice(overlace, make_layer):
    chance = random.Random(1)

    def random_shape():
        a, b, c = (f"{chance.randrange(9)} {chance.randrange(9)}" for _ in range(3))
        framed = f"POLYGON ((-1 -1, 9 -1, 9 9, -1 9, -1 -1), ({a}, {b}, {c}, {a}))"
        kinds = [f"POINT ({a})", f"LINESTRING ({a}, {b})", f"POLYGON (({a}, {b}, {c}, {a}))", framed]
        return shape(chance.choice(kinds))

    features, windows = ([it for it in (random_shape() for _ in range(60)) if it.IsValid()] for _ in "ab")
    rows = overlace.result(
        "window",
        make_layer("a.gpkg", [(each, {"n": n}) for n, each in enumerate(features)]),
        "--windows",
        make_layer("b.gpkg", [(each, {"w": w}) for w, each in enumerate(windows)]),
    )
    meeting = {(n, w) for n, a in enumerate(features) for w, b in enumerate(windows) if a.Intersects(b)}
    assert set(rows.by("n", "w")) == meeting
