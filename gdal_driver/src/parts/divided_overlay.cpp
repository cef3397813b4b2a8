#include "parts/divided_overlay.hpp"

#include <fmt/core.h>

#include "overlace/internal/parallel.hpp"
#include "overlace/internal/progress.hpp"
#include "parts/budget.hpp"
#include "parts/partition_task.hpp"
#include "parts/row_bytes.hpp"
#include "parts/system_memory.hpp"

namespace overlace::driver {

DividedOverlay::DividedOverlay(Job& job, const OverlayOptions& options, const Question& question)
    : job_(job), spill_(*job.spill), plan_{spill_.folder.path()} {
  plan_partitions(options, question);
  const std::size_t partitions = plan_.extents.size();
  const Control control = job.control(0, question.with_pieces ? 0.9 : 1);
  if (job.cluster) {
    plan_.save();
    job.cluster->compute(plan_.folder, partitions, control);
  }
  for (std::size_t partition = 0; partition < partitions; ++partition) {
    if (!job.cluster)
      compute_partition(
          plan_, partition,
          share_of(control, double(partition) / partitions, double(partition + 1) / partitions));
    for (ResultBlock& block : ResultReader(plan_.result_of(partition)).blocks()) {
      block.partition = partition;
      blocks_.push_back(block);
    }
  }
  for (std::size_t layer = 0; layer < plan_.layers.size(); ++layer)
    VSIUnlink(plan_.file(layer, "paths").c_str());
  record_remarks(blocks_);
  job.report.parts = partitions;
}

void DividedOverlay::plan_partitions(const OverlayOptions& options, const Question& question) {
  // Beside a feature's values: its flags and, if need be, its group or the sum of its pieces.
  constexpr std::size_t bytes_for_group = 32, bytes_for_size = 32;
  std::size_t total = 0, tables = 0;
  std::vector<detail::WorkSample> samples;
  for (std::size_t layer = 0; layer < spill_.layers.size(); ++layer) {
    const SpilledLayer& spilled = spill_.layers[layer];
    plan_.layers.push_back(spilled.stored);
    plan_.layers[layer].grouped = layer < options.groups.size() && !options.groups[layer].empty();
    if (plan_.layers[layer].grouped) store_groups(layer, options.groups[layer]);
    spilled.add_samples(samples);
    total += spilled.overlay_size;
    tables +=
        spilled.features * (1 + (spilled.resident() ? spilled.bytes_per_feature() + bytes_for_group : 0) +
                            (question.with_pieces ? bytes_for_size : 0));
  }
  const std::size_t budget = std::max(spill_.budget - std::min(spill_.budget, tables), spill_.budget / 4);
  if (tables > std::max(spill_.budget - budget, least_allowance))
    job_.notes.warn(fmt::format(
        "the groups and sizes of the features take {} at all times, so the job may pass its memory limit",
        spell_bytes(tables)));
  plan_.settings = {question, options.grid, options.tolerance, options.magnitude,
                    std::max(budget, least_allowance)};

  // The rest is for halos and crossings. Larger partitions than the largest are no faster.
  constexpr std::size_t smallest = overlay_bytes(16, 0, false), largest = 400 << 20;
  const std::size_t share = std::clamp(budget / 5 * 3, smallest, largest);
  plan_.extents = detail::divide_extent(
      {}, samples, std::max(detail::block_count(total, share), job_.cluster ? job_.cluster->least_parts : 1));
}

void DividedOverlay::store_groups(std::size_t layer, std::span<const FeatureIndex> groups) const {
  std::vector<detail::KeyExtent> extents(std::size_t{std::ranges::max(groups)} + 1);
  SpillReader file(plan_.file(layer, "paths"));
  const Control control = job_.control(0, 0);
  for (const PathPage& page : plan_.layers[layer].pages) {
    report_progress(control, 0);
    for (Unpacker in(file.view(page.offset, page.size)); !in.done();) {
      const PathRecord record(in);
      if (record.head.form == PathRecord::Form::block || record.head.place > 0) continue;
      const detail::KeyExtent feature = record.context().feature;
      extents[groups[record.head.feature]].box.add(feature.box);
      extents[groups[record.head.feature]].range.add(feature.range);
    }
  }
  write_spill_file(plan_.file(layer, "groups"), groups);
  write_spill_file<detail::KeyExtent>(plan_.file(layer, "extents"), extents);
}

void DividedOverlay::record_remarks(std::span<const ResultBlock> blocks) const {
  std::vector<std::size_t> sizes;
  for (const SpilledLayer& layer : spill_.layers) sizes.push_back(layer.features);
  detail::RemarkTally tally(sizes);
  std::size_t excess = 0;
  for (const ResultBlock& block : blocks) {
    if (block.content < ResultBlock::Content::flags) continue;
    ResultReader file(plan_.result_of(block.partition));
    for (Unpacker in(file.view(block.offset, block.size)); !in.done();) {
      if (block.content == ResultBlock::Content::touches) {
        tally.add(in.one<detail::RingTouch>());
      } else if (block.content == ResultBlock::Content::fates) {
        tally.add(in.one<detail::PartFate>());
      } else if (block.content == ResultBlock::Content::excess) {
        excess = std::max(excess, in.one<std::size_t>());
      } else {
        tally.add(in.one<detail::FeatureFlags>());
      }
    }
  }
  if (excess > 0) job_.notes.warn(pile_warning(excess));

  const std::vector<Remark> remarks = tally.remarks();
  constexpr std::size_t at_once = 1024;
  for (auto first = remarks.begin(); first != remarks.end();) {
    std::vector<FeatureIndex> features;
    for (auto each = first; each != remarks.end() && each->layer == first->layer && features.size() < at_once;
         ++each)
      features.push_back(each->feature);
    Source without_fields;
    spill_.layers[first->layer].load(features, without_fields);
    for (const GIntBig id : without_fields.ids) job_.record(*first++, id);
  }
}

void DividedOverlay::for_each_batch(Answer answer, Numbers* numbers,
                                    const std::function<void(const Rows&, double, double)>& visit) const {
  std::size_t bytes_per_row = 0;
  for (const SpilledLayer& layer : spill_.layers) bytes_per_row += layer.bytes_per_feature();
  const auto renumber = [&](std::size_t layer, std::vector<FeatureIndex>& features) {
    if (!numbers || spill_.layers[layer].resident()) return false;
    std::ranges::sort(features);
    features.erase(std::unique(features.begin(), features.end()), features.end());
    spill_.layers[layer].load(features, job_.sources[layer]);
    numbers->resize(spill_.layers.size());
    (*numbers)[layer] = features;
    return true;
  };
  const auto expect = [&](std::size_t bytes) {
    if (bytes <= plan_.settings.allowance) return;
    const std::string need = fmt::format(
        "joining the largest row, or the faces or gaps that span parts, takes about {}", spell_bytes(bytes));
    if (bytes > available_memory()) throw Failure(need + ", which is more memory than there is");
    job_.notes.warn(need + ", so the job may pass its memory limit");
  };
  read_batches(plan_, blocks_, {answer, bytes_per_row, renumber, expect}, visit);
  return_freed_memory();
}

}  // namespace overlace::driver
