#include "matching/matching.hpp"

namespace overlace::processing {
namespace {

constexpr FlagOption invert({.name = "--invert", .help = "Keep the features that match none instead"});

BatchRows select_batch(const Batch& batch, const Matching& matching, bool inverted, const Control& control) {
  const SharedTable table = batch.own().table;
  std::vector<bool> matched(table->size());
  matching.match(batch, control, [&](const Excerpt&, std::span<const MatchedPair> pairs) {
    for (const MatchedPair& pair : pairs) matched[pair.feature] = true;
  });
  std::vector<FeatureIndex> kept;
  for (FeatureIndex feature = 0; feature < matched.size(); ++feature)
    if (matched[feature] != inverted) kept.push_back(feature);
  const auto fill = [table, kept](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) out.add_row(*table, kept[row]);
  };
  return {{kept.size(), fill}, kept};
}

BatchPlan plan_select(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& first = inputs.tables[0];
  const Matching matching(inputs, arguments, {.keep = MatchRule::Keep::any}, context);
  return {{first.fields, type_of_copies(inputs), first.crs, arguments[option::preserve_fid]},
          [matching, inverted = arguments[invert]](const Batch& batch, const Control& control) {
            return select_batch(batch, matching, inverted, control);
          }};
}

const Registration select_tool({
    .name = "select",
    .group = Group::proximity,
    .summary = "The features that meet, or lie near, those of another layer",
    .help =
        "Copies each feature of INPUT that has the relation to some feature of OTHER: once, unchanged and "
        "in its order. Relations are decided exactly, and distances are the true ones between shapes.",
    .example = "--distance 500m homes.gpkg stations.shp near_a_station.gpkg",
    .inputs = {{.name = "INPUT", .help = "Features to choose from"},
               {.name = "OTHER",
                .help = "Features to compare them with",
                .uses_fields = false,
                .only_near_others = true}},
    .options = {option::relation, option::match_distance, option::min_share, invert, option::geodesic,
                option::preserve_fid, option::keep_arcs},
    .plan_batches = plan_select,
});

}  // namespace
}  // namespace overlace::processing
