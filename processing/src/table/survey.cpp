#include "table/survey.hpp"

#include "overlace/internal/ring_nesting.hpp"

namespace overlace::processing {

void Survey::add(const Layer& shapes) {
  features += shapes.size();
  vertices += shapes.points().size();
  kinds = kinds | kinds_in(shapes);
  has_z |= shapes.has_z();
  has_m |= shapes.has_m();
  extent.add(extent_of(shapes.points()));
  for (FeatureIndex feature = 0; feature < shapes.size() && !has_multipart; ++feature) {
    for (std::size_t i = 1; i < shapes.path_count(feature); ++i)
      has_multipart |= shapes.path(feature, i).kind != PathKind::hole;
  }
}

void Survey::complete(const std::optional<GeometryType>& declared) {
  if (vertices > 0 || !declared) return;
  kinds = kinds_of(declared->flat);
  has_z = declared->has_z;
  has_m = declared->has_m;
}

Survey survey_of(const Table& table) {
  Survey survey;
  survey.add(table.shapes);
  survey.complete(table.declared_type);
  return survey;
}

Kinds kinds_in(const Layer& layer) {
  Kinds kinds = Kinds::none;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i)
      kinds = kinds | kind_of_dimension(dimension_of(layer.path(feature, i).kind));
  }
  return kinds;
}

Kinds kinds_in(const Table& table) {
  return table.shapes.points().empty() && table.declared_type ? kinds_of(table.declared_type->flat)
                                                              : kinds_in(table.shapes);
}

std::optional<GeometryType> unchanged_type(const Table& table, const Survey& survey) {
  if (survey.vertices == 0) return table.declared_type;
  const WkbType declared = table.declared_type.value_or(GeometryType{}).flat;
  const bool all_fit = kinds_of(declared) == survey.kinds && !survey.has_multipart;
  return GeometryType{all_fit ? declared : multi_type(survey.kinds), survey.has_z, survey.has_m};
}

}  // namespace overlace::processing
