// An overlay of spilled inputs: plans the partitions, has them computed, and gives their rows back in
// batches.
#include "overlace/internal/parallel.hpp"
#include "overlaying/computed_overlay.hpp"
#include "partitioning/batches.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/partition_task.hpp"
#include "partitioning/planning.hpp"
#include "partitioning/row_bytes.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

// Returns the index of all the partitions' results.
std::vector<ResultBlock> compute_partitions(const Plan& plan, const Cluster* cluster,
                                            const Control& control) {
  const std::size_t partitions = plan.extents.size();
  if (cluster) {
    plan.save();
    cluster->compute(plan.folder, partitions, control);
  }
  std::vector<ResultBlock> blocks;
  for (std::size_t partition = 0; partition < partitions; ++partition) {
    if (!cluster)
      compute_partition(
          plan, partition,
          share_of(control, double(partition) / partitions, double(partition + 1) / partitions));
    for (ResultBlock& block : ResultReader(plan.result_of(partition)).blocks()) {
      block.partition = partition;
      blocks.push_back(block);
    }
  }
  for (std::size_t layer = 0; layer < plan.layers.size(); ++layer)
    remove_spill_file(plan.file(layer, "paths"));
  return blocks;
}

class PartitionedOverlay final : public ComputedOverlay {
 public:
  PartitionedOverlay(Inputs inputs, const OverlayOrder& order, const Context& context)
      : notes_(context.notes),
        spill_(std::move(inputs.spill)),
        plan_(plan_partitions(*spill_, order.query, order.options, context)),
        blocks_(
            compute_partitions(plan_, context.cluster, context.share(0, order.query.with_pieces ? 0.9 : 1))),
        outcome_{std::move(inputs.tables), Kinds(dimensions_of(plan_, blocks_, RowRole::rows))} {
    for (std::size_t layer = 0; layer < order.carried; ++layer)
      outcome_.read.push_back(spill_->layers[layer].sizes);
    outcome_.account.partitions = plan_.extents.size();
    outcome_.account.grid = detail::resolution_for(plan_.settings.magnitude);
    record(gather_remarks());
  }

  const OverlayOutcome& outcome() const override { return outcome_; }

  void for_each_batch(const RowBatchVisitor& visit) const override {
    std::vector<Table> loaded;
    for (const Table& table : outcome_.tables) loaded.push_back(without_rows(table));
    std::vector<const Table*> tables;
    for (std::size_t layer = 0; layer < loaded.size(); ++layer)
      tables.push_back(spill_->layers[layer].resident() ? &outcome_.tables[layer] : &loaded[layer]);
    std::vector<std::vector<FeatureIndex>> positions(tables.size());
    const auto load_values = [&](std::size_t layer, std::vector<FeatureIndex>& features) {
      if (spill_->layers[layer].resident()) return false;
      std::ranges::sort(features);
      features.erase(std::unique(features.begin(), features.end()), features.end());
      spill_->layers[layer].load(features, loaded[layer]);
      positions[layer] = features;
      return true;
    };
    read(RowRole::rows, load_values, [&](const Rows& rows, double from, double to) {
      visit({rows, tables, positions, from, to});
    });
  }

  FeatureSizes measure_features(const Ruler& ruler, const Control& control) const override {
    FeatureSizes sizes(outcome_.tables.size());
    read(
        RowRole::pieces, [](std::size_t, std::vector<FeatureIndex>&) { return false; },
        [&](const Rows& pieces, double from, double to) {
          sizes.add(pieces, ruler, share_of(control, from, to));
        });
    return sizes;
  }

 private:
  std::vector<Remark> gather_remarks() const {
    std::vector<std::size_t> sizes;
    for (const SpilledLayer& layer : spill_->layers) sizes.push_back(layer.survey.features);
    detail::RemarkTally tally(sizes);
    for (const detail::FeatureFlags& flags : plan_.outline_flags) tally.add(flags);
    std::size_t excess = 0;
    for (const ResultBlock& block : blocks_) {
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
    if (excess > 0) notes_.warn(pile_warning(excess));
    return tally.remarks();
  }

  void record(const std::vector<Remark>& remarks) {
    constexpr std::size_t at_once = 1024;
    for (auto first = remarks.begin(); first != remarks.end();) {
      const std::size_t layer = first->layer;
      std::vector<FeatureIndex> features;
      for (auto each = first; each != remarks.end() && each->layer == layer && features.size() < at_once;
           ++each)
        features.push_back(each->feature);
      Table without_fields;
      spill_->layers[layer].load(features, without_fields);
      for (const std::int64_t id : without_fields.ids) outcome_.account.input(layer).record(*first++, id);
    }
  }

  void read(RowRole role, const decltype(BatchOrder::renumber)& renumber,
            const std::function<void(const Rows&, double, double)>& visit) const {
    std::size_t bytes_per_row = 0;
    for (const SpilledLayer& layer : spill_->layers) bytes_per_row += layer.bytes_per_feature();
    const auto expect = [&](std::size_t bytes) {
      if (bytes <= plan_.settings.allowance) return;
      const Message need(
          "joining the largest row, or the faces or gaps that span parts, takes about {memory}",
          spell_bytes(bytes));
      if (bytes > available_memory())
        throw Failure(code::out_of_memory, "{need}, which is more memory than there is", need);
      notes_.warn(code::past_limit, "{need}, so the job may pass its memory limit", need);
    };
    const unsigned dimensions =
        role == RowRole::rows ? unsigned(outcome_.kinds) : dimensions_of(plan_, blocks_, role);
    read_batches(plan_, blocks_, {role, dimensions, bytes_per_row, renumber, expect}, visit);
    return_freed_memory();
  }

  Notes& notes_;
  std::shared_ptr<const Spill> spill_;
  Plan plan_;
  std::vector<ResultBlock> blocks_;
  OverlayOutcome outcome_;
};

}  // namespace

std::unique_ptr<ComputedOverlay> overlay_in_partitions(Inputs spilled, const OverlayOrder& order,
                                                       const Context& context) {
  return std::make_unique<PartitionedOverlay>(std::move(spilled), order, context);
}

}  // namespace overlace::processing
