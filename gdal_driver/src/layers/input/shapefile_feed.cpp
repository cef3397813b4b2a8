// Shapefiles as they come: with files missing, with any code page, or cut short.
#include <fmt/core.h>

#include <algorithm>

#include "layers/input/collector.hpp"
#include "layers/input/encoding.hpp"
#include "layers/input/ogr_feed.hpp"
#include "layers/parse/bytes.hpp"
#include "layers/parse/text.hpp"

namespace overlace::driver {
namespace {

class ShapefileFeed : public OgrFeed {
 public:
  ShapefileFeed(OpenLayer opened, const Input& input) : OgrFeed(std::move(opened), input) {
    loose_rings = takes_encoding = true;
    if (input.where.empty()) expected_points = file_size(opened_.path) / sizeof(Point);
  }

  void scan(const std::optional<Box>& window, Collector& collector) override {
    // GDAL goes by winding alone, or else takes quadratic time; nest_rings() does neither.
    const DefaultConfig as_stored("OGR_ORGANIZE_POLYGONS", "SKIP");
    OgrFeed::scan(window, collector);
  }
};

// Text that is not ASCII, from the field names and from records all through the file, read as bytes.
std::vector<std::string> sample_text(OGRLayerH layer) {
  constexpr GIntBig most_records = 100'000;
  constexpr std::size_t most_values = 200;
  const GdalErrors errors;
  std::vector<std::string> sample;
  std::vector<int> text_fields;
  const std::vector<Field> fields = fields_of(layer);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!is_ascii(fields[i].name)) sample.push_back(fields[i].name);
    if (fields[i].type == OFTString) text_fields.push_back(static_cast<int>(i));
  }
  const char* geometry[] = {"OGR_GEOMETRY", nullptr};
  OGR_L_SetIgnoredFields(layer, geometry);
  const GIntBig count = text_fields.empty() ? 0 : OGR_L_GetFeatureCount(layer, TRUE);
  for (GIntBig id = 0; id < count && sample.size() < most_values; id += 1 + count / most_records) {
    const FeaturePtr feature(OGR_L_GetFeature(layer, id));
    if (!feature) continue;
    for (const int field : text_fields)
      if (const char* text = OGR_F_GetFieldAsString(feature.get(), field); !is_ascii(text))
        sample.emplace_back(text);
  }
  OGR_L_SetIgnoredFields(layer, nullptr);
  return sample;
}

std::string shapefile_encoding(const OpenLayer& opened, const std::string& name, Notes& notes) {
  if (const auto page_file = companion_file(opened.path, "cpg")) {
    std::string declared = known_encoding(read_file(*page_file, 100));
    if (!declared.empty()) return declared;
  }
  const std::vector<std::string> sample = sample_text(opened.layer);
  const auto item = [&](const char* key) {
    const char* value = GDALGetMetadataItem(opened.layer, key, "SHAPEFILE");
    return std::string(value ? value : "");
  };
  // 87 in the header means "the system's code page", and many programs write it whatever they use.
  std::string declared = item("LDID_VALUE") == "87" ? "" : known_encoding(item("ENCODING_FROM_LDID"));
  const bool reads_as_utf8 = std::all_of(sample.begin(), sample.end(), [](const std::string& text) {
    return is_utf8(text) || (is_cut_utf8(text) && !is_ascii(text.substr(0, utf8_length(text))));
  });
  if (!declared.empty() && (sample.empty() || !reads_as_utf8)) return declared;
  if (reads_as_utf8) return CPL_ENC_UTF8;
  std::string joined;
  for (const std::string& text : sample) joined += text + ' ';
  return guess_encoding(joined, name, notes);
}

// GDAL rebuilds a missing index beside the file, so it is given a copy: the user's folder is not ours.
void copy_to_memory(OpenLayer& opened) {
  opened.scratch = std::make_unique<ScratchFolder>();
  const std::string original = opened.path, stem = CPLGetBasename(original.c_str());
  for (const char* extension : {"dbf", "prj", "cpg", "shp"})
    if (const auto file = companion_file(original, extension))
      opened.path = opened.scratch->add(stem + "." + extension, read_file(*file));
}

