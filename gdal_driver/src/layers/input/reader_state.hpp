// What a Reader holds: a layer in its own CRS, and its way to the CRS that all inputs share.
#pragma once
#include "layers/input/address.hpp"
#include "layers/input/checks.hpp"
#include "layers/input/reprojection_group.hpp"

namespace overlace::driver {

// The range of longitudes of a result in degrees, which is that of the first input.
struct LongitudeRange {
  std::shared_ptr<RawLayer> first;  // null if `west` is known from the start
  std::optional<double> west;
  std::mutex mutex;
};

struct Reader::State {
  std::shared_ptr<RawLayer> raw;
  Notes& notes;
  bool is_callers;
  Table header;
  std::optional<IdField> id_field = {};
  std::vector<Box> windows = {};
  std::size_t added_vertices = 0;

  std::unique_ptr<Reprojection> reprojection = {};
  std::string route = {}, target_name = {};  // for messages
  std::shared_ptr<ReprojectionGroup> group = {};
  // Set if the common CRS is geographic, and features may have to move by a turn of the globe.
  std::shared_ptr<LongitudeRange> longitudes = {};
  std::unique_ptr<Reprojection> wrapping = {};
  double seam_shift = 0;        // the same for a cylindrical map, as in Reprojection::Plan
  const Table* mask = nullptr;  // the header of the input that it is confined to

  void deliver_in(const Crs& crs);
  // Comes before plan(). Unless it is given the first input's shapes, it may make a pass over that.
  void agree_on_longitudes(const Layer* first_shapes = nullptr) const;
  Reprojection::Plan plan(const JunctionFinder* junctions) const;
  // What moves shapes with this extent in their own CRS, or null if they stay.
  const Reprojection* mover_for(const Box& extent);
  // In the common CRS, if that takes no pass over the file.
  std::optional<Box> known_extent();

  void scan(std::size_t points, const ChunkConsumer& consume, const std::function<void(double)>& progress);
  // Brings what scan() gave into the common CRS, and returns its extent.
  Box settle(Table& source, const JunctionFinder* junctions, detail::Workers& workers);
  // Gives the warnings that depend on the extent of all that was settled.
  void conclude(const Box& extent) const;
};

}  // namespace overlace::driver
