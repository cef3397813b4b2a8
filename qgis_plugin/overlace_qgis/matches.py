"""What the twins that extract or join by location have in common.

The native algorithms take several relations at once and have outputs and statistics of their own. So the
program only says which features match, by their ids, and the rows are put together from QGIS's own features.
"""
from __future__ import annotations

import csv
from collections import defaultdict
from typing import Any, Dict, Iterable, Iterator, List, NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingOutputNumber,
    QgsProcessingParameterDefinition,
)

from .algorithm import Algorithm
from .inputs import Input
from .program import Entry, Program
from .run import SCRATCH_TABLE, ProgramFailure, Run
from .sinks import Rows, write_rows
from .values import Values
from .words import crs_words

ID_FIELDS = ("overlace_input", "overlace_match")
# Under this CRS the program takes degrees for the coordinates of a plane, as the native algorithms do.
PLANE = 'LOCAL_CS["plane",UNIT["metre",1]]'
OPTION_LABELS = {"--relation": "Relation", "--distance": "Distance", "--nearest": "Number of neighbours"}


class Match(NamedTuple):
    id: int
    # Only for a search of the nearest.
    distance: float = 0


# By the id of each feature of the first layer that has any.
Matches = Dict[int, List[Match]]


class MatchRun(Run):
    # The native algorithm's id and title, and the parameter that has its second layer.
    name: str
    title: str
    other_layer: str
    # The tool that does such work from the toolbox.
    tool: str
    # The numbers among its outputs, with their labels.
    counts: dict[str, str] = {}
    measures_distances = False

    @staticmethod
    def parameters() -> list[QgsProcessingParameterDefinition]:
        raise NotImplementedError

    def __init__(self, algorithm: Algorithm, values: Values) -> None:
        super().__init__(algorithm, values.layer("INPUT") + values.layer(self.other_layer), [])
        self.first, self.other = self.inputs
        self.is_flattened = self.measures_distances and self.first.crs.isGeographic()
        for layer in self.inputs:
            layer.copies_values = False

    def needs_copy(self, layer: Input) -> bool:
        return super().needs_copy(layer) or not layer.has_stored_ids

    def qgis_reprojects(self, layer: Input) -> bool:
        return super().qgis_reprojects(layer) or (self.is_flattened and layer.crs != self.first.crs)

    def produce(self) -> dict[str, Any]:
        self.steps = self.copy_layers(2)
        return self.assemble()

    def assemble(self) -> dict[str, Any]:
        raise NotImplementedError

    def find(self, *options: str) -> Matches:
        table = self.scratch / SCRATCH_TABLE
        crs = ["-input_srs", PLANE, "-method_srs", PLANE] if self.is_flattened else crs_words(self.inputs)
        only_ids = ["-input_fields", ID_FIELDS[0], "-method_fields", ID_FIELDS[1], "-nlt", "NONE"]
        layers = [f"{layer.address}|idfield={field}" for layer, field in zip(self.inputs, ID_FIELDS)]
        words = ["join", *options, "--matched-only", *only_ids, *crs, "-overwrite", "--", *layers, str(table)]
        self.call(words, self.steps.advance())
        matches: Matches = defaultdict(list)
        if not self.feedback.isCanceled():
            with table.open(encoding="utf-8-sig", newline="") as lines:
                for row in csv.DictReader(lines):
                    match = Match(int(row[ID_FIELDS[1]]), float(row.get("distance", 0)))
                    matches[int(row[ID_FIELDS[0]])].append(match)
        return dict(matches)

    def find_related(self, relations: list[str], which: str) -> Matches:
        """Under any of the relations. `which` is all, or the first or the largest for each relation."""
        matches: Matches = {}
        for relation in ["intersects"] if "intersects" in relations else relations:
            try:
                found = self.find("--relation", relation, "--match", which)
            except ProgramFailure as failure:
                # Such as a point that is to contain a polygon. The native algorithms just find no match.
                if failure.code != "wrong_geometry_kind":
                    raise
                self.feedback.pushWarning(str(failure))
                continue
            for number, more in found.items():
                matches[number] = list(dict.fromkeys(matches.get(number, []) + more))
        return matches

    def features(self) -> Iterator[tuple[int, QgsFeature]]:
        return self.first.features(QgsFeatureRequest())

    def matched_features(self, matches: Matches, with_shapes: bool = False) -> dict[int, QgsFeature]:
        """Of the second layer, in its order, and in the first layer's CRS."""
        wanted = {match.id for found in matches.values() for match in found}
        request = QgsFeatureRequest()
        if with_shapes:
            request.setDestinationCrs(self.first.crs, self.values.context.transformContext())
        elif not self.other.checks_validity:
            request.setFlags(QgsFeatureRequest.Flag.NoGeometry)
        return {number: feature for number, feature in self.other.features(request) if number in wanted}

    def write(
        self, name: str, fields: QgsFields, rows: Iterable[QgsFeature], keeps_ids: bool = False
    ) -> dict[str, Any]:
        """Gives the output of that name, if it is wanted."""
        if not self.values.read("FileOutput", name) or self.feedback.isCanceled():
            return {}
        source = self.first.source
        table = Rows(fields, source.wkbType(), source.sourceCrs(), rows, source.featureCount(), keeps_ids)
        return {name: write_rows(table, name, self.values, self.steps.advance())}


class MatchAlgorithm(Algorithm):
    def __init__(self, program: Program, tool: Entry, kind: type[MatchRun]) -> None:
        super().__init__(program, tool)
        self.kind = kind

    def createInstance(self) -> MatchAlgorithm:
        return MatchAlgorithm(self.program, self.tool, self.kind)

    def name(self) -> str:
        return self.kind.name

    def displayName(self) -> str:
        return self.kind.title

    def description(self) -> str:
        return f"Takes the parameters of QGIS's own “{self.kind.title}”, and gives the same rows and fields."

    def labels(self) -> dict[str, str]:
        return OPTION_LABELS

    def initAlgorithm(self, configuration: Any = None) -> None:
        for parameter in self.kind.parameters():
            self.addParameter(parameter)
        for name, label in self.kind.counts.items():
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def start(self, values: Values) -> MatchRun:
        return self.kind(self, values)
