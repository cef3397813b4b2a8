#include "verify/subjects.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "overlace/internal/progress.hpp"

namespace overlace::driver {
namespace {

void read_subject(const Geos& geos, const Layer& shapes, std::span<const FeatureIndex> features,
                  Subject& subject) {
  for (const int dimension : {2, 1, 0}) {
    std::vector<Geos::Geometry> members;
    for (const FeatureIndex feature : features) {
      Geos::Geometry member = geos.point_set_of(shapes, feature, dimension);
      if (!geos.is_empty(member.get())) members.push_back(std::move(member));
    }
    Geos::Geometry part = geos.unite(std::move(members));
    for (int higher = dimension + 1; higher <= 2; ++higher) {
      if (subject.parts[higher]) part = geos.make(GEOSDifference_r, part.get(), subject.parts[higher].get());
    }
    if (!geos.is_empty(part.get())) subject.parts[dimension] = std::move(part);
  }
}

}  // namespace

SubjectLayer::SubjectLayer(const Geos& geos, const ResultUnderTest& result, std::size_t layer,
                           const Control& control)
    : geos_(geos), index_(GEOSSTRtree_create_r(geos.context(), 10), [&geos](GEOSSTRtree* tree) {
        GEOSSTRtree_destroy_r(geos.context(), tree);
      }) {
  const Table& source = result.tables[layer];
  const bool grouped = layer < result.options.groups.size() && !result.options.groups[layer].empty();
  std::vector<std::vector<FeatureIndex>> members;
  for (FeatureIndex feature = 0; feature < source.shapes.size(); ++feature) {
    const std::size_t number = grouped ? result.options.groups[layer][feature] : feature;
    members.resize(std::max(members.size(), number + 1));
    members[number].push_back(feature);
  }
  subjects_.resize(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    report_progress(control, static_cast<double>(i) / members.size());
    if (members[i].empty()) continue;
    Subject& subject = subjects_[i];
    subject.name = fmt::format("{}{} feature {}", grouped ? "the group of " : "", source.name,
                               source.ids[members[i][0]]);
    for (const FeatureIndex feature : members[i]) subject.box.add(source.shapes.bounds(feature));
    try {
      read_subject(geos, source.shapes, members[i], subject);
    } catch (const GeosFailure& failure) {
      subject.failure = failure.what();
    }
    if (subject.box.empty()) continue;
    diagonals_.push_back(geos.line(std::array{subject.box.min, subject.box.max}));
    GEOSSTRtree_insert_r(geos.context(), index_.get(), diagonals_.back().get(), &subject);
  }
}

std::vector<FeatureIndex> SubjectLayer::near(Geos::View geometry) const {
  std::vector<const Subject*> found;
  const auto note = [](void* item, void* list) {
    static_cast<std::vector<const Subject*>*>(list)->push_back(static_cast<const Subject*>(item));
  };
  GEOSSTRtree_query_r(geos_.context(), index_.get(), geometry, note, &found);
  std::vector<FeatureIndex> positions;
  for (const Subject* subject : found) {
    if (!subject->failure.empty()) throw GeosFailure(subject->failure);
    positions.push_back(subject - subjects_.data());
  }
  std::ranges::sort(positions);
  return positions;
}

Geos::Geometry linework_of(const Geos& geos, const Subject& subject) {
  std::vector<Geos::Geometry> lines;
  if (subject.parts[1]) lines.push_back(geos.make(GEOSGeom_clone_r, subject.parts[1].get()));
  if (subject.parts[2]) lines.push_back(geos.make(GEOSBoundary_r, subject.parts[2].get()));
  return geos.only(geos.collect(std::move(lines)).get(), 1);
}

}  // namespace overlace::driver
