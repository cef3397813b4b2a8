"""Which rows of two arrays of shapes match, by the tool `join`. Distances are in the units of the map."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._errors import UsageError
from ._from_arrow import read_columns
from ._geometry import geometry_column
from ._job import Job, ProgressFunction
from ._options import tool_words


class Pairs(NamedTuple):
    """Positions in the two arrays, by the first and then by the second, or by distance if there is one."""

    first: Any
    second: Any
    distances: Any = None

    def chosen(self, rows: Any) -> Pairs:
        return Pairs(*(None if values is None else values[rows] for values in self))

    def swapped(self) -> Pairs:
        return Pairs(self.second, self.first, self.distances)

    def in_order(self) -> Pairs:
        return self.chosen(np.argsort(self.keys(), kind="stable"))

    def keys(self) -> Any:
        return self.first << 32 | self.second

    def without(self, others: Pairs) -> Pairs:
        return self.chosen(~np.isin(self.keys(), others.keys()))


class Matcher(NamedTuple):
    names: tuple[str, ...]
    threads: int | None
    progress: ProgressFunction | None

    def pairs(self, first: Any, second: Any, options: Mapping[str, object]) -> Pairs:
        job = Job(["threads"])
        for name, shapes in zip(self.names, (first, second)):
            job.add_columns([geometry_column(shapes)], name)
        # A join rounds nothing, so a wild coordinate does no harm.
        fixed = {"nlt": "NONE", "source_ids": True, "matched_only": True, "keep_wild_coordinates": True}
        try:
            job.run(tool_words("join", {**options, **fixed, "threads": self.threads}), self.progress)
        except UsageError:
            # The tool refuses a relation that these kinds of shapes cannot have. GeoPandas finds no pair.
            if job.error_code != "wrong_geometry_kind":
                raise
            return Pairs(np.zeros(0, np.int64), np.zeros(0, np.int64))
        return Pairs(*(series.to_numpy() for _, series in read_columns(job.result())[0]))

    def within_distance(self, first: Any, second: Any, distance: Any) -> Pairs:
        """`distance` is one number, or one for each of `first`."""
        if np.ndim(distance) == 0:
            return self.pairs(first, second, {"distance": float(distance)})
        limits = np.broadcast_to(np.asarray(distance, float), len(first))
        found = self.pairs(
            first, second, {"distance": np.nanmax(limits, initial=0), "nearest": len(second) + 1}
        )
        return found.chosen(found.distances <= limits[found.first]).in_order()

    def nearest(self, first: Any, second: Any, limit: float | None, exclusive: bool) -> Pairs:
        """All that are equally near. If `exclusive`, a shape's equals do not count."""
        options = {"nearest": 1, "ties": True, "distance": limit}
        if not exclusive:
            return self.pairs(first, second, options)
        equal = self.pairs(first, second, {"relation": "equals"})
        # One more than a shape has equals reaches past them. Powers of two keep the runs few.
        needed = 2 ** np.ceil(np.log2(np.bincount(equal.first, minlength=len(first)) + 1)).astype(int)
        parts = []
        for count in np.unique(needed).tolist() or [1]:
            rows = np.flatnonzero(needed == count)
            part = self.pairs(first[rows], second, {**options, "nearest": count})
            parts.append(part._replace(first=rows[part.first]))
        found = Pairs(*map(np.concatenate, zip(*parts))).without(equal)
        least = np.full(len(first), np.inf)
        np.minimum.at(least, found.first, found.distances)
        return found.chosen(found.distances == least[found.first]).in_order()
