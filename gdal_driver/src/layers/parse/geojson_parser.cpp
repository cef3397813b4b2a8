#include "layers/parse/geojson_parser.hpp"

#include <simdjson.h>

#include <cmath>
#include <deque>
#include <utility>

#include "layers/names.hpp"
#include "layers/parse/csv_records.hpp"
#include "overlace/internal/byte_order.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

namespace json = simdjson::ondemand;
using Detail = GeoJsonParser::Detail;
static_assert(GeoJsonParser::padding >= simdjson::SIMDJSON_PADDING);

char first_byte(json::value& value) { return *value.raw_json_token().data(); }

// GDAL takes GeoJSON's words in any letter case. The padding lets this read past a shorter key.
bool has_key(json::field& field, std::string_view word) {
  const char* key = field.key().raw();
  return key[word.size()] == '"' && same_name({key, word.size()}, word);
}

JsonValue read_scalar(std::string_view token) {
  using enum JsonValue::Kind;
  if (token == "null") return {};
  if (token == "true") return {boolean, token, 1, 1};
  if (token == "false") return {boolean, token, 0, 0};
  if (const auto whole = plain_integer(token)) return {integer, token, *whole, static_cast<double>(*whole)};
  if (const auto number = plain_real(token)) return {real, token, 0, *number};
  throw MalformedJson("it has " + std::string(cut_utf8(token, 40)) + " where a value belongs");
}

JsonValue read_value(json::value value) {
  using enum JsonValue::Kind;
  switch (first_byte(value)) {
    case '"':
      return {string, value.get_string().value()};
    case '[':
      return {array, trim(value.get_array().value().raw_json().value())};
    case '{':
      return {object, trim(value.get_object().value().raw_json().value())};
    default:
      return read_scalar(trim(value.raw_json_token()));
  }
}

// With its quotes. The object is then read again from its start, as "type" may come last.
std::string_view type_of(json::object& object) {
  std::string_view type;
  for (json::field field : object) {
    if (!has_key(field, "type")) continue;
    type = trim(field.value().raw_json_token());
    break;
  }
  object.reset().value();
  return type;
}

WkbType geometry_type(std::string_view quoted) {
  for (std::uint32_t code = 1; code <= 7 && quoted.size() > 2; ++code)
    if (same_name(quoted.substr(1, quoted.size() - 2), type_name(WkbType{code}))) return WkbType{code};
  return WkbType::any;
}

// Writes a geometry as WKB while it is parsed.
class GeometryReader {
 public:
  GeometryReader(Detail detail, bool with_z, std::string& out)
      : detail_(detail), with_z_(with_z), out_(out) {}

  bool saw_z() const { return saw_z_; }

  void read(json::object& geometry, WkbType type, int depth) {
    if (depth > max_collection_depth) throw std::invalid_argument("its collections are nested too deeply");
    bool found = false;
    for (json::field field : geometry) {
      const bool is_content = has_key(field, type == WkbType::collection ? "geometries" : "coordinates");
      if (!is_content || found || trim(field.value().raw_json_token()) == "null") continue;
      found = true;
      read_content(field.value(), type, depth);
    }
    if (found) return;
    start(WkbType::collection);
    append_number(std::uint32_t{0}, out_);
  }

 private:
  [[noreturn]] static void refuse() {
    throw std::invalid_argument("its geometry has an unknown type, or coordinates that do not suit its type");
  }

  static json::array as_array(json::value& value) {
    if (first_byte(value) != '[') refuse();
    return value.get_array().value();
  }

  void start(WkbType type) {
    out_ += '\1';
    append_number(static_cast<std::uint32_t>(type) + (with_z_ ? 1000 : 0), out_);
  }

  template <class ReadItem>
  void read_list(json::value& list, const ReadItem& read_item) {
    const std::size_t count_at = out_.size();
    std::uint32_t count = 0;
    append_number(count, out_);
    for (json::value item : as_array(list)) {
      read_item(item);
      ++count;
      if (detail_ == Detail::outline) break;
    }
    store_number(count, &out_[count_at]);
  }

  // Numbers past the third are left out, as in GDAL.
  void read_position(json::value& position, bool may_be_empty) {
    double xyz[] = {NAN, NAN, 0};
    std::size_t count = 0;
    for (json::value number : as_array(position)) {
      if (count < 3 && number.get_double().get(xyz[count]) != simdjson::SUCCESS) {
        const std::optional<double> unusual = plain_real(trim(number.raw_json_token()));
        if (!unusual) refuse();
        xyz[count] = *unusual;
      }
      ++count;
    }
    if (count < 2 && (count > 0 || !may_be_empty)) refuse();
    saw_z_ |= count > 2;
    for (std::size_t i = 0; i < (with_z_ ? 3U : 2U); ++i) append_number(xyz[i], out_);
  }

  void read_path(json::value& path) {
    read_list(path, [&](json::value& position) { read_position(position, false); });
  }

  void read_content(json::value& content, WkbType type, int depth) {
    if (type == WkbType::any) refuse();
    start(type);
    if (type == WkbType::point) return read_position(content, true);
    if (type == WkbType::line) return read_path(content);
    read_list(content, [&](json::value& item) {
      if (type == WkbType::polygon) return read_path(item);
      if (type != WkbType::collection)
        return read_content(item, WkbType{static_cast<std::uint32_t>(type) - 3}, depth);
      if (first_byte(item) != '{') refuse();
      json::object member = item.get_object();
      read(member, geometry_type(type_of(member)), depth + 1);
    });
  }

