// How far PROJ's way from one datum to another can be trusted.
#pragma once
#include <optional>
#include <span>
#include <string>

#include "overlace/geometry.hpp"

class OGRSpatialReference;

namespace overlace::driver {

// A sentence if, around these places in degrees, PROJ knows no shift or lacks a grid for its best one.
std::optional<std::string> doubt_about_shift(const OGRSpatialReference& from, const OGRSpatialReference& to,
                                             std::span<const Point> places);

}  // namespace overlace::driver
