// Runs the sheets of layers that are held whole, and keeps their rows.
#include <map>

#include "overlace/internal/progress.hpp"
#include "overlace/internal/sheets.hpp"
#include "overlay/subdivision.hpp"
#include "sheets/excerpt.hpp"

namespace overlace::detail {
namespace {

// The rows of one batch of sheets.
struct TracedBatch {
  Layer shapes;
  std::vector<u32> words, key_starts{0};
  std::map<FeatureIndex, std::vector<Weight>> weights;  // of the few rows that have any
  unsigned dimensions = 0;

  void add(const PartitionRows& found, std::span<const std::vector<FeatureIndex>> keys) {
    const auto in_layer = [&](std::size_t layer, FeatureIndex key) { return keys[layer][key]; };
    std::vector<u32> buffer;
    for (std::size_t row = 0; row < found.size(); ++row) {
      const Key key = renumber_key(found.key(row), keys.size(), in_layer, buffer);
      words.insert(words.end(), key.begin(), key.end());
      key_starts.push_back(static_cast<u32>(words.size()));
      if (std::vector<Weight> own = found.weights(row); !own.empty())
        weights[static_cast<FeatureIndex>(shapes.size())] = std::move(own);
      found.whole().trace(row, shapes);
    }
    for (const int dimension : {0, 1, 2})
      dimensions |= unsigned{found.whole().has_dimension(dimension)} << dimension;
  }
  std::size_t bytes() const { return 24 * shapes.points().size() + 80 * shapes.size(); }
};

// Safe to add to from several threads, each with a batch of its own.
class TracedRows {
 public:
  // Returns the bytes that it takes more.
  std::size_t add(const Sheet& sheet, const PartitionRows& found) {
    TracedBatch& batch = batch_numbered(sheet.batch);
    const std::size_t before = batch.bytes();
    batch.add(found, sheet.keys);
    return batch.bytes() - before;
  }

  static Rows rows_of(const std::shared_ptr<TracedRows>& all) {
    unsigned dimensions = 0;
    for (const auto& [number, batch] : all->batches_) {
      dimensions |= batch.dimensions;
      for (FeatureIndex shape = 0; shape < batch.shapes.size(); ++shape)
        all->places_.push_back({&batch, shape});
    }
    const auto key_of = [&](std::size_t row) {
      const auto [batch, shape] = all->places_[row];
      return Key(batch->words.data() + batch->key_starts[shape],
                 batch->words.data() + batch->key_starts[shape + 1]);
    };
    const auto trace = [all](std::size_t row, Layer& out) {
      out.add_feature(all->places_[row].batch->shapes, all->places_[row].shape);
    };
    const auto weights = [all](std::size_t row) {
      const auto [batch, shape] = all->places_[row];
      const auto found = batch->weights.find(shape);
      return found == batch->weights.end() ? std::vector<Weight>() : found->second;
    };
    return stored_rows(all->places_.size(), key_of, dimensions, trace, weights);
  }

 private:
  struct Place {
    const TracedBatch* batch;
    FeatureIndex shape;
  };

  TracedBatch& batch_numbered(std::size_t number) {
    const std::lock_guard lock(finding_);
    return batches_[number];
  }

  std::mutex finding_;
  std::map<std::size_t, TracedBatch> batches_;
  std::vector<Place> places_;  // by row
};

class SheetCollector {
 public:
  SheetCollector(std::span<const std::size_t> features_by_layer, std::size_t max_crossings)
      : tally_(features_by_layer), max_crossings_(max_crossings) {}

  void add(std::span<const FeatureFlags> flags) {
    const std::lock_guard lock(tallying_);
    for (const FeatureFlags& each : flags) tally_.add(each);
  }

