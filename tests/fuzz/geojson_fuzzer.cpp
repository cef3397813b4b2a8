// Splitting GeoJSON into features and parsing them, and WKT.
#include "layers/parse/feature_splitter.hpp"
#include "layers/parse/geojson_parser.hpp"
#include "layers/parse/plain_wkt.hpp"
#include "overlace/internal/byte_order.hpp"
#include "require.hpp"

namespace {

using namespace overlace::driver;
using overlace::test::require;

// The features' texts, and last what is wrong with the whole.
std::vector<std::string> split_in_two(std::string_view text, std::size_t cut) {
  FeatureSplitter splitter;
  std::vector<std::string> found;
  std::string pending;
  for (const std::string_view piece : {text.substr(0, cut), text.substr(cut)}) {
    std::vector<FeatureSplitter::Range> features;
    const std::size_t done = splitter.split(pending.append(piece), features);
    for (const auto [begin, end] : features) found.push_back(pending.substr(begin, end - begin));
    pending.erase(0, done);
  }
  found.push_back(splitter.damage().value_or(""));
  return found;
}

void check_wkb(const std::string& wkb) {
  overlace::Layer layer;
  try {
    if (!wkb.empty()) overlace::read_wkb(overlace::as_bytes(wkb), layer);
  } catch (const std::invalid_argument& error) {
    require(std::string_view(error.what()).find("WKB") == std::string_view::npos, "the WKB is well formed");
  } catch (const std::length_error&) {
  }
}

void parse_feature(const std::string& text) {
  const std::string padded = text + std::string(GeoJsonParser::padding, ' ');
  GeoJsonParser parser;
  for (const auto detail : {GeoJsonParser::Detail::outline, GeoJsonParser::Detail::whole}) {
    try {
      const GeoJsonFeature& feature = parser.parse({padded.data(), text.size()}, detail);
      for (const JsonMember& member : feature.properties)
        if (member.value.kind == JsonValue::Kind::array) parser.items_of(member.value);
      check_wkb(feature.wkb);
    } catch (const std::invalid_argument&) {
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text = overlace::test::as_text(data, size);
  const std::vector<std::string> features = split_in_two(text, size);
  if (size > 6) require(features == split_in_two(text, size / 2), "pieces make no difference");
  for (const std::string& feature : features) parse_feature(feature);
  if (std::string wkb; read_plain_wkt(text, wkb)) check_wkb(wkb);
  return 0;
}
