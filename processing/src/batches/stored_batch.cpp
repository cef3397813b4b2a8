#include "batches/stored_batch.hpp"

#include <algorithm>

#include "overlace/internal/box_index.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

// What the windows have within the extent. That is finite, as an index needs, although they may not be.
std::vector<Box> windows_within(std::span<const Box> windows, const Box& extent) {
  std::vector<Box> within;
  for (const Box& window : windows) {
    const Box common{{std::max(window.min.x, extent.min.x), std::max(window.min.y, extent.min.y)},
                     {std::min(window.max.x, extent.max.x), std::min(window.max.y, extent.max.y)}};
    if (!common.empty()) within.push_back(common);
  }
  return within;
}

}  // namespace

StoredBatch::StoredBatch(const BatchJob& job, std::span<const StoredFeature> features)
    : job_(job), own_(load(0, features, features.size() == job.inputs.survey(0).features)) {}

bool StoredBatch::find(std::size_t input, std::span<const Box> windows,
                       const std::function<void(const StoredFeature&)>& visit) const {
  const FeatureCatalogue& catalogue = job_.catalogues[input];
  const detail::BoxIndex index(windows_within(windows, job_.inputs.survey(input).extent));
  bool found_all = true;
  const auto is_near = [&](const Box& box) {
    if (box.empty()) return false;
    const bool meets = index.any_meets(box);
    found_all = found_all && meets;
    return meets;
  };
  catalogue.for_each(
      is_near, [&](const StoredFeature& feature) { return is_near(feature.box); }, visit);
  return found_all;
}

Excerpt StoredBatch::load(std::size_t input, std::span<const StoredFeature> features,
                          bool is_complete) const {
  Table table = without_rows(job_.inputs.tables[input]);
  job_.catalogues[input].load(features, table);
  std::vector<FeatureIndex> numbers;
  for (const StoredFeature& feature : features) numbers.push_back(static_cast<FeatureIndex>(feature.number));
  return {share(std::move(table)), std::move(numbers), is_complete};
}

Excerpt StoredBatch::nearby(std::size_t input, std::span<const Box> windows) const {
  std::vector<StoredFeature> features;
  std::size_t weight = 0;
  const bool is_complete = find(input, windows, [&](const StoredFeature& feature) {
    features.push_back(feature);
    weight += feature.weight;
  });
  if (weight > std::max(job_.budget, least_allowance) && weight > available_memory()) {
    throw Failure(
        code::out_of_memory,
        "the features of {input} around one place take about {memory}, which is more memory than there is",
        job_.inputs.tables[input].name, spell_bytes(weight));
  }
  largest_weight_ = std::max(largest_weight_, weight);
  return load(input, features, is_complete);
}

void StoredBatch::for_each_nearby(std::size_t input, std::span<const Box> windows,
                                  const std::function<void(const Excerpt&)>& visit) const {
  std::vector<StoredFeature> portion;
  std::size_t weight = 0;
  const bool is_complete = find(input, windows, [&](const StoredFeature& feature) {
    if (!portion.empty() && weight + feature.weight > job_.portion_weight()) {
      visit(load(input, portion, false));
      portion.clear();
      weight = 0;
    }
    portion.push_back(feature);
    weight += feature.weight;
  });
  visit(load(input, portion, is_complete));
}

}  // namespace overlace::processing
