// A layer's ids and attribute values on disk, by feature.
#pragma once
#include "parts/spill_files.hpp"

namespace overlace::driver {

class ValueStore {
 public:
  // Its two files have names that start so.
  explicit ValueStore(const std::string& prefix);

  // Features are numbered in the order in which they come.
  void add(const Source& chunk);
  void close();

  std::size_t bytes() const { return values_.size(); }
  // Replaces the source's ids and values by those of these features, which ascend.
  void load(std::span<const FeatureIndex> features, Source& into) const;

 private:
  std::string prefix_;
  SpillWriter values_, starts_;
};

}  // namespace overlace::driver
