// Z and M at the vertices of rows.
#pragma once
#include <array>

#include "labelling/labels.hpp"
#include "overlace/internal/ordinates.hpp"
#include "selection/keys.hpp"

namespace overlace::detail {

class OrdinateLookup {
 public:
  OrdinateLookup() = default;
  explicit OrdinateLookup(const Noded& noded);

  // A vertex takes its values from `offset`, unless that is no<>; then from the row's own features before
  // others, from an input vertex before an edge, and from the earliest layer.
  Ordinates at(const Noded& noded, Key key, u32 vertex, u32 offset) const;
  // For a path without any values: the middle of the range of the row's first feature that has one.
  Ordinates fallback(Key key) const;

  // Of the input, by layer and key. Empty for a layer without Z and M.
  std::vector<Array<OrdinateRange>> ranges;

 private:
  struct Occurrence {
    u32 offset, path;
  };
  Lists<Occurrence> occurrences_;  // by noded vertex
};

// Replaces the NaNs among a path's values: by length between known values, around the seam if the path is
// closed, and with `fallback` if none is known.
void fill_unknown(std::span<const Point> points, std::span<double> values, double fallback);

}  // namespace overlace::detail
