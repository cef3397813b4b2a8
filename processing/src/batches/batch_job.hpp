// All that is needed to compute any partition of a job in batches, in this process or on another machine.
#pragma once
#include "batches/batch.hpp"
#include "overlace/internal/partition_extent.hpp"
#include "partitioning/feature_store.hpp"

namespace overlace::processing {

// Makes a CRS again from its wkt().
using CrsMaker = std::function<Crs(const std::string& definition)>;

struct BatchJob {
  std::string folder;
  const Tool* tool = nullptr;
  Arguments arguments = {};
  // Tables without rows, and their surveys.
  Inputs inputs = {};
  std::vector<FeatureCatalogue> catalogues = {};
  // A feature of the first input belongs to the partition that owns the centre of its box.
  std::vector<detail::PartitionExtent> extents = {};
  std::size_t budget = 0;

  // Of the budget, for a batch's own features and for one portion of their surroundings.
  std::size_t batch_weight() const { return std::min<std::size_t>(budget / 3, 256 << 20) + 1; }
  std::size_t portion_weight() const { return budget / 2; }
  // The folder that appears when a partition is done.
  std::string result_of(std::size_t partition) const { return folder + "/part-" + std::to_string(partition); }

  // Only the tool's own options are saved. The common ones may hold passwords.
  void save() const;
  static bool is_in(const std::string& folder);
  static BatchJob load(const std::string& folder, const CrsMaker& make_crs);
};

}  // namespace overlace::processing
