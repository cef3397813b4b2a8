// Inputs that leave one CRS together, so that the borders between them stay shared too.
#pragma once
#include "layers/input/feed.hpp"
#include "layers/input/junctions.hpp"

namespace overlace::driver {

using ChunkConsumer = std::function<void(Source&)>;

// A layer's features in its own CRS.
struct RawLayer {
  std::unique_ptr<Feed> feed;
  ReadOptions options;  // with -spat in that CRS

  void scan(std::size_t points, const std::optional<Box>& window, Notes& notes, const ChunkConsumer& consume,
            const std::function<void(std::size_t features_seen)>& poll) const;
};

class Convoy {
 public:
  // Found once, holding a few chunks of `points` at a time. Only the junctions are kept.
  const JunctionFinder& find_junctions(std::size_t points, detail::Workers& workers);

  std::vector<std::shared_ptr<RawLayer>> layers;

 private:
  std::mutex finding_;
  std::optional<JunctionFinder> junctions_;
};

}  // namespace overlace::driver
