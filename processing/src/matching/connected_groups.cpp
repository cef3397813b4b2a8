#include "matching/connected_groups.hpp"

#include "batches/run_batches.hpp"
#include "overlace/internal/connections.hpp"

namespace overlace::processing {
namespace {

detail::Connections::Features numbered_features(const Excerpt& excerpt) {
  if (!excerpt.numbers) return {excerpt.table->shapes};
  return {excerpt.table->shapes, *excerpt.numbers};
}

}  // namespace

Groups connected_groups(Inputs& inputs, const Groups& groups, double distance, const Control& control) {
  detail::Connections connections(groups.of_feature, distance);
  look_in_batches(inputs, control, [&](const Batch& batch, const Control& its_share) {
    const Excerpt& own = batch.own();
    batch.for_each_nearby(0, windows_around(own.table->shapes, distance), [&](const Excerpt& portion) {
      connections.connect(numbered_features(own), numbered_features(portion), its_share);
    });
  });
  Groups sets;
  for (FeatureIndex feature = 0; feature < groups.of_feature.size(); ++feature) {
    const FeatureIndex first = connections.first_of(feature);
    const auto set =
        first == feature ? static_cast<FeatureIndex>(sets.examples.size()) : sets.of_feature[first];
    sets.of_feature.push_back(set);
    if (first == feature) sets.examples.push_back(feature);
  }
  return sets;
}

}  // namespace overlace::processing
