// An overlay of inputs that fit in memory.
#include <algorithm>
#include <utility>

#include "overlace/internal/sheets.hpp"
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

// One subdivision of all layers or, if some are crowded, the rows of their sheets.
struct WholeMap {
  std::optional<Overlay> overlay;
  detail::SheetRows sheets = {};

  std::span<const Remark> remarks() const { return overlay ? overlay->remarks() : sheets.remarks; }
  double resolution() const { return overlay ? overlay->resolution() : sheets.resolution; }
};

WholeMap overlay_all(std::span<const Layer> layers, const OverlayQuery& query,
                     const OverlayOptions& options) {
  if (query.kind == ResultKind::selection) {
    if (const detail::SheetPlan plan = detail::plan_sheets(layers, query.selection, options);
        plan.uses_sheets())
      return {std::nullopt, detail::overlay_in_sheets(plan, layers, query.with_pieces, options)};
  }
  return {Overlay(layers, options)};
}

// Nothing if partitions would need less memory than there is room for, and the whole map needs more.
std::optional<WholeMap> overlay_within(std::size_t room, bool may_partition, std::span<const Layer> layers,
                                       const OverlayOrder& order, Notes& notes) {
  OverlayOptions options = order.options;
  options.max_crossings = std::min(options.max_crossings, room / bytes_per_crossing);
  Attempt<WholeMap> whole = attempt([&] { return overlay_all(layers, order.query, options); });
  if (!whole.made && !may_partition) throw Failure(code::past_limit, "{cause}", whole.limit);
  if (!whole.made || !may_partition || !whole.made->overlay) return std::move(whole.made);
  const std::size_t bytes = row_bytes(*whole.made->overlay, order.query);
  if (bytes > std::max(room, least_allowance)) {
    if (!detail::is_one_pile(*whole.made->overlay)) return std::nullopt;
    notes.warn(pile_warning(bytes));
  }
  return std::move(whole.made);
}

// The rings of an invalid polygon do not tell its area: those of a bow-tie cancel. This gives what the
// layer's repaired features have more than their rings say.
double area_gained_by_repair(const WholeMap& map, const Layer& shapes, std::size_t layer,
                             const OverlayOptions& options) {
  // Otherwise no overlay knows a feature's own shape, and each invalid one needs an overlay of its own.
  const bool knows_shapes = map.overlay && options.groups.empty() && options.grid == 0 &&
                            options.tolerance == 0 && options.snap == 0;
  std::vector<bool> repaired(shapes.size());
  double gained = 0;
  for (const Remark& remark : map.remarks()) {
    if (remark.layer != layer || remark.kind != Remark::Kind::repaired) continue;
    repaired[remark.feature] = true;
    gained -= planar_sizes(shapes, remark.feature)[2];
    if (knows_shapes) continue;
    Layer invalid;
    invalid.add_feature(shapes, remark.feature);
    const Overlay alone({&invalid, 1}, {.control = share_of(options.control, 1, 1)});
    gained += detail::area_as_labelled(alone, 0, {true});
  }
  return knows_shapes ? gained + detail::area_as_labelled(*map.overlay, layer, repaired) : gained;
}

std::vector<Sizes> sizes_read(const WholeMap& map, std::span<const Layer> layers, const OverlayOrder& order,
                              bool counts_repairs) {
  std::vector<Sizes> sizes(order.carried);
  for (std::size_t layer = 0; layer < sizes.size(); ++layer) {
    for (FeatureIndex feature = 0; feature < layers[layer].size(); ++feature)
      add_sizes(sizes[layer], planar_sizes(layers[layer], feature));
    if (counts_repairs) sizes[layer][2] += area_gained_by_repair(map, layers[layer], layer, order.options);
  }
  return sizes;
}

Rows rows_for(const WholeMap& map, const OverlayQuery& query, const Control& control) {
  if (!map.overlay) return map.sheets.rows;
  const Overlay& overlay = *map.overlay;
  if (query.kind == ResultKind::selection) return overlay.select(query.selection, control);
  if (query.kind == ResultKind::faces) return overlay.polygonize(control);
  return query.selection.overlaps == Overlaps::pairs ? overlay.crossing_pairs(control)
                                                     : overlay.crossings(control);
}

class WholeOverlay final : public ComputedOverlay {
 public:
  // The tables need their shapes only for --verify.
  WholeOverlay(WholeMap map, OverlayOutcome outcome, const OverlayOrder& order, const Context& context)
      : map_(std::move(map)),
        query_(order.query),
        rows_(rows_for(map_, query_, order.verify ? context.share(0.2, 0.25) : context.share(0.7, 0.9))),
        outcome_(std::move(outcome)) {
    for (const int dimension : {0, 1, 2})
      if (rows_.has_dimension(dimension)) outcome_.kinds = outcome_.kinds | kind_of_dimension(dimension);
    Account& account = outcome_.account;
    account.grid = map_.resolution();
    account.merged_pieces = rows_.merged_pieces();
    account.merged_area = rows_.merged_area();
    for (const Remark& remark : map_.remarks())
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
    const std::optional<Overlay>& overlay = map_.overlay;
    sizes.add(overlay ? overlay->select(query_.pieces(), share_of(control, 0, 0.5)) : map_.sheets.pieces,
              ruler, share_of(control, 0.5, 1));
    if (!overlay || rows_.merged_pieces() == 0) return sizes;
    // Slivers merge only among the selected pieces, and a feature's size is what that leaves it.
    Selection merged = query_.selection, unmerged = query_.pieces();
    merged.overlaps = Overlaps::flat;
    merged.keep_lower_dimensions = false;
    unmerged.operation = merged.operation;
    const Control rest = share_of(control, 1, 1);
    sizes.replace(overlay->select(unmerged, rest), overlay->select(merged, rest), ruler, rest);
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

  WholeMap map_;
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
  std::optional<WholeMap> overlay =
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
