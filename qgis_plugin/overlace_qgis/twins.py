"""Where QGIS has names and habits of its own. A tool that is not mentioned here needs none."""
from __future__ import annotations

import re
from dataclasses import dataclass, field

from .program import Entry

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
ADVANCED = "--overlaps --gaps --source-ids --min-area --min-width --drop-area --drop-width".split()
# Their native algorithms give chords for all arcs, so with these KEEP_ARCS is off unless it is asked for.
LINEAR_TOOLS = ("dissolve", "polygonize", "borders", "crossings")


@dataclass(frozen=True)
class Twin:
    """One algorithm of a tool."""

    name: str
    # Parameter names by option.
    renames: dict[str, str] = field(default_factory=dict)
    # What replaces parts of the options' entries. An option that gets a default here is always sent.
    changes: dict[str, Entry] = field(default_factory=dict)
    # The parameters of the inputs, where they are not the tool's.
    input_names: tuple[str, ...] = ()
    # The overlay layers come only as a list.
    only_list: bool = False
    # The output that holds the number of rows.
    count_output: str = "ROW_COUNT"
    # While each feature gives at most one row, a GeoPackage gets the input's fid, not fresh ones.
    keeps_ids: bool = False
    # Its result always has sizes, which are on the ellipsoid if the project's are.
    measures: bool = False
    # As for the native algorithm, a distance on a layer in degrees is in degrees.
    implies_degrees: bool = False
    # It has KEEP_FIELDS, which gives the result the input's fields, all NULL.
    keeps_fields: bool = False
    # Each row is a part of one feature of the input, so single points stay single.
    only_cuts: bool = False

    def parameter_name(self, option: str) -> str:
        plain = re.sub(r"\W", "_", option.lstrip("-")).upper()
        return self.renames.get(option) or PARAMETER_NAMES.get(option) or plain

    def entry_of(self, tool: Entry) -> Entry:
        def changed(option: Entry) -> Entry:
            changes = self.changes.get(option["name"], {})
            if option["name"] == "--keep-arcs" and tool["name"] not in LINEAR_TOOLS:
                changes = {"default": True}
            return {**option, **changes, "is_always_sent": "default" in changes}

        names = self.input_names or [entry["name"] for entry in tool["inputs"]]
        inputs = [{**entry, "name": name} for entry, name in zip(tool["inputs"], names)]
        return {**tool, "inputs": inputs, "options": [changed(option) for option in tool["options"]]}


TWINS = {
    "union": [Twin("union"), Twin("multiunion", only_list=True)],
    "intersection": [Twin("intersection"), Twin("multiintersection", only_list=True)],
    "difference": [
        Twin("difference", only_cuts=True, keeps_ids=True),
        Twin("multidifference", only_list=True, only_cuts=True, keeps_ids=True),
    ],
    "clip": [Twin("clip", only_cuts=True, keeps_ids=True)],
    "symdifference": [Twin("symdifference"), Twin("symmetricaldifference")],
    "dissolve": [Twin("dissolve", {"--by": "FIELD"}, {"--undirected": {"default": True}})],
    **{tool: [Twin(tool, measures=True)] for tool in ("tabulate", "graph")},
    "summarize": [Twin("summarize", measures=True, keeps_ids=True)],
    "select": [Twin("select", keeps_ids=True)],
    "buffer": [
        Twin(
            "buffer",
            {"--cap": "END_CAP_STYLE", "--join": "JOIN_STYLE", "--mitre-limit": "MITER_LIMIT"},
            {
                "--distance": {"type": "distance", "default": 10, "required": True, "is_signed": True},
                "--segments": {"default": 5},
                "--mitre-limit": {"default": 2},
            },
            keeps_ids=True,
            implies_degrees=True,
        )
    ],
    "split": [Twin("split"), Twin("splitwithlines", input_names=("INPUT", "LINES"))],
    "check": [
        Twin("check"),
        Twin("coveragevalidate", changes={"--gap-width": {"default": 0}}, implies_degrees=True),
    ],
    "clean": [
        Twin("clean", keeps_ids=True),
        Twin(
            "coverageclean",
            {"--gap-width": "MAXIMUM_GAP_WIDTH", "--overlap-rule": "OVERLAP_MERGE_STRATEGY"},
            {"--gap-width": {"default": 0}},
            keeps_ids=True,
            implies_degrees=True,
        ),
    ],
    "simplify": [
        Twin("simplify", keeps_ids=True),
        Twin(
            "coveragesimplify",
            {"--distance": "TOLERANCE", "--keep-outline": "PRESERVE_BOUNDARY"},
            {"--distance": {"default": 1}},
            keeps_ids=True,
            implies_degrees=True,
        ),
    ],
    "polygonize": [Twin("polygonize", count_output="NUM_POLYGONS", keeps_fields=True)],
    "window": [
        Twin(name, {"--cut": "CLIP"}, only_cuts=True, keeps_ids=True)
        for name in ("window", "extractbyextent")
    ],
}


def twins_of(tool: str) -> list[Twin]:
    """The first has the tool's name. The others have a native algorithm's, and are only for scripts."""
    return TWINS.get(tool, [Twin(tool)])
