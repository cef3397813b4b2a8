// The overlay of one partition of a divided job.
//
// A partition holds all that is in its halo (see halo.hpp), and answers for the vertices in its extent.
// A row that cannot leave the extent is traced as in a whole map. Of any other, the partition gives a
// fragment: its points there, and the stretches of its lines and borders that run there. No segment is cut,
// so joining fragments adds no vertex and leaves no seam.
#pragma once
#include "overlace/internal/fragments.hpp"
#include "overlace/internal/partition_extent.hpp"

namespace overlace::detail {

class Rule;

// Of a whole feature or group, of which a partition may hold only some.
struct KeyExtent {
  Box box;
  OrdinateRange range;
};

// Decides which of several lines or points in one place leads. It depends on the coordinates alone.
std::uint64_t precedence_of(const Path& path);

// What a partition must know of a layer beyond the shapes that it holds.
struct LayerContext {
  std::vector<KeyExtent> extents;  // by feature or, if the layer is grouped, by group
  // For each path, feature after feature: the precedence_of() the whole path, or 0 for a ring.
  std::vector<std::uint64_t> precedence;
  std::vector<std::uint32_t> first_paths;  // by feature: where it starts in `precedence`
};

// Rows are numbered from 0, and can be traced from any number of threads.
class PartitionRows {
 public:
  // How much of a row this partition answers for.
  enum class Share { none, whole, fragment };

  std::size_t size() const { return rows_.size(); }
  // Fragments are of the same row if both keys name the same features. The two differ only for
  // Overlaps::stack, where a row's shape is that of all the features that cover it.
  Key key(std::size_t row) const;
  Key shape_key(std::size_t row) const;
  // Whether the rows are faces or gaps. These have no features to tell them apart, so their fragments are
  // joined all at once, by join_regions().
  bool are_regions() const { return regions_; }
  // Adds a feature to out.paths, unless the share is none.
  Share trace(std::size_t row, Fragments& out) const;
  // The row's weights (see own_sizes.hpp) that lie within the extent.
  std::vector<Weight> weights(std::size_t row) const;
  // Of use only if the extent is everything.
  const Rows& whole() const { return rows_; }

 private:
  friend class Partition;
  bool is_whole(std::size_t row) const;

  Rows rows_;
  bool regions_ = false, are_crossings_ = false;
  PartitionExtent extent_;
  double margin_ = 0;
  std::span<const LayerContext> contexts_;
};

// Features are numbered as in the layers that it was given.
class Partition {
 public:
  // The options' magnitude is that of the whole job. The contexts must outlive the partition and its rows.
  // Throws as Overlay does.
  Partition(std::span<const Layer> layers, std::span<const LayerContext> contexts,
            const PartitionExtent& extent, const OverlayOptions& options);

  // The selection must not ask for gaps, min_area or min_width.
  PartitionRows select(const Selection& selection, const Control& control) const;
  // With this rule in place of the selection's operation.
  PartitionRows select(const Rule& rule, const Selection& selection, const Control& control) const;
  PartitionRows gaps(const Control& control) const;
  PartitionRows faces(const Control& control) const;
  PartitionRows crossings(bool paired, const Control& control) const;

  // For a RemarkTally.
  std::vector<FeatureFlags> feature_flags() const;
  std::vector<RingTouch> ring_touches() const;
  // A part is named by its position among the feature's paths.
  std::vector<PartFate> part_fates() const;

 private:
  friend double row_bytes(const Partition& partition, const Selection& selection);
  friend bool is_one_pile(const Partition& partition);
  PartitionRows rows_of(Rows rows) const;

  std::shared_ptr<const Subdivision> map_;
  std::span<const LayerContext> contexts_;
  PartitionExtent extent_;
  double margin_;
};

// As in overlay_facts.hpp.
double row_bytes(const Partition& partition, const Selection& selection);
bool is_one_pile(const Partition& partition);

}  // namespace overlace::detail
