#include <algorithm>
#include <bit>

#include "matching/matching.hpp"
#include "options/overlay_options.hpp"
#include "table/statistics.hpp"

namespace overlace::processing {
namespace {

constexpr TaggedFieldsOption zone_statistics = option::statistics(1);
constexpr FlagOption take_whole(
    {.name = "--whole", .help = "Take features whole and alike, however little of them lies in the zone"});

// What is found for each zone.
struct SummaryLayout {
  std::vector<StatisticField> statistics;
  bool whole = false;
  // The kinds whose size inside the zone is a field.
  Kinds measured = Kinds::none;
  // The dimension of the sizes that weigh the features.
  int dimension = 0;

  bool needs_sizes() const { return measured != Kinds::none || (!whole && !statistics.empty()); }

  void add_fields(std::vector<Field>& fields) const {
    fields.push_back({"count", FieldType::int64});
    if (includes(measured, Kinds::polygons))
      fields.insert(fields.end(), {{"area", FieldType::real}, {"percent", FieldType::real}});
    if (includes(measured, Kinds::lines)) fields.push_back({"length", FieldType::real});
    for (const StatisticField& statistic : statistics) fields.push_back(statistic.field);
  }
};

SummaryLayout lay_out_summary(const Inputs& inputs, const Arguments& arguments, Notes& notes) {
  const Survey zones = inputs.survey(0), data = inputs.survey(1);
  const bool has_inside = includes(zones.kinds, Kinds::polygons) || zones.kinds == Kinds::none;
  const bool single_points = data.kinds == Kinds::points && !data.has_multipart;
  // A share of what lies within a distance would need a buffer, and a point or line has no inside to share.
  const bool has_shares = has_inside && !arguments[option::match_distance];
  SummaryLayout layout{.whole = arguments[take_whole] || single_points || !has_shares,
                       .measured = has_inside ? data.kinds & (Kinds::lines | Kinds::polygons) : Kinds::none,
                       .dimension = std::max(static_cast<int>(std::bit_width(unsigned(data.kinds))) - 1, 0)};
  layout.statistics =
      choose_statistics(zone_statistics, arguments[zone_statistics], inputs.tables[1], layout.whole);
  if (layout.statistics.empty() || arguments[take_whole] || single_points) return layout;
  if (!has_shares) {
    notes.tell(code::summary,
               "each feature is taken whole; for shares of them, summarize buffers of the zones");
  } else if (!std::has_single_bit(unsigned(data.kinds)) && data.kinds != Kinds::none) {
    notes.warn(
        code::unused_geometry,
        "{input} has several kinds of geometry; only its {kinds} weigh in a mean, median, stddev or majority",
        inputs.tables[1].name, list_kinds(kind_of_dimension(layout.dimension)));
  }
  return layout;
}

// The figures of one batch of zones.
class ZoneSummary {
 public:
  ZoneSummary(SummaryLayout layout, SharedTable zones)
      : layout_(std::move(layout)), zones_(std::move(zones)), totals_(zones_->size()) {
    for (const StatisticField& statistic : layout_.statistics)
      tallies_.emplace_back(statistic, zones_->size());
  }

  void gather(const Batch& batch, const Matching& matching, const Control& control) {
    const Control aside = share_of(control, 1, 1);
    matching.match(batch, control, [&](const Excerpt& data, std::span<const MatchedPair> pairs) {
      std::vector<Sizes> wholes;
      if (!layout_.whole && !tallies_.empty()) wholes = matching.sizes(data.table, aside);
      for (const MatchedPair& pair : pairs) add(pair, *data.table, wholes);
    });
    if (includes(layout_.measured, Kinds::polygons)) zone_sizes_ = matching.sizes(zones_, aside);
  }

  std::size_t empty_zones() const { return std::ranges::count(totals_, 0, &Totals::count); }

