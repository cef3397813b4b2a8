"""Coverages whose features have each been spoiled by themselves, and GEOS's view of them."""
import random

from osgeo import ogr

SPOILINGS = "shifted", "thinned", "rounded", "drawn anew"


def rough_cells(chance, size):
    """Rings of about 100 by 100 that fit together. Some cells are left out, as lakes."""
    steps, step = 4, 25
    side = range(size * steps + 1)
    at = {(i, j): (step * i + chance.uniform(-8, 8), step * j + chance.uniform(-8, 8))
          for i in side for j in side}
    up = range(steps)
    around = [*((k, 0) for k in up), *((steps, k) for k in up), *((steps - k, steps) for k in up),
              *((0, steps - k) for k in up)]
    origins = [(i, j) for i in side[:-1:steps] for j in side[:-1:steps] if chance.random() < 0.9]
    chance.shuffle(origins)
    return [[at[i + di, j + dj] for di, dj in around] for i, j in origins]


def spoiled_ring(ring, how, chance):
    if how == "shifted":
        dx, dy = chance.uniform(-1, 1), chance.uniform(-1, 1)
        return [(x + dx, y + dy) for x, y in ring]
    if how == "thinned":
        return [point for i, point in enumerate(ring) if i % 4 == 0 or chance.random() < 0.7]
    if how == "rounded":
        step = chance.choice([0.5, 1, 2])
        return [(round(x / step) * step, round(y / step) * step) for x, y in ring]
    shares = [k / 3 for k in range(3)]
    return [(x + t * (to_x - x) + chance.uniform(-1, 1), y + t * (to_y - y) + chance.uniform(-1, 1))
            for (x, y), (to_x, to_y) in zip(ring, ring[1:] + ring[:1])
            for t in shares if not t or chance.random() < 0.5]


def spoiled_rows(how, size, seed=0, place=lambda x, y: (500_000 + x, 5_600_000 + y)):
    """Rows for write_layer(). Without a way of spoiling, they fit."""
    chance = random.Random(seed)
    rings = [spoiled_ring(ring, how, chance) if how else ring for ring in rough_cells(chance, size)]
    texts = (", ".join("%r %r" % place(*point) for point in [*ring, ring[0]]) for ring in rings)
    return [(f"POLYGON (({text}))", {"n": n}) for n, text in enumerate(texts)]


def union_of(shapes):
    collection = ogr.Geometry(ogr.wkbMultiPolygon)
    for shape in shapes:
        for part in ogr.ForceToMultiPolygon(shape):
            collection.AddGeometry(part)
    return collection.UnionCascaded()


def voids_in(union):
    for part in ogr.ForceToMultiPolygon(union):
        for ring in list(part)[1:]:
            void = ogr.Geometry(ogr.wkbPolygon)
            void.AddGeometry(ring)
            yield void
