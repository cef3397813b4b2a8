// Layers as OGR alone reads them. None of our readers, parsers or measures is used, as they are on trial:
// only the guards that keep GDAL from the network and from running programs.
#pragma once
#include <ogrsf_frmts.h>

#include <functional>
#include <stdexcept>

#include "layers/handles.hpp"

namespace overlace::driver {

// OGR gives no second opinion on a layer, for the reason in the message.
struct Unreadable : std::runtime_error {
  using runtime_error::runtime_error;
};

// Throws Unreadable, also for a pipe.
GDALDatasetUniquePtr open_plainly(const std::string& path, CPLStringList options = {}, bool confined = false);

// Shows each feature, with its shape as the only one of a Layer, and its arcs as chords. Throws Unreadable
// after an error of GDAL's, unless `excused` says that the feature with this id is known to be bad.
void scan_plainly(GDALDataset& dataset, OGRLayer& layer,
                  const std::function<void(const OGRFeature&, const Layer& shape)>& visit,
                  const std::function<bool(GIntBig)>& excused = {});

// The same for one shape in WKB.
Layer read_plainly(std::string_view wkb);

// Sums over paths as they stand, without any repair.
struct PathSums {
  double area = 0, perimeter = 0, length = 0;
  std::size_t points = 0, vertices = 0, parts = 0;

  void add(const Layer& shapes, FeatureIndex feature);
  // Empty if they agree, where each vertex may move by `slack`. Otherwise as "area 3, but OGR finds 4".
  std::string difference_from(const PathSums& plain, double slack) const;
};

// The largest magnitude of a coordinate, or 0.
double magnitude_of(const Box& box);

}  // namespace overlace::driver
