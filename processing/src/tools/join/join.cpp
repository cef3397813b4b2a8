#include <algorithm>
#include <cmath>

#include "matching/partners.hpp"
#include "options/overlay_options.hpp"
#include "overlaying/attributes.hpp"
#include "text/names.hpp"

namespace overlace::processing {
namespace {

enum class WhichMatch { all, first, largest };
constexpr ChoiceOption<WhichMatch> which_match(
    {.name = "--match",
     .help = "A row for each match, for the first in OTHER, or for the one that shares most",
     .choices = "all|first|largest",
     .default_value = "all"});
constexpr FlagOption matched_only({.name = "--matched-only",
                                   .help = "Leave out the features that match none"});
constexpr IntegerOption nearest_count(
    {.name = "--nearest",
     .help = "Match this many nearest features, and add distance; of equally near ones, the first in OTHER",
     .value_name = "K",
     .looks_afar = true});
constexpr FlagOption keep_ties({.name = "--ties",
                                .help = "With --nearest, add all that are as near as the last"});

using Keep = MatchRule::Keep;

Keep kept_matches(const Arguments& arguments) {
  return std::array{Keep::all, Keep::first, Keep::largest}[static_cast<std::size_t>(arguments[which_match])];
}

void check_join_options(const Arguments& arguments) {
  const bool nearest = arguments.has(nearest_count);
  if (nearest && arguments[nearest_count] == 0)
    throw UsageError(code::bad_option_value, "{option} needs 1 or more", nearest_count);
  if (arguments[keep_ties] && !nearest)
    throw UsageError(code::missing_option, "{option} needs {other}", keep_ties, nearest_count);
  // A form sends the defaults too, and those contradict nothing.
  if (arguments[option::relation] != Relation::intersects)
    arguments.refuse_both(nearest_count, option::relation);
  if (kept_matches(arguments) != Keep::all) arguments.refuse_both(nearest_count, which_match);
  arguments.refuse_both(nearest_count, option::min_share);
  const bool single =
      nearest ? arguments[nearest_count] == 1 && !arguments[keep_ties] : kept_matches(arguments) != Keep::all;
  if (arguments[option::preserve_fid] && !single) {
    throw UsageError(code::conflicting_options,
                     "{option} needs one row for each feature; give {other} first or largest, or {third} 1",
                     option::preserve_fid, which_match, nearest_count);
  }
}

// A table of pairs has no use for a copy of the first feature's shape in each row.
bool needs_shapes(const Arguments& arguments, const Destination& destination) {
  return !same_name(arguments[option::geometry_type], "NONE") || arguments[option::explode] ||
         destination.is_drawn;
}

class Join {
 public:
  Join(const Inputs& inputs, const Arguments& arguments, const Context& context)
      : keep_(kept_matches(arguments)),
        matching_(inputs, arguments, {.keep = keep_, .distances = arguments.has(nearest_count)}, context),
        attributes_(std::make_shared<Attributes>(std::vector{&inputs.tables[0], &inputs.tables[1]},
                                                 Attributes::Style{}, arguments, context)),
        others_(inputs.survey(1)),
        matched_only_(arguments[matched_only]),
        with_shapes_(needs_shapes(arguments, context.destination)) {
    if (arguments.has(nearest_count))
      nearest_ = {arguments[nearest_count], matching_.distance().value_or(HUGE_VAL), arguments[keep_ties]};
  }

  std::vector<Field> fields() const {
    std::vector<Field> fields = attributes_->fields();
    if (nearest_) fields.push_back({"distance", FieldType::real});
    return fields;
  }

  // Its one sum is the number of features without a match.
  BatchRows operator()(const Batch& batch, const Control& control) const {
    const SharedTable own = batch.own().table;
    const Partners partners =
        nearest_ ? nearest_partners(batch, matching_.distance_surface(), *nearest_, others_, control)
                 : matching_partners(batch, matching_, keep_, control);
    const auto rows = std::make_shared<std::vector<Row>>();
    BatchRows result{.findings = {.sums = {0}}};
    rows->reserve(partners.list.size() + (matched_only_ ? 0 : own->size()));
    result.features.reserve(rows->capacity());
    auto partner = partners.list.begin();
    for (FeatureIndex feature = 0; feature < own->size(); ++feature) {
      if (partner == partners.list.end() || partner->feature != feature) {
        ++result.findings.sums[0];
        if (!matched_only_) rows->push_back({feature});
      }
      for (; partner != partners.list.end() && partner->feature == feature; ++partner)
        rows->push_back({feature, partner->row, partner->distance});
      result.features.resize(rows->size(), feature);
    }
    result.rows = row_source(own, partners.values, rows);
    return result;
  }

 private:
  struct Row {
    FeatureIndex feature;
    std::optional<FeatureIndex> partner = {};
    double distance = 0;
  };

  RowSource row_source(const SharedTable& own, const SharedTable& others,
                       const std::shared_ptr<const std::vector<Row>>& rows) const {
    const auto fill = [own, others, rows, attributes = attributes_, has_distance = nearest_.has_value(),
                       with_shapes = with_shapes_](std::size_t begin, std::size_t end, RowBuffer& out) {
      for (const Row& row : std::span(*rows).subspan(begin, end - begin)) {
        with_shapes ? out.shapes.add_feature(own->shapes, row.feature) : out.shapes.add_feature();
        out.ids.push_back(own->ids[row.feature]);
        const Covering cover[] = {
            {own.get(), {&row.feature, 1}},
            {others.get(), row.partner ? std::span(&*row.partner, 1) : std::span<const FeatureIndex>()}};
        attributes->add(cover, out);
        if (has_distance) out.next().append_real(row.partner ? std::optional(row.distance) : std::nullopt);
      }
    };
    const auto colour = [rows](std::size_t row) {
      const std::optional<FeatureIndex> partner = (*rows)[row].partner;
      return partner ? Swatch(category_colour(*partner), "Matched") : Swatch(context_colour, "No match", 1);
    };
    return {rows->size(), fill, colour};
  }

  Keep keep_;
  Matching matching_;
  std::shared_ptr<const Attributes> attributes_;
  Survey others_;
  std::optional<NearestRule> nearest_;
  bool matched_only_, with_shapes_;
};

BatchPlan plan_join(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  check_join_options(arguments);
  const Table& first = inputs.tables[0];
  const Join join(inputs, arguments, context);
  return {{join.fields(), type_of_copies(inputs), first.crs, arguments[option::preserve_fid]},
          join,
          [](const BatchFindings& findings, Notes& notes) {
            notes.tell(code::summary, "features without a match: {count}",
                       static_cast<std::size_t>(findings.sums[0]));
            return Account{};
          }};
}

const Registration join_tool({
    .name = "join",
    .group = Group::proximity,
    .summary = "Each feature with the fields of those that it meets, or of the nearest",
    .help = "Copies the features of INPUT, unchanged and in their order, with the fields of the features of "
            "OTHER that they match, or NULL if there are none. Relations are decided exactly, and distances "
            "are the true ones between shapes.",
    .example = "--match largest buildings.gpkg parcels.shp buildings_by_parcel.gpkg",
    .inputs = {{.name = "INPUT", .help = "Features to copy"},
               {.name = "OTHER",
                .help = "Features to take fields from",
                .only_near_others = true,
                .order_matters = true}},
    .options = {option::relation, option::match_distance, option::min_share, which_match, matched_only,
                nearest_count, keep_ties, option::source_ids, option::input_prefix, option::method_prefix,
                option::geodesic, option::preserve_fid, option::keep_arcs},
    .plan_batches = plan_join,
});

}  // namespace
}  // namespace overlace::processing
