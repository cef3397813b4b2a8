#include "job/job.hpp"

#include <cpl_conv.h>
#include <fmt/core.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>

#include "overlace/overlay.hpp"

namespace overlace::driver {
namespace {

// Orders the values of one field, NULL last: integers by `whole`, reals by `real`, the rest by `text`.
struct GroupKey {
  bool null;
  GIntBig whole;
  double real;
  std::string text;
  friend auto operator<=>(const GroupKey&, const GroupKey&) = default;
};

GroupKey group_key(const Field& field, const OGRField& cell) {
  if (is_null(cell)) return {true, 0, 0, {}};
  if (field.type == OFTInteger) return {false, cell.Integer, 0, {}};
  if (field.type == OFTInteger64) return {false, cell.Integer64, 0, {}};
  if (field.type == OFTReal && !std::isnan(cell.Real)) return {false, 0, cell.Real, {}};
  return {false, 0, 0, cell_text(field, cell)};
}

}  // namespace

const Source* Job::layer(std::string_view option) const {
  const auto found = option_layers.find(option);
  return found == option_layers.end() ? nullptr : &found->second;
}

std::vector<std::size_t> Job::fields(std::string_view option) const {
  std::vector<std::size_t> positions;
  for (const std::string& name : arguments.texts(option)) {
    const Option& declared = *find_option(*request.tool, option);
    const Source& source = sources.at(declared.input);
    positions.push_back(find_field(source, name));
    if (declared.numeric) require_numeric(source.fields, positions.back(), option);
  }
  return positions;
}

std::optional<std::size_t> Job::field(std::string_view option) const {
  const std::vector<std::size_t> positions = fields(option);
  return positions.empty() ? std::nullopt : std::optional(positions.front());
}

void Job::record(std::span<const Remark> remarks) {
  for (const Remark& remark : remarks) record(remark, sources[remark.layer].ids[remark.feature]);
}

void Job::record(const Remark& remark, GIntBig id) {
  InputReport& input = report.inputs[remark.layer];
  auto& ids = remark.kind == Remark::Kind::repaired    ? input.repaired
              : remark.kind == Remark::Kind::collapsed ? input.collapsed
              : remark.kind == Remark::Kind::lost_part ? input.lost_parts
                                                       : input.empty;
  ids.push_back(id);
}

void require_numeric(std::span<const Field> fields, std::size_t position, std::string_view option) {
  if (is_numeric(fields[position])) return;
  std::vector<std::string> names;
  for (const Field& field : fields) {
    if (is_numeric(field)) names.push_back(field.name);
  }
  throw UsageError(fmt::format("{} needs numbers, but the field '{}' has none; {}", option,
                               fields[position].name,
                               names.empty() ? "no field has" : "choose " + list_choices(names)));
}

bool writes_shapefile(const Job& job) {
  return job.arguments.has("-f") ? EQUAL(job.arguments.text("-f").c_str(), "ESRI Shapefile")
                                 : EQUAL(CPLGetExtension(job.request.output.c_str()), "shp");
}

bool is_in_degrees(const Crs& crs) {
  return crs && OSRIsGeographic(const_cast<OGRSpatialReference*>(crs.get()));
}

Kinds kinds_in(const Layer& layer) {
  Kinds kinds = Kinds::none;
  for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      kinds = kinds | kind_of_dimension(dimension_of(layer.path(feature, i).kind));
    }
  }
  return kinds;
}

Kinds kinds_in(const Source& source) {
  if (!source.shapes.points().empty()) return kinds_in(source.shapes);
  const OGRwkbGeometryType type = OGR_GT_GetLinear(wkbFlatten(source.declared_type));
  if (type == wkbPoint || type == wkbMultiPoint) return Kinds::points;
  if (type == wkbLineString || type == wkbMultiLineString) return Kinds::lines;
  return type == wkbPolygon || type == wkbMultiPolygon ? Kinds::polygons : Kinds::none;
}

OGRwkbGeometryType layer_type(Kinds kinds, bool has_z, bool has_m) {
  const OGRwkbGeometryType flat = kinds == Kinds::points     ? wkbMultiPoint
                                  : kinds == Kinds::lines    ? wkbMultiLineString
                                  : kinds == Kinds::polygons ? wkbMultiPolygon
                                                             : wkbUnknown;
  return OGR_GT_SetModifier(flat, has_z, has_m);
}

Groups group_by(const Source& source, std::span<const std::size_t> fields) {
  std::map<std::vector<GroupKey>, FeatureIndex> examples;
  Groups groups;
  std::vector<GroupKey> key;
  for (FeatureIndex feature = 0; feature < source.ids.size(); ++feature) {
    key.clear();
    for (const std::size_t field : fields)
      key.push_back(group_key(source.fields[field], source.value(feature, field)));
    groups.of_feature.push_back(examples.try_emplace(key, feature).first->second);
  }
  std::vector<FeatureIndex> number_of_example(source.ids.size());
  for (const auto& [values, example] : examples) {
    number_of_example[example] = groups.examples.size();
    groups.examples.push_back(example);
  }
  for (FeatureIndex& group : groups.of_feature) group = number_of_example[group];
  return groups;
}

}  // namespace overlace::driver
