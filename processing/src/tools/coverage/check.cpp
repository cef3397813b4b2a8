#include <algorithm>
#include <charconv>

#include "overlace/internal/coverage_parts.hpp"
#include "table/aggregates.hpp"
#include "tools/coverage/coverage_job.hpp"

namespace overlace::processing {
namespace {

constexpr DistanceOption checked_width({.name = "--gap-width",
                                        .help = "Report only the gaps into which no circle of this diameter "
                                                "fits (default: every void that polygons enclose)",
                                        .needs_unit_in_degrees = true});
constexpr FlagOption fail_on_faults({.name = "--fail", .help = "End with exit status 3 if there is a fault"});

// By Problem. The last is for a batch's share of the border of a gap, which never reaches the result.
constexpr std::string_view problem_names[] = {"invalid",   "duplicate", "overlap",   "gap",
                                              "unmatched", "dangle",    "gap border"};
constexpr std::size_t gap_border = std::size(problem_names) - 1;

enum FaultColumn { problem_column, ids_column };

std::vector<Field> fault_fields() { return {{"problem", FieldType::text}, {"ids", FieldType::text}}; }

void add_fault_values(std::size_t problem, const Fault& fault, const Table& table, RowBuffer& out) {
  out.next().append_text(problem_names[problem]);
  append_id_list(table, fault.features, out.next());
}

// The findings have a sum for each problem, and then the kinds of the faults' shapes as their only ids.
BatchRows check_batch(const Batch& batch, const CoverageJob& job, bool has_width, const Control& control) {
  const Surroundings around = job.surroundings_of(batch);
  std::vector<bool> own(batch.is_whole() ? 0 : around.shapes().size());
  for (FeatureIndex feature = 0; feature < own.size(); ++feature)
    own[feature] = around.own(feature).has_value();
  const std::optional<double> width = has_width ? std::optional(job.gap_width()) : std::nullopt;
  const auto found = std::make_shared<const detail::PartialFaults>(
      detail::check_part(around.shapes(), {width, job.ground_scale(), job.extent(), control}, own));
  struct Row {
    FeatureIndex feature;
    const CoverageFaults* list;
    FeatureIndex fault;
  };
  std::vector<Row> rows;
  for (const CoverageFaults* list : {&found->faults, &found->gap_borders}) {
    for (FeatureIndex fault = 0; fault < list->faults.size(); ++fault)
      rows.push_back({around.own(list->faults[fault].features[0]).value_or(0), list, fault});
  }
  std::ranges::inplace_merge(rows, rows.begin() + std::ssize(found->faults.faults), {}, &Row::feature);
  BatchRows result{{rows.size()}, {}, around.findings_of({})};
  for (const Row& row : rows) result.features.push_back(row.feature);
  result.findings.sums.resize(gap_border);
  for (const Fault& fault : found->faults.faults) ++result.findings.sums[static_cast<int>(fault.problem)];
  result.findings.ids.push_back({static_cast<std::int64_t>(kinds_in(found->faults.shapes))});
  result.rows.fill = [found, rows = std::move(rows), table = around.excerpt().table](
                         std::size_t begin, std::size_t end, RowBuffer& out) {
    for (const Row& row : std::span(rows).subspan(begin, end - begin)) {
      const Fault& fault = row.list->faults[row.fault];
      out.shapes.add_feature(row.list->shapes, row.fault);
      add_fault_values(row.list == &found->faults ? static_cast<std::size_t>(fault.problem) : gap_border,
                       fault, *table, out);
    }
  };
  return result;
}

// Calls visit(rows, source) with the rows of each batch of a result.
template <class Visit>
void for_filled_batches(const Result& result, const Visit& visit) {
  RowBuffer rows(result.schema.fields);
  result.for_each_batch([&](const RowSource& source) {
    rows.clear();
    source.fill(0, source.size, rows);
    visit(rows, source);
  });
}

bool is_gap_border(const RowBuffer& rows, std::size_t row) {
  return rows.columns[problem_column].text(row) == problem_names[gap_border];
}

// The gaps that no one batch had whole.
RowBuffer joined_gaps(const Result& partial, const Box& extent, const Control& control) {
  CoverageFaults borders;
  Table around;  // has only ids
  std::map<std::int64_t, FeatureIndex> numbers;
  for_filled_batches(partial, [&](const RowBuffer& rows, const RowSource&) {
    for (FeatureIndex row = 0; row < rows.shapes.size(); ++row) {
      if (!is_gap_border(rows, row)) continue;
      borders.shapes.add_feature(rows.shapes, row);
      Fault& border = borders.faults.emplace_back(Fault{Problem::gap, {}});
      const std::string_view text = rows.columns[ids_column].text(row);
      for (std::size_t at = 0; at < text.size();) {
        std::int64_t id = 0;
        at = std::from_chars(text.data() + at, text.data() + text.size(), id).ptr - text.data() + 1;
        const auto [entry, is_new] = numbers.try_emplace(id, static_cast<FeatureIndex>(around.size()));
        if (is_new) around.ids.push_back(id);
        border.features.push_back(entry->second);
      }
    }
  });
  CoverageFaults gaps = detail::join_gaps(borders, extent, control);
  RowBuffer rows(partial.schema.fields);
  rows.shapes = std::move(gaps.shapes);
  for (const Fault& gap : gaps.faults)
    add_fault_values(static_cast<std::size_t>(Problem::gap), gap, around, rows);
  return rows;
}

// The batches' rows without the borders of gaps, and then those gaps.
Result with_joined_gaps(const Result& partial, const RowSource& gaps) {
  Account account = partial.account();
  account.faults[static_cast<int>(Problem::gap)].count += gaps.size;
  const auto for_each_batch = [partial, gaps](const BatchVisitor& visit) {
    for_filled_batches(partial, [&](const RowBuffer& rows, const RowSource& source) {
      std::vector<FeatureIndex> kept;
      for (FeatureIndex row = 0; row < source.size; ++row)
        if (!is_gap_border(rows, row)) kept.push_back(row);
      const auto fill = [&](std::size_t begin, std::size_t end, RowBuffer& out) {
        for (const FeatureIndex row : std::span(kept).subspan(begin, end - begin)) {
          out.shapes.add_feature(rows.shapes, row);
          for (const Column& column : rows.columns) out.next().append(column, row);
        }
      };
      visit({.size = kept.size(), .fill = fill, .from = source.from, .to = source.to});
    });
    visit({.size = gaps.size, .fill = gaps.fill, .from = 1});
  };
  return {partial.schema, for_each_batch, [account] { return account; }};
}

Account conclude_check(BatchFindings findings, bool must_be_faultless, Kinds& kinds) {
  for (const std::int64_t found : findings.ids.back()) kinds = kinds | static_cast<Kinds>(found);
  findings.ids.pop_back();
  Account account = account_of_remarks(findings);
  for (std::size_t problem = 0; problem < gap_border; ++problem)
    account.faults.push_back({problem_names[problem], static_cast<std::size_t>(findings.sums[problem])});
  account.must_be_faultless = must_be_faultless;
  return account;
}

BatchPlan plan_check(const Inputs& inputs, const Arguments& arguments, const Context& context) {
  const Table& input = inputs.tables[0];
  const CoverageJob job(inputs, checked_width, arguments);
  const bool has_width = arguments.has(checked_width),
             has_polygons = includes(inputs.kinds(0), Kinds::polygons);
  if (has_width && !has_polygons && inputs.kinds(0) != Kinds::none)
    context.notes.warn(code::idle_option, "{option} does nothing, as {input} has no polygons", checked_width,
                       input.name);
  // The layer's type is the narrowest that holds the faults found.
  const auto kinds = std::make_shared<Kinds>(Kinds::none);
  Theme theme{problem_column, Theme::Kind::faults};
  // In this order, overlaps and gaps get the two colours that stand out most.
  using enum Problem;
  for (const Problem problem : {duplicate, overlap, invalid, unmatched, gap, dangle})
    theme.classes.emplace_back(problem_names[static_cast<int>(problem)]);
  return {{.fields = fault_fields(), .crs = input.crs, .theme = theme},
          [job, has_width](const Batch& batch, const Control& control) {
            return check_batch(batch, job, has_width, control);
          },
          [kinds, fails = arguments[fail_on_faults]](const BatchFindings& findings, Notes&) {
            return conclude_check(findings, fails, *kinds);
          },
          [kinds, has_polygons, extent = job.extent()](Result result, const Context& later) {
            if (result.account().partitions > 0) {
              const RowSource gaps = stored_rows(joined_gaps(result, extent, later.share(1, 1)));
              if (gaps.size > 0) *kinds = *kinds | Kinds::polygons;
              result = with_joined_gaps(result, gaps);
            }
            const Kinds usual = has_polygons ? Kinds::polygons : Kinds::points;
            result.schema.type = GeometryType{multi_type(*kinds == Kinds::none ? usual : *kinds)};
            return result;
          }};
}

const Registration check_tool({
    .name = "check",
    .group = Group::coverages,
    .summary = "The places where a layer's features do not fit together",
    .help = "Writes a row for each fault, with its shape, the ids of its features and the problem: invalid, "
            "duplicate, overlap, gap, unmatched (a shared border without the same vertices) or, for lines, "
            "dangle. The summary counts each kind.",
    .example = "--gap-width 50cm parcels.shp faults.gpkg",
    .inputs = {{.name = "INPUT", .help = "Input layer", .uses_fields = false}},
    .options = {checked_width, fail_on_faults,
                option::geodesic.described_as("Take the gap width on the ellipsoid, whatever the CRS"),
                option::keep_arcs},
    .plan_batches = plan_check,
});

}  // namespace
}  // namespace overlace::processing
