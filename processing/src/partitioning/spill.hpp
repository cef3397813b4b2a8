// The inputs of a job that does not fit in memory: each is read once, into a temporary folder.
#pragma once
#include "overlace/internal/vertex_sample.hpp"
#include "partitioning/feature_store.hpp"
#include "partitioning/plan.hpp"
#include "partitioning/value_store.hpp"
#include "request/inputs.hpp"

namespace overlace::processing {

class SpilledLayer {
 public:
  SpilledLayer(const Plan& plan, std::size_t layer, const MemoryLimit& limit);

  void add(const Table& chunk);
  void close();

  // Whether its values stay in memory too.
  bool resident() const { return resident_; }
  // Gives the table the ids and values of these features, which ascend.
  void load(std::span<const FeatureIndex> features, Table& into) const { values_.load(features, into); }
  std::size_t bytes_per_feature() const { return values_.bytes() / (survey.features + 1); }
  void add_samples(std::vector<detail::WorkSample>& samples) const;

  Survey survey;
  std::size_t overlay_size = 0;  // in bytes
  Sizes sizes{};
  // The first is for an overlay, and the second for a job in batches.
  Plan::StoredLayer stored;
  FeatureCatalogue catalogue;

 private:
  bool resident_;
  PathStore paths_;
  ValueStore values_;
  std::optional<FeatureStore> features_;  // if there is one, the other two stores stay empty
  VertexSample sample_;
};

struct Spill {
  // Throws the limit's refusal, if it has one.
  Spill(std::size_t inputs, const MemoryLimit& limit);

  SpillFolder folder;
  std::size_t budget;
  std::vector<SpilledLayer> layers;
};

// Takes a job's inputs a chunk at a time, and makes Inputs that have a spill.
class InputSpiller {
 public:
  // The tables of `headers` have no rows.
  explicit InputSpiller(Inputs headers);

  // How many vertices a chunk should have.
  std::size_t chunk_points() const;
  // Different inputs may be given from different threads.
  void add(std::size_t input, const Table& chunk);
  Inputs finish() &&;

 private:
  Inputs inputs_;
};

// The same for inputs that were read whole.
Inputs spill_inputs(Inputs whole);

}  // namespace overlace::processing
