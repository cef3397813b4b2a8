"""Shapes with circular arcs: making them, listing their arcs, and measuring them exactly."""
import math

from support.maps import shape


def on_circle(x, y, radius, degrees):
    return x + radius * math.cos(math.radians(degrees)), y + radius * math.sin(math.radians(degrees))


def spelt(*points):
    return "(%s)" % ", ".join(" ".join(map(repr, point)) for point in points)


def arc(*points):
    return "CIRCULARSTRING " + spelt(*points)


def ring(*sections):
    """Each is an arc() or a spelt() line."""
    return "COMPOUNDCURVE (%s)" % ", ".join(sections)


def surface(*rings):
    return "CURVEPOLYGON (%s)" % ", ".join(rings)


def disc(x, y, radius):
    return surface(arc((x - radius, y), (x + radius, y), (x - radius, y)))


def curves_in(geometry):
    """Its line strings and circular strings."""
    if geometry.GetGeometryCount() == 0:
        return [geometry.Clone()]
    return [curve for member in geometry for curve in curves_in(member)]


def arcs_in(*geometries):
    """Each arc's three points, from its lesser end."""
    strings = [curve.GetPoints() for geometry in geometries for curve in curves_in(shape(geometry))
               if curve.GetGeometryName() == "CIRCULARSTRING"]
    triples = (tuple(points[i:i + 3]) for points in strings for i in range(0, len(points) - 2, 2))
    return sorted(min(triple, triple[::-1]) for triple in triples)


def is_on_circle(triple, x, y, radius, within=1e-9):
    return all(abs(math.dist(point[:2], (x, y)) - radius) < within for point in triple)


def fine_area(geometry):
    """From two linear forms, as the chords' loss falls with the square of their angle."""
    coarse, fine = (shape(geometry).GetLinearGeometry(degrees).GetArea() for degrees in (0.1, 0.05))
    return fine + (fine - coarse) / 3
