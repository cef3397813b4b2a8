// All that is needed to compute any part of a divided job, in this process or on another machine.
#pragma once
#include "parts/path_store.hpp"
#include "parts/question.hpp"

namespace overlace::driver {

struct Plan {
  struct Settings {
    Question question;
    double grid, tolerance, magnitude;
    std::size_t allowance;  // of memory, for one part
  };
  struct StoredLayer {
    std::vector<PathPage> pages;
    std::uint8_t ordinates = 0;  // 1: Z, 2: M
    bool grouped = false;
  };

  std::string folder;
  Settings settings{};
  std::vector<StoredLayer> layers = {};
  std::vector<detail::PartitionExtent> territories = {};

  OverlayOptions overlay_options() const;
  // Of a layer: its "paths" and, if it is grouped, each feature's "groups" and each group's "extents".
  std::string file(std::size_t layer, std::string_view name) const;
  // The folder that appears when a part is done.
  std::string result_of(std::size_t part) const;

  void save() const;
  static Plan load(const std::string& folder);
};

// A vertex that stands for this much of the work.
struct Sample {
  Point point;
  double weight;
};

// Cuts the territory across its longer side, again and again, into pieces of equal weight. There are fewer
// than `count` only if the samples have too few different points.
std::vector<detail::PartitionExtent> divide_territory(const detail::PartitionExtent& whole,
                                                      std::span<Sample> samples, std::size_t count);

}  // namespace overlace::driver