  void add(const Sheet& sheet) {
    constexpr std::size_t bytes_of_a_crossing = 256;
    add(sheet.flags);
    bytes_ += rows_->add(sheet, sheet.rows);
    for (const PartitionRows& pieces : sheet.pieces) bytes_ += pieces_->add(sheet, pieces);
    if (bytes_ / bytes_of_a_crossing > max_crossings_)
      throw std::length_error("the rows of the crowded layers do not fit in memory");
  }

  SheetRows finish(double resolution) {
    return {TracedRows::rows_of(rows_), TracedRows::rows_of(pieces_), tally_.remarks(), resolution};
  }

 private:
  std::shared_ptr<TracedRows> rows_ = std::make_shared<TracedRows>(),
                              pieces_ = std::make_shared<TracedRows>();
  std::mutex tallying_;
  RemarkTally tally_;
  std::atomic<std::size_t> bytes_ = 0;
  std::size_t max_crossings_;
};

std::span<const FeatureIndex> groups_of(const OverlayOptions& options, std::size_t layer) {
  return layer < options.groups.size() ? std::span(options.groups[layer]) : std::span<const FeatureIndex>();
}

}  // namespace

SheetPlan plan_sheets(std::span<const Layer> layers, const Selection& selection,
                      const OverlayOptions& options) {
  checked_sizes(layers, options);
  std::vector<Crowding> surveys(layers.size());
  if (SheetPlan::is_possible(selection, options)) {
    const bool is_large =
        std::ranges::any_of(layers, [](const Layer& layer) { return layer.points().size() > 50000; });
    Workers(share_of(options.control, 0, 0))
        .for_each(layers.size(), is_large ? 1 : layers.size(), [&](std::size_t layer) {
          surveys[layer] = survey_crowding(layers[layer], !groups_of(options, layer).empty());
        });
  }
  return {surveys, selection, options};
}

SheetRows overlay_in_sheets(const SheetPlan& plan, std::span<const Layer> layers, bool with_pieces,
                            const OverlayOptions& options) {
  OverlayOptions shared = options;
  std::vector<LayerContext> contexts;
  std::vector<std::size_t> sizes;
  double outlines_to_make = 0;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    sizes.push_back(layers[layer].size());
    outlines_to_make += plan.needs_outline(layer);
    for (const KeyExtent& extent :
         contexts.emplace_back(context_of(layers[layer], groups_of(options, layer))).extents) {
      const Box& box = extent.box;
      shared.magnitude = std::max({shared.magnitude, -box.min.x, -box.min.y, box.max.x, box.max.y});
    }
  }

  SheetCollector collector(sizes, options.max_crossings);
  std::vector<Layer> outlines(layers.size());
  const double share = 1 / (outlines_to_make + 1);
  double done = 0;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    if (!plan.needs_outline(layer)) continue;
    shared.control = share_of(options.control, done, done + share);
    Outline outline = outline_of_layer(layers[layer], layer, groups_of(options, layer), shared);
    outlines[layer] = std::move(outline.shapes);
    collector.add(outline.flags);
    done += share;
  }
  shared.control = share_of(options.control, done, 1);
  for_each_sheet(plan, {layers, outlines, contexts, {}, with_pieces}, shared,
                 [&](const Sheet& sheet) { collector.add(sheet); });
  return collector.finish(resolution_for(shared.magnitude));
}

}  // namespace overlace::detail

namespace overlace {

Selected select_rows(std::span<const Layer> layers, const Selection& selection,
                     const OverlayOptions& options) {
  if (const detail::SheetPlan plan = detail::plan_sheets(layers, selection, options); plan.uses_sheets()) {
    detail::SheetRows found = detail::overlay_in_sheets(plan, layers, false, options);
    return {std::move(found.rows), std::move(found.remarks)};
  }
  OverlayOptions subdividing = options;
  subdividing.control = share_of(options.control, 0, 0.8);
  const Overlay overlay(layers, subdividing);
  return {overlay.select(selection, share_of(options.control, 0.8, 1)),
          {overlay.remarks().begin(), overlay.remarks().end()}};
}

}  // namespace overlace
