// Z and M at the vertices of rows.
#pragma once
#include "overlay/keys.hpp"
#include "overlay/labels.hpp"

namespace overlace::detail {

class Heights {
 public:
  using Column = Array<double> Measures::*;

  Heights() = default;
  Heights(const Noded& noded, std::span<const LayerSize> layers);

  // Replaces the NaNs among the values of one path of a row. A vertex takes its value from the row's
  // own features before others, from an input vertex before an edge, and from the earliest layer. One
  // that no path with values passes is interpolated between its neighbours; a path without any gets the
  // middle of its first feature's range.
  void complete(const Noded& noded, Column column, Key key, std::span<const u32> vertices,
                std::span<double> values) const;

 private:
  struct Range {
    double low, high;
  };
  double value_at(const Noded& noded, Column column, Key key, u32 vertex) const;

  struct Occurrence {
    u32 offset, path;
  };
  Lists<Occurrence> occurrences_;                  // by noded vertex
  std::vector<Array<Range>> z_ranges_, m_ranges_;  // by layer and key
};

}  // namespace overlace::detail
