#include "partitioning/planning.hpp"

#include "overlace/internal/parallel.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/crowded_layers.hpp"

namespace overlace::processing {
namespace {

void store_groups(const Plan& plan, std::size_t layer, std::span<const FeatureIndex> groups,
                  const Control& control) {
  std::vector<detail::KeyExtent> extents(std::size_t{std::ranges::max(groups)} + 1);
  SpillReader file(plan.file(layer, "paths"));
  for (const PathPage& page : plan.layers[layer].pages) {
    report_progress(control, 0);
    for (Unpacker in(file.view(page.offset, page.size)); !in.done();) {
      const PathRecord record(in);
      if (record.head.form == PathRecord::Form::block || record.head.place > 0) continue;
      const detail::KeyExtent feature = record.context().feature;
      extents[groups[record.head.feature]].box.add(feature.box);
      extents[groups[record.head.feature]].range.add(feature.range);
    }
  }
  write_spill_file(plan.file(layer, "groups"), groups);
  write_spill_file<detail::KeyExtent>(plan.file(layer, "extents"), extents);
}

// What the budget leaves for a partition beside the tables that stay in memory throughout.
std::size_t partition_budget(const Spill& spill, const OverlayQuery& query, Notes& notes) {
  // Beside a feature's values: its flags and, if need be, its group or the sum of its pieces.
  constexpr std::size_t bytes_for_group = 32, bytes_for_size = 32;
  std::size_t tables = 0;
  for (const SpilledLayer& layer : spill.layers) {
    tables +=
        layer.survey.features * (1 + (layer.resident() ? layer.bytes_per_feature() + bytes_for_group : 0) +
                                 (query.with_pieces ? bytes_for_size : 0));
  }
  const std::size_t budget = std::max(spill.budget - std::min(spill.budget, tables), spill.budget / 4);
  if (tables > std::max(spill.budget - budget, least_allowance)) {
    notes.warn(code::past_limit,
               "the groups and sizes of the features take {memory} at all times, so the job may pass its "
               "memory limit",
               spell_bytes(tables));
  }
  return budget;
}

}  // namespace

Plan plan_partitions(const Spill& spill, const OverlayQuery& query, const OverlayOptions& options,
                     const Context& context) {
  const std::size_t budget = partition_budget(spill, query, context.notes);
  Plan plan{spill.folder.path(),
            {query, options.grid, options.tolerance, options.snap, options.magnitude,
             std::max(budget, least_allowance)}};
  std::size_t total = 0;
  std::vector<detail::WorkSample> samples;
  for (std::size_t layer = 0; layer < spill.layers.size(); ++layer) {
    const SpilledLayer& spilled = spill.layers[layer];
    plan.layers.push_back(spilled.stored);
    plan.layers[layer].grouped = layer < options.groups.size() && !options.groups[layer].empty();
    if (plan.layers[layer].grouped) store_groups(plan, layer, options.groups[layer], context.share(0, 0));
  }
  survey_stored_layers(spill, plan, context.share(0, 0));
  const detail::SheetPlan sheets = plan.sheets();
  plan.settings.magnitude = sheets.magnitude_for(plan.settings.magnitude);
  for (std::size_t layer = 0; layer < spill.layers.size(); ++layer) {
    if (sheets.needs(layer, detail::SheetPlan::Form::outline))
      total += store_outline(plan, layer, options, samples, context);
    if (sheets.uses_sheets() && !sheets.needs(layer, detail::SheetPlan::Form::given)) continue;
    spill.layers[layer].add_samples(samples);
    total += spill.layers[layer].overlay_size;
  }
  // The rest is for halos and crossings. Larger partitions than the largest are no faster.
  constexpr std::size_t smallest = overlay_bytes(16, 0, false), largest = 400 << 20;
  const std::size_t share = std::clamp(budget / 5 * 3, smallest, largest);
  const std::size_t least = context.cluster ? context.cluster->least_partitions : 1;
  plan.extents = detail::divide_extent({}, samples, std::max(detail::block_count(total, share), least));
  return plan;
}

}  // namespace overlace::processing