  Detail detail_;
  bool with_z_, saw_z_ = false;
  std::string& out_;
};

}  // namespace

struct PropertyReader {
  std::string separator;
  std::deque<std::string> joined_keys = {};

  void read(json::value& object, std::string_view prefix, int depth, std::vector<JsonMember>& properties) {
    for (json::field property : object.get_object()) {
      std::string_view key = property.unescaped_key();
      if (depth > 0) key = joined_keys.emplace_back(prefix).append(separator).append(key);
      if (!separator.empty() && depth < max_collection_depth && first_byte(property.value()) == '{')
        read(property.value(), key, depth + 1, properties);
      else
        properties.push_back({key, read_value(property.value())});
    }
  }
};

namespace {

// Returns whether a position has a height.
bool read_feature(json::object& object, Detail detail, PropertyReader& properties, GeoJsonFeature& feature) {
  GeometryReader geometry(detail, feature.has_z, feature.wkb);
  const std::string_view type = type_of(object);
  feature.type = geometry_type(type);
  if (feature.type != WkbType::any) {
    for (json::field field : object)
      if (has_key(field, "crs")) feature.crs = read_value(field.value());
    object.reset().value();
    geometry.read(object, feature.type, 0);
    return geometry.saw_z();
  }
  if (type != R"("Feature")") throw std::invalid_argument(R"(its "type" is not "Feature")");

  for (json::field field : object) {
    json::value& value = field.value();
    if (has_key(field, "geometry")) {
      feature.wkb.clear();
      if (first_byte(value) != '{' && read_value(value).text.empty()) continue;
      if (first_byte(value) != '{') throw std::invalid_argument("its geometry is not an object");
      json::object shape = value.get_object();
      feature.type = geometry_type(type_of(shape));
      geometry.read(shape, feature.type, 0);
    } else if (has_key(field, "properties")) {
      feature.properties.clear();
      feature.lacks_properties = false;
      if (first_byte(value) == '{') properties.read(value, {}, 0, feature.properties);
    } else if (has_key(field, "id")) {
      feature.id = read_value(value);
    } else if (has_key(field, "crs")) {
      feature.crs = read_value(value);
    } else if (feature.lacks_properties) {
      const std::string_view key = field.unescaped_key();
      if (!is_one_of(lower_case(key), {"type", "bbox", "centroid", "center"}))
        feature.properties.push_back({key, read_value(value)});
    }
  }
  return geometry.saw_z();
}

template <class Read>
void read_document(json::parser& parser, std::string_view text, const Read& read) {
  try {
    json::document document = parser.iterate(text.data(), text.size(), text.size() + GeoJsonParser::padding);
    read(document);
  } catch (const simdjson::simdjson_error& error) {
    if (error.error() == simdjson::MEMALLOC) throw std::bad_alloc();
    if (error.error() == simdjson::UTF8_ERROR) throw MisencodedJson("it is not UTF-8");
    throw MalformedJson("it is not well-formed JSON");
  }
}

}  // namespace

struct GeoJsonParser::State {
  json::parser of_features, of_items;
  PropertyReader properties;
  GeoJsonFeature feature;
  std::vector<JsonValue> items;
};

GeoJsonParser::GeoJsonParser(std::string separator) : state_(std::make_unique<State>()) {
  state_->properties.separator = std::move(separator);
}
GeoJsonParser::~GeoJsonParser() = default;

const GeoJsonFeature& GeoJsonParser::parse(std::string_view text, Detail detail) {
  GeoJsonFeature& feature = state_->feature;
  // WKB must say whether it has heights before it has them. The last feature is nearly always a true guide.
  for (bool is_settled = false; !is_settled;) {
    feature.id = feature.crs = {};
    feature.properties.clear();
    state_->properties.joined_keys.clear();
    feature.lacks_properties = true;
    feature.wkb.clear();
    read_document(state_->of_features, text, [&](json::document& document) {
      json::object object = document.get_object();
      const bool has_z = read_feature(object, detail, state_->properties, feature);
      is_settled = std::exchange(feature.has_z, has_z) == has_z;
    });
  }
  // An array that is malformed shows here, and not once some of the feature has been used.
  for (const JsonMember& member : feature.properties)
    if (member.value.kind == JsonValue::Kind::array) items_of(member.value);
  return feature;
}

std::span<const JsonValue> GeoJsonParser::items_of(const JsonValue& array) {
  state_->items.clear();
  read_document(state_->of_items, array.text, [&](json::document& document) {
    for (json::value item : document.get_array()) state_->items.push_back(read_value(item));
  });
  return state_->items;
}

std::optional<std::string> compact_json(std::string_view text) {
  thread_local simdjson::dom::parser judge;
  if (text.find_first_of("[{") != 0 || judge.parse(text.data(), text.size()).error() != simdjson::SUCCESS)
    return {};
  std::string compact(text.size() + GeoJsonParser::padding, ' ');
  std::size_t size = 0;
  if (simdjson::minify(text.data(), text.size(), compact.data(), size) != simdjson::SUCCESS) return {};
  compact.resize(size);
  return compact;
}

}  // namespace overlace::driver
