#include "coverage/found_faults.hpp"

#include <tuple>

#include "dcel/rings.hpp"

namespace overlace::detail {

Layer& FoundFaults::add(Problem problem, std::vector<FeatureIndex> features) {
  std::sort(features.begin(), features.end());
  features.erase(std::unique(features.begin(), features.end()), features.end());
  found_.faults.push_back({problem, std::move(features)});
  found_.shapes.add_feature();
  return found_.shapes;
}

void FoundFaults::add_area(Problem problem, std::vector<FeatureIndex> features, const Dcel& dcel,
                           std::span<const FaceId> faces) {
  Workers alone({.threads = 1});
  Layer& shapes = add(problem, std::move(features));
  shapes.pop_feature();
  shapes.add_feature(trace_polygons(dcel, border_of(dcel, faces), alone));
}

void FoundFaults::append(FoundFaults more) {
  for (FeatureIndex fault = 0; fault < more.found_.faults.size(); ++fault) {
    found_.faults.push_back(std::move(more.found_.faults[fault]));
    found_.shapes.add_feature(more.found_.shapes, fault);
  }
}

CoverageFaults FoundFaults::in_order(const std::vector<bool>& wanted) const {
  const std::vector<Fault>& faults = found_.faults;
  const Layer& shapes = found_.shapes;
  struct Entry {
    FeatureIndex first;
    Problem problem;
    Point place;
    FeatureIndex fault;
  };
  std::vector<Entry> entries;
  for (FeatureIndex fault = 0; fault < faults.size(); ++fault) {
    const FeatureIndex first = faults[fault].features[0];
    if (wanted.empty() || wanted[first])
      entries.push_back({first, faults[fault].problem, shapes.path(fault, 0).points[0], fault});
  }
  std::sort(entries.begin(), entries.end(), [&](const Entry& a, const Entry& b) {
    const auto rank = [](const Entry& entry) { return std::tie(entry.first, entry.problem, entry.place); };
    if (rank(a) != rank(b)) return rank(a) < rank(b);
    const std::span<const Point> one = shapes.path(a.fault, 0).points, other = shapes.path(b.fault, 0).points;
    if (std::ranges::equal(one, other)) return faults[a.fault].features < faults[b.fault].features;
    return std::ranges::lexicographical_compare(one, other);
  });
  CoverageFaults ordered;
  ordered.shapes.reserve(shapes.points().size());
  for (const Entry& entry : entries) {
    ordered.faults.push_back(faults[entry.fault]);
    ordered.shapes.add_feature(shapes, entry.fault);
  }
  return ordered;
}

}  // namespace overlace::detail
