// One GeoJSON feature or geometry at a time, parsed with simdjson.
#pragma once
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

struct JsonValue {
  enum class Kind { null, boolean, integer, real, string, array, object };
  Kind kind = Kind::null;
  // A string without its quotes and escapes; anything else as it is written.
  std::string_view text = {};
  std::int64_t integer = 0;  // also of a boolean
  double real = 0;           // also of those two
};

struct JsonMember {
  std::string_view key;
  JsonValue value;
};

struct GeoJsonFeature {
  JsonValue id, crs;
  std::vector<JsonMember> properties;
  // It has no "properties", so as in GDAL its members that GeoJSON does not define stand in for them.
  bool lacks_properties = false;
  WkbType type = WkbType::any;  // that of no geometry
  bool has_z = false;
  std::string wkb;  // empty for no geometry
};

// The text breaks JSON's grammar, in a way that a more lenient parser may take.
struct MalformedJson : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// It is not UTF-8.
struct MisencodedJson : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// Results are valid until the function that gave them is called again. It takes NaN and Infinity for
// numbers. Its functions throw std::invalid_argument with the cause.
class GeoJsonParser {
 public:
  // This many bytes must be readable after each text.
  static constexpr std::size_t padding = 64;
  // For `outline`, only the first position is read, and the WKB is of no use.
  enum class Detail { outline, whole };

  // With a separator, an object among the properties gives way to its members, named as in outer_inner.
  explicit GeoJsonParser(std::string separator = {});
  ~GeoJsonParser();

  const GeoJsonFeature& parse(std::string_view text, Detail detail);
  // Of an array in the last feature.
  std::span<const JsonValue> items_of(const JsonValue& array);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// An array or an object without its blanks. Nothing if the text is not one in strict JSON.
std::optional<std::string> compact_json(std::string_view text);

}  // namespace overlace::driver
