// What the options of buffer ask for, in the plane of the map or on the ellipsoid.
#pragma once
#include "measuring/surface.hpp"
#include "request/tool.hpp"
#include "tools/buffer/buffer_options.hpp"

namespace overlace::processing {

// The whole buffers of some features, which are not yet cut into bands.
struct NestedBuffers {
  // By feature or group, and then by distance.
  std::vector<std::vector<MultiPolygon>> shapes;
  // The ids of the features that have a shape but no buffer, of those that are invalid, and of those that
  // have no shape.
  std::vector<std::int64_t> vanished, repaired, empty;
};

class BufferRule {
 public:
  // Throws UsageError for options that contradict each other or the input.
  BufferRule(const Inputs& inputs, const Arguments& arguments, Notes& notes);

  // Ascending, in metres on the ellipsoid and otherwise in the units of the map. None if a field has them.
  const std::vector<double>& distances() const { return distances_; }
  bool has_bands() const { return distances_.size() > 1; }

  // `groups` is empty, or has a number for each feature. Throws Failure for a feature that has no usable
  // distance, or whose buffer the map cannot hold.
  NestedBuffers buffers(const Table& table, const std::vector<FeatureIndex>& groups,
                        const Control& control) const;

 private:
  void choose_surface(const Inputs& inputs, const Arguments& arguments, bool in_angles, Notes& notes);
  // Why no buffer can be drawn at this distance, if so.
  std::optional<Message> objection_to(double distance) const;
  std::vector<double> feature_distances(const Table& table, std::size_t band) const;
  double redrawing_tolerance(double distance) const;
  Buffers redrawn_buffers(const Table& table, const BufferOptions& options) const;

  Crs crs_;
  Surface surface_;
  BufferStyle style_;
  std::vector<double> distances_;
  std::optional<std::size_t> field_;
  double field_unit_ = 1;
  double finest_chord_depth_ = buffer_error(1, {.segments = most_buffer_segments});
  std::optional<Globe> globe_;
};

}  // namespace overlace::processing
