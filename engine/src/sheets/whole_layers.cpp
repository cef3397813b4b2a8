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

  void add(const SheetRowRange& range) {
    const PartitionRows& found = range.rows;
    const auto in_layer = [&](std::size_t layer, FeatureIndex key) { return range.keys[layer][key]; };
    std::vector<u32> buffer;
    for (std::size_t row = range.begin; row < range.end; ++row) {
      const Key key = renumber_key(found.key(row), range.keys.size(), in_layer, buffer);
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

struct TracedRows {
  static Rows rows_of(const std::shared_ptr<TracedRows>& all) {
    unsigned dimensions = 0;
    for (const auto& [number, batch] : all->batches) {
      dimensions |= batch.dimensions;
      for (FeatureIndex shape = 0; shape < batch.shapes.size(); ++shape)
        all->places.push_back({&batch, shape});
    }
    const auto key_of = [&](std::size_t row) {
      const auto [batch, shape] = all->places[row];
      return Key(batch->words.data() + batch->key_starts[shape],
                 batch->words.data() + batch->key_starts[shape + 1]);
    };
    const auto trace = [all](std::size_t row, Layer& out) {
      out.add_feature(all->places[row].batch->shapes, all->places[row].shape);
    };
    const auto weights = [all](std::size_t row) {
      const auto [batch, shape] = all->places[row];
      const auto found = batch->weights.find(shape);
      return found == batch->weights.end() ? std::vector<Weight>() : found->second;
    };
    return stored_rows(all->places.size(), key_of, dimensions, trace, weights);
  }

  struct Place {
    const TracedBatch* batch;
    FeatureIndex shape;
  };

  std::map<std::size_t, TracedBatch> batches;  // by number
  std::vector<Place> places;                   // by row
};

// What all batches found.
struct SheetCollection {
  SheetCollection(std::span<const std::size_t> features_by_layer, std::size_t limit)
      : tally(features_by_layer), max_crossings(limit) {}

  std::mutex adding;
  std::shared_ptr<TracedRows> rows = std::make_shared<TracedRows>(), pieces = std::make_shared<TracedRows>();
  RemarkTally tally;
  std::atomic<std::size_t> bytes = 0;
  std::size_t max_crossings;
};

class CollectingSink final : public SheetSink {
 public:
  CollectingSink(SheetCollection& all, std::size_t batch) : all_(all), batch_(batch) {}

  void add_rows(const SheetRowRange& range) override {
    constexpr std::size_t bytes_of_a_crossing = 256;
    TracedBatch& traced = range.are_pieces ? pieces_ : rows_;
    const std::size_t before = traced.bytes();
    traced.add(range);
    if ((all_.bytes += traced.bytes() - before) / bytes_of_a_crossing > all_.max_crossings)
      throw std::length_error("the rows of the crowded layers do not fit in memory");
  }

  void add_flags(std::span<const FeatureFlags> flags, std::span<const RingTouch>) override {
    flags_.insert(flags_.end(), flags.begin(), flags.end());
  }

  void close() override {
    const std::lock_guard lock(all_.adding);
    for (const FeatureFlags& each : flags_) all_.tally.add(each);
    all_.rows->batches[batch_] = std::move(rows_);
    all_.pieces->batches[batch_] = std::move(pieces_);
  }

 private:
  SheetCollection& all_;
  std::size_t batch_;
  TracedBatch rows_, pieces_;
  std::vector<FeatureFlags> flags_;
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
    outlines_to_make += plan.needs(layer, SheetPlan::Form::outline);
    for (const KeyExtent& extent :
         contexts.emplace_back(context_of(layers[layer], groups_of(options, layer))).extents) {
      const Box& box = extent.box;
      shared.magnitude = std::max({shared.magnitude, -box.min.x, -box.min.y, box.max.x, box.max.y});
    }
  }

  shared.magnitude = plan.magnitude_for(shared.magnitude);
  SheetCollection all(sizes, options.max_crossings);
  std::vector<Layer> outlines(layers.size());
  const double share = 1 / (outlines_to_make + 1);
  double done = 0;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    if (!plan.needs(layer, SheetPlan::Form::outline)) continue;
    shared.control = share_of(options.control, done, done + share);
    const auto copy = [&](FeatureIndex feature, Layer& out) { out.add_feature(layers[layer], feature); };
    Outline outline = outline_of_layer({sizes[layer], copy}, layer, groups_of(options, layer), shared);
    outlines[layer] = std::move(outline.shapes);
    for (const FeatureFlags& each : outline.flags) all.tally.add(each);
    done += share;
  }

  std::vector<const Layer*> sources;
  for (const Layer& layer : layers) sources.push_back(&layer);
  for (const Layer& outline : outlines) {
    sources.push_back(&outline);
    contexts.push_back(context_of(outline, {}));
  }
  shared.control = share_of(options.control, done, 1);
  run_sheets(plan, {sources, contexts, {}, with_pieces}, shared,
             [&](std::size_t batch) { return std::make_unique<CollectingSink>(all, batch); });
  return {TracedRows::rows_of(all.rows), TracedRows::rows_of(all.pieces), all.tally.remarks(),
          resolution_for(shared.magnitude)};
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
