#include "partitioning/partition_task.hpp"

#include <fmt/core.h>

#include <utility>

#include "diagnostics/errors.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/internal/progress.hpp"
#include "partitioning/attempt.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/partition_input.hpp"
#include "partitioning/partition_recorder.hpp"
#include "partitioning/row_bytes.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

using detail::PartitionExtent;
using detail::PartitionRows;

class PartitionTask {
 public:
  PartitionTask(const Plan& plan, ResultWriter& file) : plan_(plan), sheets_(plan.sheets()), file_(file) {}

  // What an extent needed before it was halved. `vain` counts the halvings in a row that left nearly all
  // of the map's bytes in one half.
  struct Need {
    std::size_t for_map = SIZE_MAX, for_rows = SIZE_MAX;
    int vain = 0;
  };

  // A plan goes by vertices alone, so an extent with many crossings, many rows or a wide halo is halved
  // here.
  void compute(const PartitionExtent& extent, const Control& control, const Need& earlier) {
    PartitionInput input = fetch_partition(plan_, extent, share_of(control, 0, 0.1));
    const std::size_t allowance = plan_.settings.allowance;
    const auto shrank = [](std::size_t now, std::size_t before) { return now <= before / 10 * 9; };
    Need need{.for_map = input.bytes, .vain = shrank(input.bytes, earlier.for_map) ? 0 : earlier.vain + 1};
    const std::vector<PartitionExtent> halves = detail::divide_extent(extent, input.samples, 2);
    std::string problem = fmt::format("it needs at least {}", spell_bytes(input.bytes));
    const bool fits = input.bytes <= allowance;
    if (fits && sheets_.uses_sheets() && try_sheets(input, extent, share_of(control, 0.1, 1), problem))
      return;
    const std::optional<detail::Partition> partition =
        fits && !sheets_.uses_sheets() ? try_to_overlay(input, extent, share_of(control, 0.1, 0.7), problem)
                                       : std::nullopt;
    if (partition) {
      need.for_rows = row_bytes(*partition, plan_.settings.query);
      const std::size_t total = need.for_map + need.for_rows;
      // Rows that halving does not thin out are made all the same.
      if (total <= allowance || halves.size() < 2 || !shrank(need.for_rows, earlier.for_rows) ||
          detail::is_one_pile(*partition)) {
        if (total > allowance) record_excess(total);
        return answer(*partition, input, share_of(control, 0.7, 1));
      }
    } else if (need.vain > 2 || halves.size() < 2) {
      throw Failure(
          code::cannot_partition,
          "a part of the map does not fit in the {allowance} that the memory limit leaves for it: {cause}. "
          "Long segments or crowded vertices tie it together, so dividing it further does not help; raise "
          "{option} or, if they cross far more often than that allows, overlay fewer at a time",
          spell_bytes(allowance), problem, option::memory);
    }
    input = {};
    compute(halves[0], share_of(control, 0.1, 0.55), need);
    compute(halves[1], share_of(control, 0.55, 1), need);
  }

 private:
  OverlayOptions options_for(PartitionInput& input, const Control& control) const {
    OverlayOptions options = plan_.overlay_options();
    options.groups = std::move(input.groups);
    options.max_crossings =
        std::min(options.max_crossings, (plan_.settings.allowance - input.bytes) / bytes_per_crossing);
    options.control = control;
    return options;
  }

  std::optional<detail::Partition> try_to_overlay(PartitionInput& input, const PartitionExtent& extent,
                                                  const Control& control, std::string& problem) const {
    auto [partition, limit] = attempt([&] {
      return detail::Partition(std::exchange(input.layers, {}), input.contexts, extent,
                               options_for(input, control));
    });
    if (!partition) problem = limit;
    return std::move(partition);
  }

  // Each sheet's rows go to the file at once, so they need no room.
  bool try_sheets(PartitionInput& input, const PartitionExtent& extent, const Control& control,
                  std::string& problem) {
    detail::SheetInput sources{{}, input.contexts, extent, plan_.settings.query.with_pieces};
    for (const Layer& layer : input.layers) sources.sources.push_back(&layer);
    const std::size_t earlier = file_.block_count();
    const auto [batches, limit] = attempt([&] {
      return detail::run_sheets(sheets_, sources, options_for(input, control), [&](std::size_t batch) {
        return std::make_unique<PartitionRecorder>(input, file_, batches_so_far_ + batch);
      });
    });
    batches_so_far_ += batches.value_or(0);
    if (batches) return true;
    file_.keep_first_blocks(earlier);
    problem = limit;
    return false;
  }

  void record(const PartitionInput& input, const PartitionRows& rows, RowRole role, const Control& control) {
    constexpr std::size_t grain = 256;
    const std::size_t count = rows.size();
    detail::Workers workers(control);
    workers.for_blocks(count, grain, [&](std::size_t begin, std::size_t end) {
      PartitionRecorder recorder(input, file_, batches_so_far_ + begin / grain);
      recorder.add_rows(rows, begin, end, role);
      recorder.close();
      workers.report_progress(static_cast<double>(end) / static_cast<double>(count));
    });
    batches_so_far_ += detail::block_count(count, grain);
  }

  void record_excess(std::size_t needed) {
    Bytes bytes;
    pack(needed, bytes);
    file_.add({ResultBlock::Content::excess}, bytes);
  }

  void answer(const detail::Partition& partition, const PartitionInput& input, const Control& control) {
    const OverlayQuery& query = plan_.settings.query;
    const Control finding = share_of(control, 0, 0.3), tracing = share_of(control, 0.3, 1);
    const auto select = [&](Selection selection) {
      selection.gaps = false;
      return partition.select(selection, finding);
    };
    const bool paired = query.selection.overlaps == Overlaps::pairs;
    PartitionRecorder recorder(input, file_, 0);
    recorder.add_flags(partition.feature_flags(), partition.ring_touches());
    recorder.add_fates(partition.part_fates());
    recorder.close();
    record(input,
           query.kind == ResultKind::faces       ? partition.faces(finding)
           : query.kind == ResultKind::crossings ? partition.crossings(paired, finding)
                                                 : select(query.selection),
           RowRole::rows, tracing);
    if (query.selection.gaps) record(input, partition.gaps(finding), RowRole::rows, tracing);
    if (query.with_pieces) record(input, select(query.pieces()), RowRole::pieces, tracing);
  }

  const Plan& plan_;
  detail::SheetPlan sheets_;
  ResultWriter& file_;
  std::uint64_t batches_so_far_ = 0;
};

}  // namespace

void compute_partition(const Plan& plan, std::size_t partition, const Control& control) {
  if (partition >= plan.extents.size())
    throw UsageError(code::bad_call, "the job has no part {partition}", partition);
  SpillFolder folder({plan.folder, true});
  ResultWriter file(folder.path());
  PartitionTask(plan, file).compute(plan.extents[partition], control, {});
  file.close();
  folder.publish_as(plan.result_of(partition));
  return_freed_memory();
}

void compute_partition(const std::string& folder, std::size_t partition, const Control& control) {
  compute_partition(Plan::load(folder), partition, control);
}

}  // namespace overlace::processing
