#include "matching/matching.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "measuring/ruler.hpp"
#include "overlace/internal/arc_network.hpp"
#include "overlace/internal/shared_sizes.hpp"

namespace overlace::processing {
namespace {

// The kinds that a feature of one of these kinds has room for.
Kinds up_to(Kinds kinds) { return Kinds(std::bit_ceil(unsigned(kinds) + 1) - 1); }

// Whether some features of the two layers could have the relation, for all that their kinds tell.
bool is_possible(Relation relation, const Survey& first, const Survey& second) {
  // A single point cannot lie partly in something and partly outside.
  const auto divisible = [](const Survey& it) {
    return it.has_multipart ? it.kinds : it.kinds & (Kinds::lines | Kinds::polygons);
  };
  const auto below = [](Kinds kinds) { return Kinds(unsigned(up_to(kinds)) >> 1); };
  const Kinds a = first.kinds, b = second.kinds;
  switch (relation) {
    case Relation::contains:
    case Relation::covers:
      return includes(up_to(a), b);
    case Relation::within:
    case Relation::covered_by:
      return includes(up_to(b), a);
    case Relation::touches:
      return (a | b) != Kinds::points;
    case Relation::crosses:
      return includes(a & b, Kinds::lines) || includes(below(a), divisible(second)) ||
             includes(below(b), divisible(first));
    case Relation::overlaps:
      return includes(divisible(first), divisible(second));
    case Relation::equals:
      return includes(a, b);
    default:
      return true;
  }
}

void check_match_options(const MatchRule& rule, const Arguments& arguments) {
  if (rule.min_share > 1) {
    throw UsageError(code::bad_option_value, "{option} is from 0 to 1, and not {value}; a half is 0.5",
                     option::min_share, arguments.word(option::min_share));
  }
  if (!arguments.has(option::match_distance)) return;
  arguments.refuse_both(option::match_distance, option::min_share);
  if (rule.relation != Relation::intersects && rule.relation != Relation::centre_in) {
    throw UsageError(code::conflicting_options,
                     "{option} widens only the relations intersects and centre-in, and not {value}",
                     option::match_distance, arguments.word(option::relation));
  }
}

void check_match_kinds(const MatchRule& rule, const Inputs& inputs, const Arguments& arguments) {
  const Survey first = inputs.survey(0), second = inputs.survey(1);
  if (first.kinds == Kinds::none || second.kinds == Kinds::none) return;
  const Message layers("{input} has {kinds} and {other_input} has {other_kinds}", inputs.tables[0].name,
                       list_kinds(first.kinds), inputs.tables[1].name, list_kinds(second.kinds));
  if (!is_possible(rule.relation, first, second)) {
    const Message advice =
        is_possible(rule.relation, second, first) ? Message("; it is of the first to the second") : Message();
    throw UsageError(code::wrong_geometry_kind, "{option} {value} can never hold, as {layers}{advice}",
                     option::relation, arguments.word(option::relation), layers, advice);
  }
  if (rule.min_share > 0 && !includes(up_to(second.kinds), first.kinds)) {
    throw UsageError(code::wrong_geometry_kind, "{option} can never be reached, as {layers}",
                     option::min_share, layers);
  }
}

// The corners of the extent, as a ring if areas matter and as a line if lengths do.
Layer sample_of_extent(const Box& box, PathKind kind) {
  Layer sample;
  sample.add_feature();
  if (!box.empty())
    sample.add_path(
        {kind, std::array{box.min, Point{box.max.x, box.min.y}, box.max, Point{box.min.x, box.max.y}}});
  return sample;
}

}  // namespace

// A layer that declares no type gets the simplest that holds all its shapes.
std::optional<GeometryType> type_of_copies(const Inputs& inputs) {
  const Survey survey = inputs.survey(0);
  Table header{.declared_type = inputs.tables[0].declared_type};
  if (header.declared_type && header.declared_type->flat == WkbType::any && survey.vertices > 0 &&
      std::has_single_bit(unsigned(survey.kinds)))
    header.declared_type->flat =
        std::array{WkbType::point, WkbType::line, WkbType::polygon}[std::countr_zero(unsigned(survey.kinds))];
  return unchanged_type(header, survey);
}

Matching::Matching(const Inputs& inputs, const Arguments& arguments, Needs needs, const Context& context)
    : rule_{.relation = arguments[option::relation],
            .min_share = arguments[option::min_share],
            .keep = needs.keep,
            .measure = needs.sizes},
      arcs_(context.arcs) {
  check_match_options(rule_, arguments);
  check_match_kinds(rule_, inputs, arguments);
  choose_surfaces(inputs, arguments, needs, context.notes);
}

void Matching::choose_surfaces(const Inputs& inputs, const Arguments& arguments, Needs needs, Notes& notes) {
  const Crs& crs = inputs.tables[0].crs;
  const Quantity distance = arguments[option::match_distance];
  const bool measures = needs.sizes || rule_.min_share > 0 || needs.keep == MatchRule::Keep::largest;
  if (!measures && !distance && !needs.distances) return;

  const Survey first = inputs.survey(0), second = inputs.survey(1);
  Box extent = first.extent;
  extent.add(second.extent);
  const Ruler ruler(crs, extent, arguments, notes);
  const Surface ground = ruler.is_on_ground() ? Surface(crs) : Surface();
  const bool in_degrees = distance && distance.unit == Quantity::Unit::degrees && is_in_degrees(crs);
  if (in_degrees && needs.distances) {
    throw UsageError(code::bad_option_value,
                     "the nearest features are found on the ellipsoid, so {option} needs a unit such as 500m",
                     option::match_distance);
  }
  if (measures) sizes_ = ground;
  if ((distance && !in_degrees) || needs.distances) distances_ = ground;
  if (distance || (needs.distances && arguments.has(option::match_distance))) {
    rule_.distance = distances_.distance_of(option::match_distance, distance, crs);
  }
  // In degrees, the ellipsoid decides a relation just as the plane does.
  if (!distance && !sizes_.moves_shapes() && measures) distances_ = sizes_;
  measures_apart_ = measures && (arcs_ || sizes_.metric().has_value() != distances_.metric().has_value());
  if (!includes(first.kinds & second.kinds, Kinds::polygons)) dimension_ = 1;

  const bool tells_areas = needs.sizes && includes(first.kinds & second.kinds, Kinds::polygons);
  if (tells_areas || distance || needs.distances || (needs.sizes && includes(second.kinds, Kinds::lines)))
    ruler.warn_of_distortion(sample_of_extent(first.extent, tells_areas ? PathKind::shell : PathKind::line),
                             notes);
}

void Matching::match(const Batch& batch, const Control& control, const PairVisitor& visit) const {
  const SharedTable& own = batch.own().table;
  std::vector<Box> windows;
  const Surface reach = rule_.distance ? distances_ : Surface();
  for (FeatureIndex feature = 0; !batch.is_whole() && feature < own->size(); ++feature)
    reach.add_windows(own->shapes.bounds(feature), rule_.distance.value_or(0), windows);

  const Control aside = share_of(control, 0, 0);
  const std::shared_ptr<const Layer> shapes = distances_.shapes_of(own, aside);
  const std::shared_ptr<const Layer> measured = measures_apart_ ? shapes_to_measure(own, aside) : nullptr;
  const MatchRule rule = measures_apart_ ? MatchRule{rule_.relation, rule_.distance} : rule_;
  batch.for_each_nearby(1, windows, [&](const Excerpt& portion) {
    const std::shared_ptr<const Layer> others = distances_.shapes_of(portion.table, aside);
    std::vector<MatchedPair> pairs =
        LayerIndex(*others, distances_.metric(), aside).match(*shapes, rule, control);
    if (measures_apart_) measure_apart(*measured, portion.table, pairs, aside);
    visit(portion, pairs);
  });
}

std::shared_ptr<const Layer> Matching::shapes_to_measure(const SharedTable& table,
                                                         const Control& control) const {
  if (!arcs_) return sizes_.shapes_of(table, control);
  Table equivalent{.name = table->name, .ids = table->ids};
  for (FeatureIndex feature = 0; feature < table->size(); ++feature)
    arcs_->add_equivalent(table->shapes, feature, equivalent.shapes, dimension_);
  return sizes_.shapes_of(share(std::move(equivalent)), control);
}

void Matching::measure_apart(const Layer& own, const SharedTable& others, std::vector<MatchedPair>& pairs,
                             const Control& control) const {
  const std::shared_ptr<const Layer> shapes = shapes_to_measure(others, control);
  const std::vector<MatchedPair> measured =
      LayerIndex(*shapes, sizes_.metric(), control).match(own, {.measure = true}, control);
  const auto key = [](const MatchedPair& pair) { return std::pair(pair.feature, pair.other); };
  for (MatchedPair& pair : pairs) {
    const auto found = std::ranges::lower_bound(measured, key(pair), {}, key);
    if (found != measured.end() && key(*found) == key(pair)) pair.shared = found->shared;
  }
  if (rule_.min_share == 0) return;
  const std::vector<Sizes> wholes = feature_sizes(own, sizes_.metric(), control);
  std::erase_if(pairs, [&](const MatchedPair& pair) {
    const int dimension = top_dimension(wholes[pair.feature]);
    return !detail::nearly_reaches(pair.shared[dimension], rule_.min_share * wholes[pair.feature][dimension]);
  });
}

std::vector<Sizes> Matching::sizes(const SharedTable& table, const Control& control) const {
  return feature_sizes(*shapes_to_measure(table, control), sizes_.metric(), control);
}

}  // namespace overlace::processing
