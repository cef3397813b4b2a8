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
#include "partitioning/result_file.hpp"
#include "partitioning/row_bytes.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

using detail::PartitionExtent;
using detail::PartitionRows;
using Content = ResultBlock::Content;

// Writes what was computed for one extent, in the numbers of the whole job.
class PartitionRecorder {
 public:
  PartitionRecorder(const PartitionInput& input, ResultWriter& file, std::uint64_t& rows_so_far)
      : input_(input), file_(file), rows_so_far_(rows_so_far) {}

  void record(const PartitionRows& rows, RowRole role, const Control& control) {
    const std::size_t count = rows.size();
    detail::Workers workers(control);
    workers.for_blocks(count, 256, [&](std::size_t begin, std::size_t end) {
      record_range(rows, role, begin, end);
      workers.report_progress(static_cast<double>(end) / static_cast<double>(count));
    });
    rows_so_far_ += count;
  }

  void record_flags(const detail::Partition& partition) {
    Bytes flags, touches;
    for (detail::FeatureFlags seen : partition.feature_flags()) {
      seen.feature = input_.numbers[seen.layer].features[seen.feature];
      pack(seen, flags);
    }
    for (detail::RingTouch touch : partition.ring_touches()) {
      const PartitionInput::Numbers& numbers = input_.numbers[touch.layer];
      for (std::uint32_t& place : touch.places)
        place = numbers.places[input_.contexts[touch.layer].first_paths[touch.feature] + place];
      touch.feature = numbers.features[touch.feature];
      pack(touch, touches);
    }
    file_.add({Content::flags}, flags);
    file_.add({Content::touches}, touches);
    Bytes fates;
    for (detail::PartFate fate : partition.part_fates()) {
      const PartitionInput::Numbers& numbers = input_.numbers[fate.layer];
      fate.path = numbers.places[input_.contexts[fate.layer].first_paths[fate.feature] + fate.path];
      fate.feature = numbers.features[fate.feature];
      pack(fate, fates);
    }
    file_.add({Content::fates}, fates);
  }

 private:
  void pack_key(detail::Key key, Bytes& out) const {
    const auto in_whole_job = [&](std::size_t layer, FeatureIndex feature) {
      return input_.numbers[layer].keys[feature];
    };
    std::vector<std::uint32_t> words;
    words.reserve(key.size());
    pack_list(detail::renumber_key(key, input_.numbers.size(), in_whole_job, words), out);
  }

  void record_range(const PartitionRows& rows, RowRole role, std::size_t begin, std::size_t end) {
    constexpr std::size_t block_bytes = 1 << 20;
    detail::Fragments traced;
    Bytes whole;
    ResultBlock block{Content::rows, role};
    for (std::size_t row = begin; row < end; ++row) {
      traced.paths.clear();
      traced.passages.clear();
      const PartitionRows::Share share = rows.trace(row, traced);
      if (share == PartitionRows::Share::fragment) record_fragment(rows, role, row, traced);
      if (share == PartitionRows::Share::whole) {
        pack_key(rows.key(row), whole);
        block.dimensions |= pack_shape(traced.paths, whole);
        pack_list<Weight>(rows.weights(row), whole);
        ++block.rows;
      }
      if (whole.size() < block_bytes && row + 1 < end) continue;
      block.rank = rows_so_far_ + row;
      file_.add(std::exchange(block, {Content::rows, role}), whole);
      whole.clear();
    }
  }

  void record_fragment(const PartitionRows& rows, RowRole role, std::size_t row,
                       const detail::Fragments& fragment) {
    Bytes bytes;
    pack_key(rows.key(row), bytes);
    pack_key(rows.shape_key(row), bytes);
    ResultBlock block{rows.are_regions() ? Content::region : Content::fragment, role, 0, 1};
    for (const char byte : bytes)
      block.rank = (block.rank ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    pack(fragment.fallback, bytes);
    pack_list<detail::Fragments::Passage>(fragment.passages, bytes);
    block.dimensions = pack_shape(fragment.paths, bytes);
    pack_list<Weight>(rows.weights(row), bytes);
    file_.add(block, bytes);
  }

  const PartitionInput& input_;
  ResultWriter& file_;
  std::uint64_t& rows_so_far_;
};

class PartitionTask {
 public:
  PartitionTask(const Plan& plan, ResultWriter& file) : plan_(plan), file_(file) {}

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
    if (const auto partition = try_to_overlay(input, extent, share_of(control, 0.1, 0.7), problem)) {
      need.for_rows = row_bytes(*partition, plan_.settings.query);
      const std::size_t total = need.for_map + need.for_rows;
      // Rows that halving does not thin out are made all the same.
      if (total <= allowance || halves.size() < 2 || !shrank(need.for_rows, earlier.for_rows) ||
          detail::is_one_pile(*partition)) {
        if (total > allowance) record_excess(total);
        return answer(*partition, PartitionRecorder(input, file_, rows_so_far_), share_of(control, 0.7, 1));
      }
    } else if (need.vain > 2 || halves.size() < 2) {
      throw Failure(
          code::cannot_partition,
          "a part of the map does not fit in the {allowance} that the memory limit leaves for it: {cause}. "
          "Long "
          "segments or crowded vertices tie it together, so dividing it further does not help; raise "
          "{option} or, if they cross far more often than that allows, overlay fewer at a time",
          spell_bytes(allowance), problem, option::memory);
    }
    input = {};
    compute(halves[0], share_of(control, 0.1, 0.55), need);
    compute(halves[1], share_of(control, 0.55, 1), need);
  }

 private:
  std::optional<detail::Partition> try_to_overlay(PartitionInput& input, const PartitionExtent& extent,
                                                  const Control& control, std::string& problem) const {
    if (input.bytes > plan_.settings.allowance) return std::nullopt;
    OverlayOptions options = plan_.overlay_options();
    options.groups = std::move(input.groups);
    options.max_crossings =
        std::min(options.max_crossings, (plan_.settings.allowance - input.bytes) / bytes_per_crossing);
    options.control = control;
    auto [partition, limit] =
        attempt<detail::Partition>(std::exchange(input.layers, {}), input.contexts, extent, options);
    if (!partition) problem = limit;
    return std::move(partition);
  }

  void record_excess(std::size_t needed) {
    Bytes bytes;
    pack(needed, bytes);
    file_.add({Content::excess}, bytes);
  }

  void answer(const detail::Partition& partition, PartitionRecorder recorder, const Control& control) const {
    const OverlayQuery& query = plan_.settings.query;
    const Control finding = share_of(control, 0, 0.3), tracing = share_of(control, 0.3, 1);
    const auto select = [&](Selection selection) {
      selection.gaps = false;
      return partition.select(selection, finding);
    };
    const bool paired = query.selection.overlaps == Overlaps::pairs;
    recorder.record_flags(partition);
    recorder.record(query.kind == ResultKind::faces       ? partition.faces(finding)
                    : query.kind == ResultKind::crossings ? partition.crossings(paired, finding)
                                                          : select(query.selection),
                    RowRole::rows, tracing);
    if (query.selection.gaps) recorder.record(partition.gaps(finding), RowRole::rows, tracing);
    if (query.with_pieces) recorder.record(select(query.pieces()), RowRole::pieces, tracing);
  }

  const Plan& plan_;
  ResultWriter& file_;
  std::uint64_t rows_so_far_ = 0;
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
