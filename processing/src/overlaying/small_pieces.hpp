// The pieces that --drop-area and --drop-width leave out. A piece is one polygon of a row.
#pragma once
#include "measuring/ruler.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::processing {

struct DroppedPieces {
  std::size_t count = 0;
  // As the ruler measures it.
  RepeatableSum area;
};

class SmallPieces {
 public:
  static bool are_dropped(const Arguments& arguments);

  SmallPieces(const Arguments& arguments, const Crs& crs, Ruler ruler);

  bool is_small(const Shape& part) const;
  double area_of(const Shape& part) const;

 private:
  // A size, and the ruler whose sizes are compared with it.
  struct Limit {
    double size;
    Ruler ruler;
  };
  Limit limit_of(const Option& option, Quantity given, const Crs& crs) const;

  Ruler ruler_;
  Limit area_, width_;
};

}  // namespace overlace::processing
