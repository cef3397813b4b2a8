#!/usr/bin/python3
"""mesh_earcut.py LAYER LIMIT: the CPU seconds that earcut takes for a layer's polygons.

Run by mesh_benchmark, which reads the last line. That is "inf" if the limit ended the run.
The cost of calling from Python is measured on a triangle and taken off.
"""
import signal
import sys
import time

import mapbox_earcut
import numpy as np
from numpy.typing import NDArray
from osgeo import ogr

Rings = tuple[NDArray[np.float64], NDArray[np.uint32]]


def rings_of(polygon: ogr.Geometry) -> Rings:
    """The vertices without the closing ones, and where each ring ends."""
    wkb, offset, rings = bytes(polygon.ExportToWkb(ogr.wkbNDR)), 9, []
    while offset < len(wkb):
        count = int.from_bytes(wkb[offset:offset + 4], "little")
        rings.append(np.frombuffer(wkb, "<f8", 2 * count, offset + 4).reshape(-1, 2)[:-1])
        offset += 4 + 16 * count
    return np.concatenate(rings), np.cumsum([len(ring) for ring in rings], dtype=np.uint32)


def seconds(polygons: list[Rings]) -> float:
    start = time.process_time()
    for vertices, ends in polygons:
        mapbox_earcut.triangulate_float64(vertices, ends)
    return time.process_time() - start


def main() -> None:
    dataset = ogr.Open(sys.argv[1])
    polygons = [rings_of(part) for feature in dataset.GetLayer(0) for part in feature.geometry()]
    triangle = rings_of(ogr.CreateGeometryFromWkt("POLYGON ((0 0, 1 0, 0 1, 0 0))"))
    calls = min(seconds([triangle] * len(polygons)) for _ in range(3))
    print("inf", flush=True)
    signal.setitimer(signal.ITIMER_VIRTUAL, float(sys.argv[2]))
    best = seconds(polygons)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    if best < 1:
        best = min(best, seconds(polygons), seconds(polygons))
    print(best - calls)


if __name__ == "__main__":
    main()
