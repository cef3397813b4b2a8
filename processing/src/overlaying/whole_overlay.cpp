// An overlay of inputs that fit in memory.
#include <algorithm>
#include <utility>

#include "overlaying/computed_overlay.hpp"
#include "overlaying/result_under_test.hpp"
#include "partitioning/attempt.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/row_bytes.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

// The memory that is left for crossings and rows once the map itself is held.
std::size_t room_beside(const Inputs& inputs) {
  if (!inputs.limit.budget) return physical_memory();
  std::size_t room = std::max(*inputs.limit.budget, least_allowance);
  for (const Table& table : inputs.tables)
    room -= std::min(room, overlay_bytes(table, paths_in(table.shapes)));
  return room;
}

// Nothing if partitions would need less memory than there is room for, and the whole map needs more.
std::optional<Overlay> overlay_within(std::size_t room, bool may_partition, std::span<const Layer> layers,
                                      const OverlayOrder& order, Notes& notes) {
  OverlayOptions options = order.options;
  options.max_crossings = std::min(options.max_crossings, room / bytes_per_crossing);
  Attempt<Overlay> whole = attempt<Overlay>(layers, options);
  if (!whole.made && !may_partition) throw Failure(code::past_limit, "{cause}", whole.limit);
  if (!whole.made || !may_partition) return std::move(whole.made);
  const std::size_t bytes = row_bytes(*whole.made, order.query);
  if (bytes > std::max(room, least_allowance)) {
    if (!detail::is_one_pile(*whole.made)) return std::nullopt;
    notes.warn(pile_warning(bytes));
  }
  return std::move(whole.made);
}

// The rings of an invalid polygon do not tell its area: those of a bow-tie cancel. This gives what the
// layer's repaired features have more than their rings say.
double area_gained_by_repair(const Overlay& overlay, const Layer& shapes, std::size_t layer,
                             const OverlayOptions& options) {
  // Otherwise the overlay no longer knows a feature's own shape, and the invalid ones need one of their own.
  const bool knows_shapes = options.groups.empty() && options.grid == 0 && options.tolerance == 0;
  std::vector<bool> repaired(shapes.size());
  Layer invalid;
  double of_rings = 0;
  for (const Remark& remark : overlay.remarks()) {
    if (remark.layer != layer || remark.kind != Remark::Kind::repaired) continue;
    repaired[remark.feature] = true;
    of_rings += planar_sizes(shapes, remark.feature)[2];
    if (!knows_shapes) invalid.add_feature(shapes, remark.feature);
  }
  if (knows_shapes) return detail::area_as_labelled(overlay, layer, repaired) - of_rings;
  if (invalid.size() == 0) return 0;
  const Overlay alone({&invalid, 1}, {.control = share_of(options.control, 1, 1)});
  return detail::area_as_labelled(alone, 0, std::vector(invalid.size(), true)) - of_rings;
}

std::vector<Sizes> sizes_read(const Overlay& overlay, std::span<const Layer> layers,
                              const OverlayOrder& order, bool counts_repairs) {
  std::vector<Sizes> sizes(order.carried);
  for (std::size_t layer = 0; layer < sizes.size(); ++layer) {
    for (FeatureIndex feature = 0; feature < layers[layer].size(); ++feature)
      add_sizes(sizes[layer], planar_sizes(layers[layer], feature));
    if (counts_repairs)
      sizes[layer][2] += area_gained_by_repair(overlay, layers[layer], layer, order.options);
  }
  return sizes;
}

Rows rows_for(const Overlay& overlay, const OverlayQuery& query, const Control& control) {
  if (query.kind == ResultKind::selection) return overlay.select(query.selection, control);
  if (query.kind == ResultKind::faces) return overlay.polygonize(control);
  return query.selection.overlaps == Overlaps::pairs ? overlay.crossing_pairs(control)
                                                     : overlay.crossings(control);
}

