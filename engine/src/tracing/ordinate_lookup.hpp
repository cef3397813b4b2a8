// Z and M at the vertices of rows.
#pragma once
#include <array>

#include "labelling/labels.hpp"
#include "overlace/internal/ordinates.hpp"
#include "selection/keys.hpp"

namespace overlace::detail {

// Whether a path belongs to one of the features of the row with this key.
inline bool is_source(const PathInfo& path, Key key) {
  return std::ranges::binary_search(features_in(key, path.layer), path.key);
}

class OrdinateLookup {
 public:
  OrdinateLookup() = default;
  explicit OrdinateLookup(const Noded& noded);

  // The values at `offset`, which must be no<> or on a path of one of the row's features. Where that gives
  // none, they come from the row's other features: from an input vertex before an edge, and then from the
  // earliest layer. Only a row without features, such as a gap, takes them from any path at the vertex.
  Ordinates at(const Noded& noded, Key key, u32 vertex, u32 offset) const;
  // For a path without any values: the middle of the range of the row's first feature that has one.
  Ordinates fallback(Key key) const;

  // Of the input, by layer and key. Empty for a layer without Z and M.
  std::vector<Array<OrdinateRange>> ranges;

 private:
  struct Occurrence {
    u32 offset, path;
  };
  template <class Visit>
  void for_sources(const Paths& paths, Key key, u32 vertex, const Visit& visit) const;

  Lists<Occurrence> occurrences_;  // by noded vertex, in the order of layers and then of keys
};

// Replaces the NaNs among a path's values: by length between known values, around the seam if the path is
// closed, and with `fallback` if none is known.
void fill_unknown(std::span<const Point> points, std::span<double> values, double fallback);

}  // namespace overlace::detail
