// Overlays of crowded layers, which pay only for the crossings that their rows need.
//
// A row of Overlaps::pairs holds at most one feature of a layer, so it needs none of the points where that
// layer crosses itself. Of a crowded layer it needs one of two things:
//  - If it has a feature of the layer, it needs that feature alone. So each feature, or group, is overlaid by
//    itself with what lies around it in the other layers. Such an overlay is a sheet.
//  - If the layer masks it, or is NULL in it, it needs the layer's outline. That is the union of its
//    polygons, made a few at a time, so that buried borders drop out before they meet most others.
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
  bool needs(std::size_t layer, Form form) const;
  // The magnitude for all sheets and outlines of a job whose inputs have this one.
  double magnitude_for(double of_inputs) const;

  Selection selection;
  std::vector<std::size_t> apart;
  std::vector<Family> families;
};

// Features that may be held elsewhere. `copy` adds one to a layer, and is called from several threads.
struct FeatureSource {
  std::size_t size;
  std::function<void(FeatureIndex feature, Layer& out)> copy;
};

struct Outline {
  Layer shapes;  // a feature for each group, or a single one if the layer is not grouped
  std::vector<FeatureFlags> flags;
};
// Of a whole layer of polygons, which is the job's layer `number`. The options' magnitude is that of the job.
Outline outline_of_layer(const FeatureSource& layer, std::size_t number, std::span<const FeatureIndex> groups,
                         const OverlayOptions& options);

// What Partition takes. For a job of n layers there are 2 n sources: the layers, and then their outlines.
// Those that the plan does not need may be empty.
struct SheetInput {
  std::vector<const Layer*> sources;
  std::span<const LayerContext> contexts;
  PartitionExtent extent;
  bool with_pieces;
};

// Some consecutive rows of one sheet.
struct SheetRowRange {
  const PartitionRows& rows;
  std::size_t begin, end;
  // A piece is one whole feature or group, with the vertices that its rows have.
  bool are_pieces;
  // By layer: the source that the sheet drew on, and what that calls the features in the rows' keys.
  std::span<const std::size_t> sources;
  std::span<const std::vector<FeatureIndex>> keys;
};

// Takes one batch of what the sheets find, from one thread.
class SheetSink {
 public:
  virtual ~SheetSink() = default;
  virtual void add_rows(const SheetRowRange& range) = 0;
  // In the numbers of the layers that were given.
  virtual void add_flags(std::span<const FeatureFlags> flags, std::span<const RingTouch> touches) = 0;
  virtual void close() = 0;
};
// Called from several threads. The order of the batches' numbers is that of their rows.
using SheetSinkMaker = std::function<std::unique_ptr<SheetSink>(std::size_t batch)>;

// Returns the number of batches. Throws as Overlay does.
std::size_t run_sheets(const SheetPlan& plan, const SheetInput& input, const OverlayOptions& options,
                       const SheetSinkMaker& open_batch);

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
