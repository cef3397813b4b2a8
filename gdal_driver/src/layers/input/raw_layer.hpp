// A layer's features in its own CRS, with x to the east and edges that run as drawn.
#pragma once
#include "crs/longitudes.hpp"
#include "crs/proj_system.hpp"
#include "crs/reprojection.hpp"
#include "layers/input/feed.hpp"

namespace overlace::driver {

using ChunkConsumer = std::function<void(Table&)>;

// The part of a layer that can matter to the result, in its own CRS. No two boxes of a list meet.
struct Neighbourhood {
  std::vector<Box> near;       // features must meet one of these
  std::vector<Box> cut;        // if there are any, features are cut to them when they are reprojected
  bool only_polygons = false;  // points and lines all matter
};

class RawLayer {
 public:
  RawLayer(std::unique_ptr<Feed> opened, ReadOptions read_options);

  const Crs& crs() const { return feed->header.crs; }
  // Replaces the CRS, without moving any coordinate.
  void assign_crs(const Crs& assigned);
  // Of a geographic CRS. It is found once, since a CRS may not be shared among threads.
  std::optional<double> degrees_per_unit() const { return degrees_per_unit_; }
  // Not for several threads at once.
  const Chart& chart() const;
  // From the file's header, if it has one.
  std::optional<Box> extent() const;
  bool has_spatial_index() const { return !geodesic_ && feed->has_spatial_index(); }

  // Whether scan() gives other coordinates than the file has.
  bool redraws() const { return swaps_axes_ || geodesic_; }

  // The tolerance is in metres.
  void follow_geodesics(double tolerance) { geodesic_.emplace(*definition_of(crs()), tolerance); }
  // Keeps only the features that meet the ground which this box covers in `box_crs`.
  void set_spat(const Box& box, const Crs& box_crs);

  // Gives the features that pass all filters and, if there are windows, at least those that meet one. Each
  // comes once. Returns the number of vertices that geodesics gained.
  std::size_t scan(std::size_t points, std::span<const Box> windows, Notes& notes,
                   const ChunkConsumer& consume,
                   const std::function<void(std::size_t features_seen)>& poll) const;

  std::unique_ptr<Feed> feed;
  ReadOptions options;
  std::optional<Neighbourhood> neighbourhood;
  // If so, the features of the neighbourhood are picked out in one pass over the file.
  bool keeps_order = false;

 private:
  std::size_t draw(const Layer& given, FeatureIndex feature, Layer& out) const;
  bool passes_filters(const Layer& shapes, FeatureIndex feature) const;
  std::vector<Box> boxes_to_ask_for(std::span<const Box> windows) const;

  bool swaps_axes_ = false;
  std::optional<double> degrees_per_unit_;
  std::optional<GeodesicEdges> geodesic_;
  mutable std::optional<Chart> chart_;
  std::vector<Box> spat_;       // in the CRS in which it was given
  std::vector<Box> near_spat_;  // in this layer's, where that can hold it
  std::unique_ptr<Reprojection> to_spat_;
};

// Throws Failure if PROJ knows no way. `name` is the input's.
std::unique_ptr<Reprojection> reprojection_between(const Crs& from, const Crs& to, const std::string& name);

}  // namespace overlace::driver
