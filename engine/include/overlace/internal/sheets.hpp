// Overlays of crowded layers, which pay only for the crossings that their rows need.
//
// A row of Overlaps::pairs holds at most one feature of a layer, so it needs none of the points where that
// layer crosses itself. Of a crowded layer it needs one of two things:
//  - If it has a feature of the layer, it needs that feature alone. So each feature, or group, is overlaid by
//    itself with what lies around it in the other layers. Such an overlay is a sheet.
//  - If the layer masks it, or is NULL in it, it needs the layer's outline. That is the union of its
//  polygons,
//    which is made a few at a time, so that buried borders drop out before they meet most others.
// Every row comes from exactly one sheet, and a sheet is an ordinary overlay. So rows are valid, and all rows
// of one feature fit. docs/design.md has the whole argument.
#pragma once
#include "overlace/internal/crowding.hpp"
#include "overlace/internal/partition.hpp"

namespace overlace::detail {

// Which sheets a selection takes. It follows from the surveys alone, so all partitions of a job agree on it.
struct SheetPlan {
  enum class Form : std::uint8_t { absent, given, outline };
  // The sheets whose rows have a feature in just these of the layers that are set apart. There is a sheet for
  // each combination of such features, and a single one if the list is empty.
  struct Family {
    std::vector<std::size_t> apart;
    std::vector<Form> forms;  // by layer
  };

  // Whether a selection could use sheets, if its layers were crowded. Only then is a survey worth its time.
  static bool is_possible(const Selection& selection, const OverlayOptions& options);
  SheetPlan(std::span<const Crowding> layers, const Selection& asked, const OverlayOptions& options);

  // If not, one subdivision serves the selection best.
  bool uses_sheets() const { return !families.empty(); }
  bool needs_outline(std::size_t layer) const;

  Selection selection;
  std::vector<std::size_t> apart;
  std::vector<Family> families;
};

struct Outline {
  Layer shapes;  // a feature for each group, or a single one if the layer is not grouped
  std::vector<FeatureFlags> flags;
};
// Of a whole layer of polygons, which is the job's layer `number`. The options' magnitude is that of the job.
Outline outline_of_layer(const Layer& layer, std::size_t number, std::span<const FeatureIndex> groups,
                         const OverlayOptions& options);

// What one sheet found.
struct Sheet {
  // The sheets of one batch come one after another, and the order of batches is that of their rows.
  std::size_t batch;
  PartitionRows rows;
  // If they were asked for: rows that each hold one whole feature or group, with the vertices that its other
  // rows have. Each feature is in one sheet's.
  std::vector<PartitionRows> pieces;
  // By layer: what the features in the keys of these rows are called in the layers that were given.
  std::span<const std::vector<FeatureIndex>> keys;
  // In the numbers of the layers that were given.
  std::vector<FeatureFlags> flags;
  std::vector<RingTouch> touches;
};

// What Partition takes, and by layer the shapes of the outlines that the plan needs.
struct SheetInput {
  std::span<const Layer> layers, outlines;
  std::span<const LayerContext> contexts;
  PartitionExtent extent;
  bool with_pieces;
};

// Calls `receive` from several threads. Throws as Overlay does.
void for_each_sheet(const SheetPlan& plan, const SheetInput& input, const OverlayOptions& options,
                    const std::function<void(const Sheet&)>& receive);

struct SheetRows {
  Rows rows, pieces;
  std::vector<Remark> remarks;
  double resolution;
};

// The plan for whole layers.
SheetPlan plan_sheets(std::span<const Layer> layers, const Selection& selection,
                      const OverlayOptions& options);
// All sheets of whole layers. The rows are traced at once and kept, so this also throws std::length_error if
// they take more memory than the options' max_crossings would.
SheetRows overlay_in_sheets(const SheetPlan& plan, std::span<const Layer> layers, bool with_pieces,
                            const OverlayOptions& options);

}  // namespace overlace::detail