class WholeOverlay final : public ComputedOverlay {
 public:
  // The tables need their shapes only for --verify.
  WholeOverlay(Overlay overlay, OverlayOutcome outcome, const OverlayOrder& order, const Context& context)
      : overlay_(std::move(overlay)),
        query_(order.query),
        rows_(rows_for(overlay_, query_, order.verify ? context.share(0.2, 0.25) : context.share(0.7, 0.9))),
        outcome_(std::move(outcome)) {
    for (const int dimension : {0, 1, 2})
      if (rows_.has_dimension(dimension)) outcome_.kinds = outcome_.kinds | kind_of_dimension(dimension);
    Account& account = outcome_.account;
    account.grid = overlay_.resolution();
    account.merged_pieces = rows_.merged_pieces();
    account.merged_area = rows_.merged_area();
    for (const Remark& remark : overlay_.remarks())
      account.input(remark.layer).record(remark, outcome_.tables[remark.layer].ids[remark.feature]);
    name_merged_away(order.options.groups);
    if (order.verify)
      account.verification = context.verify(under_test(order.options), context.share(0.25, 0.9));
    for (Table& table : outcome_.tables) table.shapes = {};
  }

  const OverlayOutcome& outcome() const override { return outcome_; }

  void for_each_batch(const RowBatchVisitor& visit) const override {
    RowBatch batch{rows_};
    for (const Table& table : outcome_.tables) batch.tables.push_back(&table);
    batch.positions.resize(batch.tables.size());
    visit(batch);
  }

  FeatureSizes measure_features(const Ruler& ruler, const Control& control) const override {
    FeatureSizes sizes(outcome_.tables.size());
    sizes.add(overlay_.select(query_.pieces(), share_of(control, 0, 0.5)), ruler, share_of(control, 0.5, 1));
    if (rows_.merged_pieces() == 0) return sizes;
    // Slivers merge only among the selected pieces, and a feature's size is what that leaves it.
    Selection merged = query_.selection, unmerged = query_.pieces();
    merged.overlaps = Overlaps::flat;
    merged.keep_lower_dimensions = false;
    unmerged.operation = merged.operation;
    const Control rest = share_of(control, 1, 1);
    sizes.replace(overlay_.select(unmerged, rest), overlay_.select(merged, rest), ruler, rest);
    return sizes;
  }

 private:
  void name_merged_away(const std::vector<std::vector<FeatureIndex>>& groups) {
    for (std::size_t layer = 0; layer < outcome_.tables.size(); ++layer) {
      const std::span<const FeatureIndex> keys = rows_.merged_away(layer);
      const bool grouped = layer < groups.size() && !groups[layer].empty();
      const std::vector<std::int64_t>& ids = outcome_.tables[layer].ids;
      for (FeatureIndex feature = 0; !keys.empty() && feature < ids.size(); ++feature) {
        if (std::ranges::binary_search(keys, grouped ? groups[layer][feature] : feature))
          outcome_.account.input(layer).merged_away.push_back(ids[feature]);
      }
    }
  }

  ResultUnderTest under_test(const OverlayOptions& options) const {
    return {.tables = outcome_.tables,
            .options = options,
            .kind = query_.kind,
            .selection = query_.selection,
            .rows = rows_.size(),
            .features = [this](std::size_t row, std::size_t layer) { return rows_.features(row, layer); },
            .trace = [this](std::size_t row, Layer& out) { rows_.trace(row, out); }};
  }

  Overlay overlay_;
  OverlayQuery query_;
  Rows rows_;
  OverlayOutcome outcome_;
};

}  // namespace

std::unique_ptr<ComputedOverlay> overlay_whole(Inputs& inputs, const OverlayOrder& order,
                                               const Context& context) {
  const std::size_t room = room_beside(inputs);
  std::vector<Layer> layers;
  for (Table& table : inputs.tables) layers.push_back(std::exchange(table.shapes, {}));
  std::optional<Overlay> overlay =
      overlay_within(room, inputs.limit.budget.has_value(), layers, order, context.notes);
  OverlayOutcome outcome;
  if (overlay) outcome.read = sizes_read(*overlay, layers, order, context.destination.wants_balance);
  if (!overlay || order.verify)
    for (std::size_t i = 0; i < layers.size(); ++i) inputs.tables[i].shapes = std::move(layers[i]);
  if (!overlay) return nullptr;
  layers.clear();
  outcome.tables = std::move(inputs.tables);
  return std::make_unique<WholeOverlay>(std::move(*overlay), std::move(outcome), order, context);
}

}  // namespace overlace::processing
