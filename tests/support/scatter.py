"""Seeded layers on a small lattice, where shapes often touch or coincide and GEOS never has to round."""
import random

from osgeo import ogr

from support.maps import box, parts

KINDS = ["points", "lines", "polygons"]


def scatter(kind, count, seed, side=12):
    """Rows for write_layer(), with the fields `n` (the position), `value` and `label`."""
    chance = random.Random(seed)

    def shape():
        x, y, w, h = chance.randrange(side), chance.randrange(side), chance.randint(1, 4), chance.randint(
            1, 4)
        plain = chance.random() < 0.6
        if kind == "points":
            return f"POINT ({x} {y})" if plain else f"MULTIPOINT ({x} {y}, {x + w} {y})"
        if kind == "lines":
            return f"LINESTRING ({x} {y}, {x + w} {y}{'' if plain else f', {x + w} {y + h}'})"
        return box(x, y, x + w, y + h) if plain else f"POLYGON (({x} {y}, {x + w} {y}, {x} {y + w}, {x} {y}))"

    return [(shape(), {"n": n, "value": chance.randrange(100), "label": chance.choice("abc")})
            for n in range(count)]


def size_of(geometry, dimension):
    sizes = [lambda part: 1, ogr.Geometry.Length, ogr.Geometry.GetArea]
    return sum(sizes[dimension](part) for part in parts(geometry) if part.GetDimension() == dimension)
