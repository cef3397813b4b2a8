// One partition of a divided job, and the joining of rows that span partitions.
//
// A partition holds all that its halo reaches (see halo.hpp), and answers for the vertices in its
// extent. A row that cannot reach outside is traced as in a whole map. Of any other, the partition gives a
// fragment: its points there, and the stretches of its lines and borders that run there. No segment is cut,
// so joining fragments adds no vertex and leaves no seam.
#pragma once
#include "partition/extent.hpp"
#include "selection/row_set.hpp"

namespace overlace::detail {

// Of a whole feature or group, of which a partition may hold only some.
struct KeyExtent {
  Box box;
  OrdinateRange range;
};

// What a partition must know of a layer beyond the shapes that it holds.
struct LayerContext {
  std::vector<KeyExtent> extents;  // by key
  // For each path, feature after feature: the precedence_of() all of it.
  std::vector<std::uint64_t> precedence;
  std::vector<u32> first_paths;  // by feature
};

// The fragments of one row, in any order.
struct Fragments {
  // Stretches of the border are shells here. Lines are as in MergedLines.
  Layer paths;
  // For each line: the items by which it enters from another partition and leaves to one, or no<>.
  struct Passage {
    u32 entry, exit, is_loop;
  };
  std::vector<Passage> passages;
  Ordinates fallback = unknown_ordinates;
};

class PartitionRows {
 public:
  enum class Share { none, whole, fragment };

  const RowSet& set() const { return Access::row_set(rows_); }
  // Whether the rows are faces or gaps. These have no features to tell them apart, so their fragments are
  // joined all at once, by join_regions().
  bool are_regions() const { return regions_; }
  // Adds a feature to out.paths, unless the share is none.
  Share trace(std::size_t row, Fragments& out) const;

 private:
  friend class Partition;
  bool is_whole(std::size_t row) const;

  Rows rows_;
  bool regions_ = false, are_crossings_ = false;
  PartitionExtent extent_;
  double margin_ = 0;
  std::span<const LayerContext> contexts_;
};

class Partition {
 public:
  // The options' magnitude is that of the whole job. The contexts must outlive the partition and its rows.
  Partition(std::span<const Layer> layers, std::span<const LayerContext> contexts,
            const PartitionExtent& extent, const OverlayOptions& options);

  const Subdivision& map() const { return *map_; }

  // Without gaps, min_area and min_width.
  PartitionRows select(const Selection& selection, const Control& control) const;
  PartitionRows gaps(const Control& control) const;
  PartitionRows faces(const Control& control) const;
  PartitionRows crossings(const Control& control) const;

 private:
  PartitionRows regions(const Array<u32, FaceId>& of_face, const Control& control) const;
  PartitionRows rows_of(Rows rows) const;

  std::shared_ptr<const Subdivision> map_;
  std::span<const LayerContext> contexts_;
  PartitionExtent extent_;
  double margin_;
};

// Adds the row as one feature. Throws std::logic_error if the fragments do not fit together.
void join_row(const Fragments& fragments, Layer& out);
// Adds a feature for each bounded region.
void join_regions(const Fragments& fragments, Layer& out);

}  // namespace overlace::detail
