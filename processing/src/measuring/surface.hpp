// Where distances and sizes are taken: in the plane of the map, or in metres on the ellipsoid.
#pragma once
#include "options/option.hpp"
#include "table/table.hpp"

namespace overlace::processing {

class Surface {
 public:
  // The plane.
  Surface() = default;
  // The ellipsoid of this CRS.
  explicit Surface(Crs crs);

  const std::optional<GeodesicMetric>& metric() const { return metric_; }
  // Whether shapes_of() has other coordinates than the table, which are rounded.
  bool moves_shapes() const { return crs_ && !(crs_->is_geographic() && crs_->unit() == 1); }
  // The table's shapes as the metric takes them. Throws Failure for one that is not on the globe.
  std::shared_ptr<const Layer> shapes_of(const SharedTable& table, const Control& control) const;

  // In the units of its distances.
  double distance_of(const Option& option, Quantity distance, const Crs& crs) const;

  // Adds boxes that hold every place within the distance of this one. All are in the map's coordinates.
  void add_windows(const Box& box, double distance, std::vector<Box>& windows) const;
  // Roughly how far apart so many features lie if they are spread evenly over the extent.
  double spacing(const Box& extent, std::size_t features) const;

 private:
  Crs crs_;
  std::optional<GeodesicMetric> metric_;
};

}  // namespace overlace::processing
