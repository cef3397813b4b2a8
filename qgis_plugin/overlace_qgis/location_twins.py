"""The twins of QGIS's algorithms that extract and join features by their location."""
from __future__ import annotations

from typing import Any, Callable, Iterator

from qgis.core import (
    QgsFeature,
    QgsField,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingUtils,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from .field_types import REAL, SMALL_INTEGER, fields_of
from .matches import OPTION_LABELS, Match, Matches, MatchRun
from .parameters import ANY_GEOMETRY, allow_override
from .summaries import STATISTICS, Summary

# In the order of the native algorithms' choices.
EXTRACT_RELATIONS = "intersects contains disjoint equals touches overlaps within crosses".split()
JOIN_RELATIONS = [relation for relation in EXTRACT_RELATIONS if relation != "disjoint"]
JOIN_METHODS = ["all", "first", "largest"]


def two_layers(other: str) -> list[Parameter]:
    return [
        QgsProcessingParameterFeatureSource(name, label, [ANY_GEOMETRY])
        for name, label in (("INPUT", "Input layer"), (other, "Layer to compare with"))
    ]


def relation_parameter(relations: list[str]) -> Parameter:
    return QgsProcessingParameterEnum("PREDICATE", OPTION_LABELS["--relation"], relations, True, [0])


def fields_parameter(name: str, layer: str) -> Parameter:
    label = "Fields to take (empty takes all)"
    return QgsProcessingParameterField(name, label, None, layer, allowMultiple=True, optional=True)


def discard_parameter() -> Parameter:
    return QgsProcessingParameterBoolean("DISCARD_NONMATCHING", "Leave out features without a match", False)


def join_outputs() -> list[Parameter]:
    sink = QgsProcessingParameterFeatureSink
    return [
        discard_parameter(),
        QgsProcessingParameterString("PREFIX", "Prefix of the joined fields", optional=True),
        sink("OUTPUT", "Joined layer", optional=True),
        sink("NON_MATCHING", "Features without a match", optional=True, createByDefault=False),
    ]


class Extract(MatchRun):
    tool = "select"

    def extract(self, is_kept: Callable[[int], bool]) -> dict[str, Any]:
        rows = (feature for number, feature in self.features() if is_kept(number))
        return self.write("OUTPUT", self.first.source.fields(), rows, keeps_ids=True)


class ExtractByLocation(Extract):
    name, title, other_layer = "extractbylocation", "Extract by location", "INTERSECT"

    @staticmethod
    def parameters() -> list[Parameter]:
        output = QgsProcessingParameterFeatureSink("OUTPUT", "Extracted")
        return [*two_layers("INTERSECT"), relation_parameter(EXTRACT_RELATIONS), output]

    def assemble(self) -> dict[str, Any]:
        relations = [EXTRACT_RELATIONS[index] for index in self.values.read("Enums", "PREDICATE")]
        related = self.find_related([it for it in relations if it != "disjoint"], "first")
        if "disjoint" not in relations:
            return self.extract(lambda number: number in related)
        met = self.find_related(["intersects"], "first")
        return self.extract(lambda number: number in related or number not in met)


class ExtractWithinDistance(Extract):
    name, title, other_layer = "extractwithindistance", "Extract within distance", "REFERENCE"
    measures_distances = True

    @staticmethod
    def parameters() -> list[Parameter]:
        distance = QgsProcessingParameterDistance("DISTANCE", "Distance", 100, "INPUT", minValue=0)
        output = QgsProcessingParameterFeatureSink("OUTPUT", "Extracted")
        return [*two_layers("REFERENCE"), allow_override(distance), output]

    def assemble(self) -> dict[str, Any]:
        distance_of = self.values.number_by_feature("DISTANCE", self.first)
        if distance_of is None:
            near = self.find("--distance", repr(self.values.read("Double", "DISTANCE")), "--match", "first")
            return self.extract(lambda number: number in near)
        limits = {number: distance_of(feature) for number, feature in self.features()}
        near = self.find("--distance", repr(max([0, *limits.values()])), "--nearest", "1")
        return self.extract(lambda number: number in near and near[number][0].distance <= limits[number])


class Join(MatchRun):
    tool = "join"

    def chosen_fields(self, parameter: str) -> list[int]:
        """Their positions in the second layer."""
        fields, names = self.other.source.fields(), self.values.field_names(parameter)
        for name in names:
            if fields.lookupField(name) < 0:
                raise QgsProcessingException(f"{self.other.title} has no field {name}")
        return [fields.lookupField(name) for name in names] or list(range(fields.count()))

    def prefixed(self, positions: list[int]) -> list[QgsField]:
        fields = [self.other.source.fields().at(position) for position in positions]
        for field in fields:
            field.setName(self.values.read("String", "PREFIX") + field.name())
        return fields

    def join(
        self,
        matches: Matches,
        added: list[list[QgsField]],
        values_for: Callable[[QgsFeature, list[Match]], list[list[Any]]],
        keeps_ids: bool = False,
    ) -> dict[str, Any]:
        """`values_for` gives the values of the added fields, for each row of a feature that has matches.

        The fields come in groups. One is renamed if an earlier group has its name.
        """
        own = fields = self.first.source.fields()
        for group in added:
            fields = QgsProcessingUtils.combineFields(fields, fields_of(group))
        unmatched = [] if self.values.flag("DISCARD_NONMATCHING") else [[None] * sum(map(len, added))]

        def rows() -> Iterator[QgsFeature]:
            for number, feature in self.features():
                own_values = feature.attributes()
                for more in values_for(feature, matches[number]) if number in matches else unmatched:
                    feature.setAttributes(own_values + more)
                    yield feature

        results = self.write("OUTPUT", fields, rows(), keeps_ids)
        if self.values.has("NON_MATCHING"):
            others = (feature for number, feature in self.features() if number not in matches)
            results.update(self.write("NON_MATCHING", own, others))
        return results

    def relations(self) -> list[str]:
        return [JOIN_RELATIONS[index] for index in self.values.read("Enums", "PREDICATE")]


class JoinByLocation(Join):
    name, title, other_layer = "joinattributesbylocation", "Join attributes by location", "JOIN"
    counts = {"JOINED_COUNT": "Number of features with a match"}

    @staticmethod
    def parameters() -> list[Parameter]:
        return [
            *two_layers("JOIN"),
            relation_parameter(JOIN_RELATIONS),
            fields_parameter("JOIN_FIELDS", "JOIN"),
            QgsProcessingParameterEnum("METHOD", "Matches to take", JOIN_METHODS, defaultValue=0),
            *join_outputs(),
        ]

    def assemble(self) -> dict[str, Any]:
        chosen, which = self.chosen_fields("JOIN_FIELDS"), JOIN_METHODS[self.values.read("Enum", "METHOD")]
        matches = self.find_related(self.relations(), which)
        others = self.matched_features(matches, with_shapes=which == "largest")
        positions = {number: position for position, number in enumerate(others)}

        def values_for(feature: QgsFeature, found: list[Match]) -> list[list[Any]]:
            taken = [others[match.id] for match in sorted(found, key=lambda match: positions[match.id])]
            # Each relation has put forward its own first or largest.
            if which == "largest" and len(taken) > 1:
                taken.sort(key=lambda other: shared_size(feature.geometry(), other.geometry()), reverse=True)
            return [[other[at] for at in chosen] for other in (taken if which == "all" else taken[:1])]

        return {**self.join(matches, [self.prefixed(chosen)], values_for), "JOINED_COUNT": len(matches)}


def shared_size(one: QgsGeometry, other: QgsGeometry) -> tuple[float, float]:
    shared = one.makeValid().intersection(other.makeValid())
    return shared.area(), shared.length()


class JoinByNearest(Join):
    name, title, other_layer = "joinbynearest", "Join attributes by nearest", "INPUT_2"
    counts = {**JoinByLocation.counts, "UNJOINABLE_COUNT": "Number of features without a match"}
    measures_distances = True

    @staticmethod
    def parameters() -> list[Parameter]:
        number = QgsProcessingParameterNumber
        return [
            *two_layers("INPUT_2"),
            fields_parameter("FIELDS_TO_COPY", "INPUT_2"),
            number("NEIGHBORS", OPTION_LABELS["--nearest"], number.Type.Integer, 1, minValue=1),
            QgsProcessingParameterDistance("MAX_DISTANCE", "Maximum distance", None, "INPUT", True, 0),
            *join_outputs(),
        ]

    def find_nearest(self) -> Matches:
        """With all that tie with the last. Where a layer is joined to itself, no feature matches itself."""
        values = self.values
        is_own = values.parameters["INPUT"] == values.parameters["INPUT_2"]
        options = ["--nearest", str(values.read("Int", "NEIGHBORS") + is_own), "--ties"]
        if values.has("MAX_DISTANCE"):
            options += ["--distance", repr(values.read("Double", "MAX_DISTANCE"))]
        matches = {}
        for number, found in self.find(*options).items():
            if others := [match for match in found if not (is_own and match.id == number)]:
                matches[number] = sorted(others, key=lambda match: match.distance)
        return matches

    def assemble(self) -> dict[str, Any]:
        chosen, matches = self.chosen_fields("FIELDS_TO_COPY"), self.find_nearest()
        others = self.matched_features(matches, with_shapes=True)

        def values_for(feature: QgsFeature, found: list[Match]) -> list[list[Any]]:
            rows = []
            for rank, match in enumerate(found, 1):
                other = others[match.id]
                way = feature.geometry().shortestLine(other.geometry())
                ends = [] if way.isEmpty() else way.asPolyline()
                places = [side for end in ends for side in (end.x(), end.y())] or [None] * 4
                rows.append([*(other[at] for at in chosen), rank, match.distance, *places])
            return rows

        measures = [QgsField("n", SMALL_INTEGER), QgsField("distance", REAL)]
        measures += [QgsField(f"{end}_{axis}", REAL) for end in ("feature", "nearest") for axis in "xy"]
        results = self.join(matches, [self.prefixed(chosen), measures], values_for)
        unmatched = sum(number not in matches for number, _ in self.features())
        return {**results, "JOINED_COUNT": len(matches), "UNJOINABLE_COUNT": unmatched}


class JoinSummary(Join):
    name, title, other_layer = "joinbylocationsummary", "Join attributes by location (summary)", "JOIN"
    tool = "summarize"

    @staticmethod
    def parameters() -> list[Parameter]:
        label = "Statistics (empty gives all)"
        return [
            *two_layers("JOIN"),
            relation_parameter(JOIN_RELATIONS),
            fields_parameter("JOIN_FIELDS", "JOIN"),
            QgsProcessingParameterEnum("SUMMARIES", label, STATISTICS, allowMultiple=True, optional=True),
            discard_parameter(),
            QgsProcessingParameterFeatureSink("OUTPUT", "Joined layer"),
        ]

    def assemble(self) -> dict[str, Any]:
        wanted = [STATISTICS[index] for index in self.values.read("Enums", "SUMMARIES")] or STATISTICS
        fields = self.other.source.fields()
        summaries = [(at, Summary(fields.at(at), wanted)) for at in self.chosen_fields("JOIN_FIELDS")]
        matches = self.find_related(self.relations(), "all")
        others = self.matched_features(matches)

        def values_for(feature: QgsFeature, found: list[Match]) -> list[list[Any]]:
            rows = [others[match.id].attributes() for match in found]
            return [[value for at, summary in summaries for value in summary.of([row[at] for row in rows])]]

        added = [field for _, summary in summaries for field in summary.fields()]
        return self.join(matches, [added], values_for, keeps_ids=True)


LOCATION_TWINS = (ExtractByLocation, ExtractWithinDistance, JoinByLocation, JoinByNearest, JoinSummary)
