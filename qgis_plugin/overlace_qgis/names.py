"""What a QGIS user calls the tools and their options, and searches the toolbox for."""
from __future__ import annotations

# By tool: its title, and further phrases that find it, among them the names of other programs' tools.
TITLES_AND_TAGS = {
    "borders": ("Shared borders", "neighbours, neighbors, adjacent, polygon to line, boundary, touching"),
    "buffer": ("Buffer", "grow, shrink, distance, multi-ring buffer, single sided buffer, variable, offset"),
    "check": ("Validate coverage", "check validity, topology checker, find gaps, overlaps, dangles"),
    "clean": ("Clean coverage", "fix topology, repair, remove gaps, overlaps, slivers, snap"),
    "clip": ("Clip", "crop, cut, mask, cookie cutter"),
    "count": ("Count points in polygon", "points in polygons, tally, sum, weight, aggregate points"),
    "crossings": ("Line intersections", "intersect lines, crossing points, junctions, nodes"),
    "delaunay": ("Delaunay triangulation", "TIN, mesh, terrain, constrained, breaklines"),
    "difference": ("Difference", "erase, subtract, remove, outside"),
    "dissolve": ("Dissolve", "merge, combine, aggregate, group, unary union, merge lines"),
    "graph": ("Neighbour graph", "neighbor, minimum spanning tree, gabriel, network, connect points"),
    "guards": ("Guards of polygons", "art gallery, visibility, cameras"),
    "hull": ("Convex hull", "minimum bounding geometry, envelope"),
    "identity": ("Identity", "overlay, label, attribute"),
    "interpolate": ("Interpolate heights at points", "TIN interpolation, elevation, drape, sample, terrain"),
    "intersection": ("Intersection", "intersect, overlay, overlap, common"),
    "join": (
        "Spatial join",
        "join attributes by location, join attributes by nearest, nearest neighbour, nearest neighbor, "
        "closest, near, distance to nearest hub, largest overlap",
    ),
    "kernel": ("Kernel of polygons", "visibility, star-shaped"),
    "locate": ("Add polygon fields to points", "point in polygon, spatial join, join attributes by location"),
    "polygonize": ("Polygonize", "lines to polygons, feature to polygon, faces, build areas"),
    "select": (
        "Extract by location",
        "select by location, extract within distance, select within distance, spatial query, filter",
    ),
    "simplify": ("Simplify coverage", "generalize, generalise, douglas-peucker, topology, reduce vertices"),
    "split": ("Split with lines", "cut, divide, split lines at points, knife"),
    "summarize": (
        "Summarize within zones",
        "join attributes by location (summary), spatial join, summarise, zonal statistics, sum line lengths, "
        "overlap analysis, areal interpolation, apportion, area weighted average",
    ),
    "symdifference": ("Symmetrical difference", "symmetric, xor, overlay"),
    "tabulate": ("Tabulate intersection", "tabulate area, cross tabulation, overlap analysis, change matrix"),
    "triangulate": ("Triangulate polygons", "tessellate, triangles, mesh"),
    "union": ("Union", "overlay, combine, self overlaps, count overlapping features"),
    "update": ("Update", "overlay, replace, paste, cover"),
    "voronoi": ("Voronoi polygons", "thiessen, proximity, catchment, cells"),
    "window": ("Extract by extent", "clip by extent, bounding box, rectangle, tiles, sheets"),
}
LABELS = {
    "-input_fields": "Input fields to keep (empty keeps all)",
    "-method_fields": "Overlay fields to keep (empty keeps all)",
    "--input-prefix": "Input fields prefix",
    "--method-prefix": "Overlay fields prefix",
    "--first": "Fields to copy from each group's first feature (empty copies all)",
    "--overlaps": "Overlaps within a layer",
    "--boundary": "Polygons that get what lies on their border",
    "--min-area": "Minimum area (in square units)",
    "-t_srs": "CRS of the result",
    "--densify": "How far a reprojected edge may stray",
    "--edges": "Course of edges in degrees",
    "--geodesic": "Measure on the ellipsoid",
    "--min-width": "Minimum width",
    "--drop-area": "Leave out pieces under this area (in square units)",
    "--drop-width": "Leave out pieces under this width",
    "--stats": "Statistics, such as sum:population,mean:income",
    "--nearest": "Number of nearest features",
    "--ties": "Also match those as near as the last",
    "--fail": "End with an error if there is a fault",
    "--overlap-rule": "Who gets a wider overlap",
    "--min-share": "Minimum share of the feature (from 0 to 1)",
    "--max-error": "Maximum error, in place of segments",
    "--field-unit": "Unit of the distance field, such as km",
}
# For options that QGIS sets in other ways than by a parameter.
PLACES = {
    **dict.fromkeys(("-a_srs", "-input_srs", "-method_srs"), "“Assigned CRS” in Layer Properties > Source"),
    "--encoding": "“Data source encoding” in Layer Properties > Source",
    "--report": "“Report”",
}


def title_of(tool: str) -> str:
    return TITLES_AND_TAGS[tool][0] if tool in TITLES_AND_TAGS else tool.capitalize()


def tags_of(tool: str) -> list[str]:
    return TITLES_AND_TAGS[tool][1].split(", ") if tool in TITLES_AND_TAGS else []
