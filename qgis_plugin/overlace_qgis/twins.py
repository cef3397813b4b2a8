"""Where QGIS has names and habits of its own. A tool that is not mentioned here needs none."""
from __future__ import annotations

import re
from dataclasses import dataclass, field

PARAMETER_NAMES = {
    "-method_fields": "OVERLAY_FIELDS",
    "--input-prefix": "INPUT_FIELDS_PREFIX",
    "--method-prefix": "OVERLAY_FIELDS_PREFIX",
    "--grid": "GRID_SIZE",
    "-spat": "EXTENT",
    "-t_srs": "TARGET_CRS",
    "-explodecollections": "SEPARATE_DISJOINT",
    "-skipfailures": "SKIP_FAILURES",
}
# Beside those that the table marks. With these in view, a dialog would push its output out of sight.
ADVANCED = ("--overlaps", "--gaps", "--source-ids", "--min-area", "--min-width")


@dataclass(frozen=True)
class Twin:
    """One algorithm of a tool."""

    name: str
    # Parameter names by option.
    renames: dict[str, str] = field(default_factory=dict)
    # The overlay layers come only as a list.
    only_list: bool = False
    # The output that holds the number of rows.
    count_output: str = "ROW_COUNT"
    # It has KEEP_FIELDS, which gives the result the input's fields, all NULL.
    keeps_fields: bool = False
    # Each row is a part of one feature of the input, so single points stay single.
    only_cuts: bool = False

    def parameter_name(self, option: str) -> str:
        plain = re.sub(r"\W", "_", option.lstrip("-")).upper()
        return self.renames.get(option) or PARAMETER_NAMES.get(option) or plain


TWINS = {
    "union": [Twin("union"), Twin("multiunion", only_list=True)],
    "intersection": [Twin("intersection"), Twin("multiintersection", only_list=True)],
    "difference": [
        Twin("difference", only_cuts=True),
        Twin("multidifference", only_list=True, only_cuts=True),
    ],
    "clip": [Twin("clip", only_cuts=True)],
    "symdifference": [Twin("symdifference"), Twin("symmetricaldifference")],
    "dissolve": [Twin("dissolve", {"--by": "FIELD"})],
    "polygonize": [Twin("polygonize", count_output="NUM_POLYGONS", keeps_fields=True)],
    "window": [Twin(name, {"--cut": "CLIP"}, only_cuts=True) for name in ("window", "extractbyextent")],
}


def twins_of(tool: str) -> list[Twin]:
    """The first has the tool's name. The others have a native algorithm's, and are only for scripts."""
    return TWINS.get(tool, [Twin(tool)])
