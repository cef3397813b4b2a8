// All that is needed to compute any partition of a partitioned job, in this process or on another machine.
#pragma once
#include "overlace/internal/sheets.hpp"
#include "partitioning/overlay_query.hpp"
#include "partitioning/path_store.hpp"

namespace overlace::processing {

// What a job's plan starts with. The check throws Failure if another build of the program wrote it.
void pack_signature(Bytes& out);
void check_signature(Unpacker& in);

struct Plan {
  struct Settings {
    OverlayQuery query;
    double grid, tolerance, snap, magnitude;
    std::size_t allowance;  // of memory, for one partition
  };
  struct StoredLayer {
    std::vector<PathPage> pages;
    std::uint8_t ordinates = 0;  // 1: Z, 2: M
    bool grouped = false;
    detail::Crowding crowding = {};
    std::vector<PathPage> outline_pages = {};  // if the sheets need its outline
  };

  std::string folder;
  Settings settings{};
  std::vector<StoredLayer> layers = {};
  std::vector<detail::PartitionExtent> extents = {};
  // What making the outlines showed of their features. It is not saved, as no partition needs it.
  std::vector<detail::FeatureFlags> outline_flags = {};

  OverlayOptions overlay_options() const;
  detail::SheetPlan sheets() const;
  // Of a layer: its "paths", its "outline" and, if it is grouped, each feature's "groups" and each group's
  // "extents".
  std::string file(std::size_t layer, std::string_view name) const;
  // The folder that appears when a partition is done.
  std::string result_of(std::size_t partition) const;

  void save() const;
  static Plan load(const std::string& folder);
};

}  // namespace overlace::processing
