// GDAL goes by the kinds of value under each key, and by which keys follow one another. So each feature is
// reduced to a pattern, in which one example stands for each kind of value, and a pattern is kept only if it
// has a member, or two in a row, that none before it has.
#include "layers/geojson/stand_in.hpp"

#include <ogr_core.h>

#include <unordered_set>
#include <utility>

#include "layers/geojson/feature_blocks.hpp"
#include "layers/parse/json_text.hpp"

namespace overlace::driver {
namespace {

// GDAL would also take text such as "12/3/4" or "1:25" for a date or a time, and so change it.
std::string_view example_of_text(std::string_view text) {
  if (text.empty()) return R"("")";
  if (OGRField time{}; !is_exact_time(text) || !OGRParseDate(std::string(text).c_str(), &time, 0))
    return R"("text")";
  return text[2] == ':'      ? R"("12:00:00")"
         : text.size() == 10 ? R"("2000-01-01")"
                             : R"("2000-01-01T12:00:00")";
}

std::string_view example_of(const JsonValue& value) {
  using enum JsonValue::Kind;
  switch (value.kind) {
    case null:
      return "null";
    case boolean:
      return "true";
    case integer:
      if (std::in_range<std::int32_t>(value.integer))
        return value.integer < 0 ? "-1" : "2000000000";  // StandIn::example_id
      return value.integer < 0 ? "-10000000000" : "10000000000";
    case real:
      return "0.5";
    case string:
      return example_of_text(value.text);
    case array:
      return "[]";
    default:
      return "{}";
  }
}

void append_example_of_array(std::span<const JsonValue> items, std::string& out) {
  std::vector<std::string_view> examples;
  out += '[';
  for (const JsonValue& item : items) {
    const std::string_view example = example_of(item);
    if (std::ranges::find(examples, example) != examples.end()) continue;
    out.append(examples.empty() ? "" : ",").append(example);
    examples.push_back(example);
  }
  out += ']';
}

void append_example_of_geometry(WkbType type, bool has_z, std::string& out) {
  constexpr std::size_t depths[] = {0, 1, 2, 3, 2, 3, 4};
  out.append(R"({"type":")").append(geojson_type_name(type)).append("\",");
  if (type == WkbType::collection) {
    out += R"("geometries":[)";
    append_example_of_geometry(WkbType::point, has_z, out);
    out += ']';
  } else {
    const std::size_t depth = depths[static_cast<std::size_t>(type)];
    out.append(R"("coordinates":)").append(depth, '[').append(has_z ? "0,0,0" : "0,0").append(depth, ']');
  }
  out += '}';
}

// It has a line for each property.
void append_pattern(const GeoJsonFeature& feature, GeoJsonParser& parser, std::string& out) {
  out += R"({"type":"Feature",)";
  if (feature.id.kind != JsonValue::Kind::null)
    out.append(R"("id":)")
        .append(feature.id.kind == JsonValue::Kind::string ? R"("text")" : example_of(feature.id)) += ',';
  out += R"("geometry":)";
  feature.type == WkbType::any ? void(out += "null")
                               : append_example_of_geometry(feature.type, feature.has_z, out);
  out += R"(,"properties":{)";
  for (const auto& [key, value] : feature.properties) {
    out += out.back() == '{' ? "\n" : ",\n";
    append_json_string(key, out);
    out += ':';
    if (value.kind == JsonValue::Kind::array)
      append_example_of_array(parser.items_of(value), out);
    else
      out += example_of(value);
  }
  out += "\n}}";
}

class PatternList {
 public:
  void add(std::string_view pattern) {
    bool is_new = false;
    for (std::size_t begin = 0, middle = pattern.find('\n'); middle != std::string_view::npos;) {
      const std::size_t end = pattern.find('\n', middle + 1);
      is_new |= pairs_of_lines_.emplace(pattern.substr(begin, end - begin)).second;
      begin = middle + 1, middle = end;
    }
    if (is_new) patterns.emplace_back(pattern);
  }

  std::vector<std::string> patterns;

 private:
  std::unordered_set<std::string> pairs_of_lines_;
};

// Only a feature that is alone in its file may name a CRS.
std::string head_for_loose_features(std::size_t count, const std::string& own_crs) {
  const std::string crs = count > 1 ? R"({"type":"name","properties":{"name":"EPSG:4326"}})" : own_crs;
  return R"({"type":"FeatureCollection",)" + (crs.empty() ? "" : R"("crs":)" + crs + ',') + R"("features":[)";
}

}  // namespace

StandIn make_stand_in(const std::string& path, const std::string& separator, detail::Workers& workers) {
  PatternList list;
  std::string last_crs;
  const FeatureSplitter file = for_each_block(path, workers, [&](FeatureBlock& block) {
    GeoJsonParser parser(separator);
    std::vector<std::string> patterns;
    std::unordered_set<std::string> seen;
    std::string pattern, crs;
    for (std::size_t i = 0; i < block.size(); ++i) {
      try {
        const GeoJsonFeature& feature = block.parse(i, GeoJsonParser::Detail::outline, parser);
        pattern.clear();
        append_pattern(feature, parser, pattern);
        if (seen.insert(pattern).second) patterns.push_back(pattern);
        if (feature.crs.kind == JsonValue::Kind::object) crs = feature.crs.text;
      } catch (const std::invalid_argument&) {  // it comes again when the feature is read, and is named then
      }
    }
    return [&, patterns = std::move(patterns), crs] {
      for (const std::string& found : patterns) list.add(found);
      last_crs = crs;
    };
  });
  std::string text = file.head().empty() ? head_for_loose_features(file.count(), last_crs) : file.head();
  for (const std::string& pattern : list.patterns) text.append(text.back() == '[' ? "" : ",").append(pattern);
  text += file.tail().empty() ? "]}" : file.tail();
  return {std::move(text), std::move(list.patterns), file.count(), file.damage(), !file.head().empty()};
}

}  // namespace overlace::driver