// Clipper and FoxPro keep the high byte of a text field's width in place of its decimals. GDAL ignores
// that byte, so it would cut the text and read the later fields from the wrong place.
void check_widths(const std::string& table, const Input& input) {
  constexpr std::size_t entry = 32;
  const std::string header = read_file(table, 1 << 16);
  if (header.size() < entry) return;
  const unsigned char* bytes = as_bytes(header).data();
  const std::size_t end =
      std::min<std::size_t>(header.size(), load_number<std::uint16_t>(bytes + 8, std::endian::little));
  std::size_t record = 1;
  std::string wide;
  for (std::size_t at = entry; at + entry <= end && bytes[at] != '\r'; at += entry) {
    const std::size_t high = bytes[at + 11] == 'C' ? bytes[at + 17] : 0;
    record += bytes[at + 16] + 256 * high;
    if (high > 0 && wide.empty()) wide = std::to_string(at / entry);
  }
  // Other programs leave a meaningless number there, which the length of a record gives away.
  if (!wide.empty() && record == load_number<std::uint16_t>(bytes + 10, std::endian::little))
    throw Failure(fmt::format(
        "{}: field {} of its .dbf is text wider than 255 bytes, which GDAL misreads; save it in another "
        "format with the program that made it",
        input.name, wide));
}

// GDAL reads the shorter of the shapes and the table, and says nothing.
void check_table(const std::string& path, const Input& input, const ReadOptions& options, Notes& notes) {
  const auto table = companion_file(path, "dbf"), index = companion_file(path, "shx");
  if (!table) notes.warn(input.name + " has no .dbf file, so its features have no fields");
  if (table) check_widths(*table, input);
  if (!table || !index) return;
  const std::string start = read_file(*table, 32);
  const std::size_t shapes = (std::max<std::size_t>(file_size(*index), 100) - 100) / 8;
  const std::size_t records =
      start.size() < 32 ? 0 : load_number<std::uint32_t>(as_bytes(start).data() + 4, std::endian::little);
  if (records == shapes) return;
  const std::string cause = fmt::format("it has {} shapes but its .dbf has {} records", shapes, records);
  if (!options.skip_failures)
    throw Failure(fmt::format("{}, feature {}: {} (-skipfailures reads what can be read)", input.name,
                              std::min(shapes, records), cause));
  notes.skip(input.name, static_cast<GIntBig>(std::min(shapes, records)), cause);
}

}  // namespace

std::unique_ptr<Feed> shapefile_feed(const std::string& path, const Input& input, const ReadOptions& options,
                                     Notes& notes) {
  choose_layer(std::vector<std::string>{CPLGetBasename(path.c_str())}, input);
  OpenLayer opened{.path = path};
  std::optional<DefaultConfig> restore;
  if (!companion_file(path, "shx")) {
    copy_to_memory(opened);
    restore.emplace("SHAPE_RESTORE_SHX", "YES");
  }
  const auto open = [&](const std::vector<std::string>& defaults) {
    opened.dataset = open_dataset(opened.path, input, options, notes, defaults);
    opened.layer = GDALDatasetGetLayer(opened.dataset.get(), 0);
    if (!opened.layer) throw Failure("cannot open " + input.name + ": it has no layer");
  };
  const bool steered = option_list(options.open_options).FindName("ENCODING") >= 0 ||
                       (options.encoding.empty() && CPLGetConfigOption("SHAPE_ENCODING", nullptr));
  // The first shape does not tell whether others have measures.
  const std::string all_measures = "ADJUST_GEOM_TYPE=ALL_SHAPES";
  std::vector<std::string> defaults = {all_measures};
  if (!steered) defaults.emplace_back("ENCODING=");
  open(defaults);
  restore.reset();
  check_table(opened.path, input, options, notes);

  const std::vector<std::string> first_defaults = defaults;
  if (!steered) {
    const std::string encoding = options.encoding.empty() ? shapefile_encoding(opened, input.name, notes)
                                                          : asked_encoding(options.encoding);
    if (encoding != CPL_ENC_UTF8) defaults.back() += encoding;
  }
  // Integers of 19 digits would otherwise be rounded to doubles.
  const std::vector<Field> fields = fields_of(opened.layer);
  if (std::any_of(fields.begin(), fields.end(), [](const Field& field) {
        return field.type == OFTReal && field.precision == 0 && field.width <= 20;
      }))
    defaults.emplace_back("ADJUST_TYPE=YES");
  if (defaults != first_defaults) open(defaults);

  const GdalErrors errors(&notes, input.name);
  return std::make_unique<ShapefileFeed>(std::move(opened), input);
}

}  // namespace overlace::driver
