"""What lies on the ground, by PROJ on single points and a point-in-polygon test in each layer's own CRS."""
import math
from functools import cache

import numpy
from osgeo import gdal, osr

from support.maps import parts, shape

METRES_PER_DEGREE = 111320


@cache
def reference(crs):
    result = osr.SpatialReference()
    result.SetFromUserInput(f"EPSG:{crs}" if isinstance(crs, int) else crs)
    result.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return result


@cache
def transformation(source, target):
    return osr.CoordinateTransformation(reference(source), reference(target))


def moved(points, source, target):
    """Points as an array. Those that PROJ refuses are infinite."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    osr.DontUseExceptions()
    try:
        given = [tuple(map(float, point)) for point in points]
        return numpy.array(transformation(source, target).TransformPoints(given))[:, :2]
    finally:
        osr.UseExceptions()
        gdal.PopErrorHandler()


def turn_of(crs):
    """The width of the world, if the map repeats along x."""
    return 360 if reference(crs).IsGeographic() else 2 * math.pi * 6378137 if crs == 3857 else None


def stepped(places, metres, bearing):
    """Longitudes and latitudes that far from these, on a sphere."""
    longitude, latitude = numpy.radians(places).T
    up = numpy.array([numpy.cos(latitude) * numpy.cos(longitude), numpy.cos(latitude) * numpy.sin(longitude),
                      numpy.sin(latitude)])
    east = numpy.array([-numpy.sin(longitude), numpy.cos(longitude), 0 * longitude])
    along = east * numpy.sin(bearing) + numpy.cross(up, east, axis=0) * numpy.cos(bearing)
    angle = numpy.radians(metres / METRES_PER_DEGREE)
    x, y, z = up * numpy.cos(angle) + along * numpy.sin(angle)
    return numpy.degrees([numpy.arctan2(y, x), numpy.arctan2(z, numpy.hypot(x, y))]).T


def rings(geometry):
    return [numpy.array(ring.GetPoints())[:, :2] for polygon in parts(shape(geometry)) for ring in polygon]


def contains(geometry, points):
    """For each point, whether a ray from it crosses the rings an odd number of times."""
    inside = numpy.zeros(len(points), bool)
    order = numpy.argsort(points[:, 1])
    x, y = points[order].T
    for ring in rings(geometry):
        ranks = numpy.searchsorted(y, ring[:, 1])
        for i in numpy.flatnonzero(numpy.diff(ranks)):
            (x0, y0), (x1, y1) = ring[i:i + 2]
            level = slice(*sorted(ranks[i:i + 2]))
            inside[order[level]] ^= x[level] < x0 + (y[level] - y0) / (y1 - y0) * (x1 - x0)
    return inside


def polygon(*outlines):
    closed = ([*outline, outline[0]] for outline in outlines)
    return "POLYGON (%s)" % ", ".join("(%s)" % ", ".join(f"{x} {y}" for x, y in ring) for ring in closed)


class Map:
    """Polygons in a CRS. If the map repeats along x, they lie between `west` and one turn further east."""

    def __init__(self, crs, shapes, west=None):
        self.crs, self.shapes, self.west = crs, list(map(shape, shapes)), west

    def write(self, make_layer, name):
        rows = [(geometry, {name: number}) for number, geometry in enumerate(self.shapes)]
        return make_layer(f"{name}.gpkg", rows, crs=self.crs)

    def covers(self, places):
        """A row of booleans for each polygon, with a column for each place."""
        places = numpy.asarray(places)
        points = moved(places, 4326, self.crs)
        if self.west is not None:
            points[:, 0] = (points[:, 0] - self.west) % turn_of(self.crs) + self.west
        # Far from its centre, a projection may give the coordinates of another place.
        with numpy.errstate(invalid="ignore"):
            points[~(abs(moved(points, self.crs, 4326)[:, 1] - places[:, 1]) < 0.1)] = math.inf
        return numpy.array([contains(it, points) for it in self.shapes]).reshape(-1, len(places))

    def is_clear(self, places, metres):
        """For each place, whether no border runs within that distance."""
        here = self.covers(places)
        around = (self.covers(stepped(places, metres, math.pi * i / 4)) for i in range(8))
        return numpy.all([(there == here).all(axis=0) for there in around], axis=0)

    def beside_borders(self, random, each, metres):
        """Places within that distance of points along every edge."""
        edges = [ring[i:i + 2] for it in self.shapes for ring in rings(it) for i in range(len(ring) - 1)]
        points = [start + share * (end - start) for start, end in edges for share in random.random(each)]
        places = moved(points, self.crs, 4326)
        places = places[numpy.isfinite(places).all(axis=1)]
        return stepped(places, metres, random.random(len(places)) * 2 * math.pi)


def world(crs, random, centre=0, top=90):
    """Uneven tiles of the whole globe, and last an ocean with lakes of land, as they are drawn in `crs`."""
    longitudes, latitudes = numpy.linspace(-180, 180, 10), numpy.linspace(-top, top, 7)
    grid = numpy.stack(numpy.meshgrid(longitudes, latitudes, indexing="ij"), axis=-1)
    grid[1:-1, :, 0] += random.uniform(-9, 9, (8, 7))
    grid[:, 1:-1, 1] += random.uniform(-7, 7, (10, 5))
    tiles = [grid[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]] for i in range(9) for j in range(6)]
    rim = numpy.array([*grid[:-1, 0], *grid[-1, :-1], *grid[:0:-1, -1], *grid[0, :0:-1]])
    islands = [(2 * tile.mean(axis=0) + tile) / 3 for tile in tiles]
    in_degrees = reference(crs).IsGeographic()

    def drawn(ring):
        if in_degrees:
            return ring + (centre, 0)
        # Edges along the seam follow the map's rim. PROJ may put the seam itself on either side.
        edges = zip(ring, numpy.roll(ring, -1, axis=0))
        steps = (numpy.linspace(a, b, 8 if abs(a[0] + b[0]) == 360 else 1, endpoint=False) for a, b in edges)
        return moved(numpy.concatenate(list(steps)) * (1 - 1e-11, 1) + (centre, 0), 4326, crs)

    shapes = [*(polygon(drawn(tile)) for tile in tiles), polygon(*map(drawn, [rim, *islands]))]
    return Map(crs, shapes, centre - 180 if in_degrees else None)


def stars(crs, random, place, metres):
    """Three overlapping polygons with long edges and a hole, around a longitude and latitude."""
    plane = reference(crs)
    radius = metres / (METRES_PER_DEGREE if plane.IsGeographic() else plane.GetLinearUnits())

    def ring(centre, least, most):
        angles = (numpy.arange(7) + random.uniform(0, 0.8, 7)) * 2 * math.pi / 7
        return centre + (random.uniform(least, most, 7) * [numpy.cos(angles), numpy.sin(angles)]).T * radius

    centres = moved([place], 4326, crs) + random.uniform(-0.2, 0.2, (3, 2)) * radius
    shapes = [polygon(ring(centre, 0.4, 0.7), ring(centre, 0.05, 0.2)) for centre in centres]
    return Map(crs, shapes, turn_of(crs) and centres[0, 0] - turn_of(crs) / 2)


def check_pairs(rows, result, maps, places, stray=1):
    """The rows must be the intersection of two maps, which are given by the name of their field."""
    assert all(row.shape.IsValid() for row in rows)
    (first, a), (second, b) = maps.items()
    places = places[a.is_clear(places, 2 * stray) & b.is_clear(places, 2 * stray)]
    right = a.covers(places)[:, None] & b.covers(places)[None]
    assert right.any() and not right.all()
    found = numpy.zeros(right.shape, int)
    for row, inside in zip(rows, Map(result.crs, [row.shape for row in rows], result.west).covers(places)):
        found[row[first], row[second]] += inside
    wrong = numpy.argwhere(found != right)
    assert not len(wrong), f"{len(wrong)} differences: {[(i, j, *places[k]) for i, j, k in wrong[:4]]}"