  void add_row(std::size_t zone, RowBuffer& out) const {
    const auto value = [](const RepeatableSum& sum) { return sum.has_terms() ? sum.value() : 0; };
    const Totals& totals = totals_[zone];
    out.add_row(*zones_, zone);
    out.next().append_integer(totals.count);
    if (includes(layout_.measured, Kinds::polygons)) {
      const double area = value(totals.area), whole = zone_sizes_[zone][2];
      out.next().append_real(area);
      out.next().append_real(whole > 0 ? std::optional(100 * (area / whole)) : std::nullopt);
    }
    if (includes(layout_.measured, Kinds::lines)) out.next().append_real(value(totals.length));
    for (const Tally& tally : tallies_) tally.append_to(out.next(), zone);
  }

 private:
  struct Totals {
    std::int64_t count = 0;
    RepeatableSum area, length;
  };

  // `wholes` has the features' sizes, if they are taken by share.
  void add(const MatchedPair& pair, const Table& data, std::span<const Sizes> wholes) {
    Totals& totals = totals_[pair.feature];
    ++totals.count;
    if (pair.shared[2] > 0) totals.area.add(pair.shared[2]);
    if (pair.shared[1] > 0) totals.length.add(pair.shared[1]);
    double share = 1, weight = 1;
    if (!wholes.empty()) {
      const int dimension = top_dimension(wholes[pair.other]);
      // A neighbour that only touches the zone says nothing of what lies in it.
      if (pair.shared[dimension] == 0) return;
      share = std::min(1.0, pair.shared[dimension] / wholes[pair.other][dimension]);
      weight = pair.shared[layout_.dimension];
    }
    for (Tally& tally : tallies_) tally.add(pair.feature, data, pair.other, share, weight);
  }

  SummaryLayout layout_;
  SharedTable zones_;
  std::vector<Totals> totals_;
  std::vector<Tally> tallies_;
  std::vector<Sizes> zone_sizes_;
};

BatchPlan plan_summarize(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& zones = inputs.tables[0];
  const SummaryLayout layout = lay_out_summary(inputs, arguments, context.notes);
  const Matching matching(inputs, arguments, {.sizes = layout.needs_sizes()}, context);
  Schema schema{zones.fields, type_of_copies(inputs), zones.crs, arguments[option::preserve_fid]};
  layout.add_fields(schema.fields);
  schema.theme.field = schema.fields.size() - std::max<std::size_t>(layout.statistics.size(), 1);
  const auto compute = [layout, matching](const Batch& batch, const Control& control) {
    const auto summary = std::make_shared<ZoneSummary>(layout, batch.own().table);
    summary->gather(batch, matching, control);
    const auto fill = [summary](std::size_t begin, std::size_t end, RowBuffer& out) {
      for (std::size_t zone = begin; zone < end; ++zone) summary->add_row(zone, out);
    };
    return row_for_each(batch, fill, {.sums = {static_cast<double>(summary->empty_zones())}});
  };
  return {schema, compute, [](const BatchFindings& findings, Notes& notes) {
            notes.tell(code::summary, "zones without a feature: {count}",
                       static_cast<std::size_t>(findings.sums[0]));
            return Account{};
          }};
}

const Registration summarize_tool({
    .name = "summarize",
    .aliases = {"summarise"},
    .group = Group::proximity,
    .summary = "Each zone with counts, sizes and statistics of what lies in it",
    .help = "Copies each zone and adds count, the number of features that meet it, and their area and "
            "percent, or length, inside it. A sum takes each feature's share inside the zone, and a mean, "
            "median, deviation or majority weighs by the size inside. With --distance, or for zones that are "
            "points or lines, features are taken whole. Sizes are in metres on the ellipsoid if the CRS is "
            "geographic.",
    .example = "--stats sum:population,mean:income districts.gpkg blocks.shp by_district.gpkg",
    .inputs = {{.name = "ZONES", .help = "Zones"},
               {.name = "DATA",
                .help = "Features to sum up",
                .uses_fields = false,
                .only_near_others = true,
                .order_matters = true}},
    .options = {zone_statistics, take_whole, option::match_distance,
                option::relation.described_as("How a zone must lie to a feature"), option::geodesic,
                option::preserve_fid, option::keep_arcs},
    .plan_batches = plan_summarize,
});

}  // namespace
}  // namespace overlace::processing
