// The inputs of a job that does not fit in memory: each is read once, into a temporary folder.
#pragma once
#include "job/job.hpp"
#include "overlace/internal/vertex_sample.hpp"
#include "parts/plan.hpp"
#include "parts/value_store.hpp"

namespace overlace::driver {

class SpilledLayer {
 public:
  // If its values are `resident`, they stay in `source` too.
  SpilledLayer(const Plan& plan, std::size_t layer, Source& source, bool resident);

  void add(const Source& chunk);
  // The source's shapes are then only a specimen of each kind of path in the layer.
  void close();

  bool resident() const { return resident_; }
  // Gives the source the ids and values of these features, which ascend.
  void load(std::span<const FeatureIndex> features, Source& into) const { values_.load(features, into); }
  std::size_t bytes_per_feature() const { return values_.bytes() / (features + 1); }
  void add_samples(std::vector<detail::WorkSample>& samples) const;

  std::size_t features = 0, vertices = 0;
  std::size_t overlay_size = 0;  // in bytes
  bool has_multipart = false;    // a feature with several paths
  Box extent;
  Sizes sizes{};
  Plan::StoredLayer stored;

 private:
  void survey(const Layer& shapes);

  Source& source_;
  bool resident_;
  PathStore paths_;
  ValueStore values_;
  Layer specimens_;
  Kinds kinds_ = Kinds::none;
  VertexSample sample_;
};

struct Spill {
  // For the job's sources, which need have no rows yet.
  explicit Spill(Job& job);

  // The size of the chunks in which to read, as for Reader::stream().
  std::size_t chunk_points() const;

  SpillFolder folder;
  std::size_t budget;
  std::vector<SpilledLayer> layers;
};

// Moves sources that were read whole to the job's spill.
void spill_sources(Job& job);

}  // namespace overlace::driver
