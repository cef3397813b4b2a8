// Shapefiles as they come: with files missing, with any code page, or cut short.
#include <fmt/core.h>

#include <algorithm>

#include "layers/cells.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/encoding.hpp"
#include "layers/input/ogr_feed.hpp"
#include "layers/parse/csv_records.hpp"
#include "layers/parse/dbf_header.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/byte_order.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

// Its parts are faces in space, each marked as outer or inner: a roof over a floor is no hole in it.
bool is_multipatch(const std::string& path) {
  const std::string start = read_file(path, 36);
  return start.size() == 36 &&
         load_number<std::uint32_t>(as_bytes(start).data() + 32, std::endian::little) == 31;
}

class ShapefileFeed : public OgrFeed {
 public:
  ShapefileFeed(OpenLayer opened, const Input& input) : OgrFeed(std::move(opened), input) {
    loose_rings = !is_multipatch(opened_.path);
    takes_encoding = true;
    if (input.where.empty()) expected_points = file_size(opened_.path) / sizeof(Point);
    mend_numbers_ = std::bind_front(&ShapefileFeed::reread_numbers, this);
  }

  void scan(const std::optional<Box>& window, Collector& collector) override {
    // GDAL goes by winding alone, or else takes quadratic time; nest_rings() does neither.
    const DefaultConfig as_stored("OGR_ORGANIZE_POLYGONS", "SKIP");
    OgrFeed::scan(window, collector);
  }

 private:
  // Some programs write a decimal comma, at which GDAL stops. It reads words as 0.
  void reread_numbers(GIntBig id, std::span<OGRField> cells, Collector& collector) {
    if (!layout_) {
      const std::string path = companion_file(opened_.path, "dbf").value_or("");
      layout_.emplace(read_file(path, DbfHeader::most_bytes));
      table_.reset(VSIFOpenL(path.c_str(), "rb"));
    }
    std::string record(layout_->record_size, ' ');
    if (!table_ || VSIFSeekL(table_.get(), layout_->first_record + id * record.size(), SEEK_SET) != 0 ||
        VSIFReadL(record.data(), record.size(), 1, table_.get()) != 1)
      throw Failure(code::bad_feature, "{input}, feature {feature}: its values cannot be read", header.name,
                    id);
    for (std::size_t i = 0; i < std::min(cells.size(), layout_->columns.size()); ++i) {
      if (!is_numeric(all_fields[i]) || is_null(cells[i])) continue;
      const DbfHeader::Column& column = layout_->columns[i];
      std::string text = record.substr(std::min(column.offset, record.size()), column.width);
      text.resize(std::min(text.find('\0'), text.size()));
      std::ranges::replace(text, ',', '.');
      const std::optional<double> number = plain_real(plain_number(text, '.').value_or(""));
      if (number && all_fields[i].type == FieldType::real) cells[i] = real_cell(*number);
      if (number && number == cell_number(all_fields[i].type, cells[i])) continue;
      cells[i] = null_cell();
      if (const auto chosen = std::ranges::find(positions_, static_cast<int>(i)); chosen != positions_.end())
        collector.warn_of_value(id, chosen - positions_.begin(),
                                "is not of the field's type, and is read as NULL");
    }
  }

  std::optional<DbfHeader> layout_;
  FilePtr table_;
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
    if (fields[i].type == FieldType::text) text_fields.push_back(static_cast<int>(i));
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
  const auto page_file = companion_file(opened.path, "cpg");
  std::string page = page_file ? known_encoding(read_file(*page_file, 100)) : "";
  if (page == CPL_ENC_UTF8) return page;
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
  if (!page.empty() && !sample.empty() && reads_as_utf8)
    notes.warn(code::bad_encoding,
               "{input}: its text is read as {page}, as its .cpg file says, but looks like UTF-8; if accents "
               "are wrong, give {option} UTF-8",
               name, page, option::encoding);
  if (!page.empty()) return page;
  if (!declared.empty() && (sample.empty() || !reads_as_utf8)) return declared;
  if (reads_as_utf8) return CPL_ENC_UTF8;
  std::string joined;
  for (const std::string& text : sample) joined += text + ' ';
  return guess_encoding(joined, name, notes);
}

// The file with this extension, also where Windows has let the letter case of the names drift apart.
std::optional<std::string> part_in_any_case(const std::string& path, const char* extension) {
  if (auto part = companion_file(path, extension)) return part;
  const std::string folder = CPLGetDirname(path.c_str()), own = CPLGetFilename(path.c_str());
  const std::string wanted = CPLResetExtension(own.c_str(), extension);
  const CPLStringList names(
      path.starts_with("/vsi") && !path.starts_with("/vsizip") ? nullptr : VSIReadDir(folder.c_str()));
  std::optional<std::string> part;
  for (int i = 0; i < names.size(); ++i) {
    if (same_name(names[i], own) && names[i] != own) return {};  // it would be that one's
    if (same_name(names[i], wanted)) part = fmt::format("{}/{}", folder, names[i]);
  }
  return part;
}

bool is_whole_index(const std::optional<std::string>& path) {
  const std::string start = path ? read_file(*path, 100) : "";
  return path && start.size() == 100 &&
         std::size_t{2} * load_number<std::uint32_t>(as_bytes(start).data() + 24, std::endian::big) <=
             file_size(*path);
}

// GDAL gets a copy of files that it would not find, or whose index it must rebuild: their folder is not ours.
// Returns whether there is an index.
bool gather_parts(OpenLayer& opened) {
  const std::string original = opened.path, stem = CPLGetBasename(original.c_str());
  std::vector<std::pair<const char*, std::string>> parts;
  bool has_index = false, are_found = true;
  for (const char* extension : {"shx", "dbf", "prj", "cpg", "shp"}) {
    const auto part = part_in_any_case(original, extension);
    const bool is_index = EQUAL(extension, "shx");
    if (!part || (is_index && !is_whole_index(part))) continue;
    has_index |= is_index;
    are_found &= part == companion_file(original, extension);
    parts.emplace_back(extension, *part);
  }
  if (has_index && are_found) return true;
  opened.scratch = std::make_unique<ScratchFolder>();
  for (const auto& [extension, part] : parts)
    opened.path = opened.scratch->add(stem + "." + extension, read_file(part));
  return has_index;
}

// GDAL would cut such text, and read the later fields from the wrong place.
void check_widths(const DbfHeader& table, const Input& input) {
  std::size_t record = 1;
  for (const DbfHeader::Column& column : table.columns) record += column.width + column.further_width;
  const auto wide = std::ranges::find_if(table.columns, &DbfHeader::Column::further_width);
  // Other programs leave a meaningless number there, which the length of a record gives away.
  if (wide != table.columns.end() && record == table.record_size)
    throw Failure(code::cannot_read,
                  "{input}: field {field} of its .dbf is text wider than 255 bytes, which GDAL misreads; "
                  "save it in another format with the program that made it",
                  input.name, wide - table.columns.begin() + 1);
}

// GDAL reads the shorter of the shapes and the table, and says nothing.
void check_table(const std::string& path, const Input& input, const ReadOptions& options, Notes& notes) {
  const auto table = companion_file(path, "dbf"), index = companion_file(path, "shx");
  if (!table)
    notes.warn(code::ambiguous_input, "{input} has no .dbf file, so its features have no fields", input.name);
  if (!table || !index) return;
  const DbfHeader header(read_file(*table, DbfHeader::most_bytes));
  check_widths(header, input);
  const std::size_t shapes = (std::max<std::size_t>(file_size(*index), 100) - 100) / 8,
                    records = header.records;
  if (records == shapes) return;
  const std::string cause = fmt::format("it has {} shapes but its .dbf has {} records", shapes, records);
  if (!options.skip_failures)
    throw Failure(code::bad_feature, "{input}, feature {feature}: {cause} ({option} reads what can be read)",
                  input.name, std::min(shapes, records), cause, option::skip_failures);
  notes.skip(input.name, static_cast<GIntBig>(std::min(shapes, records)), cause);
}

}  // namespace

std::unique_ptr<Feed> shapefile_feed(const std::string& path, const Input& input, const ReadOptions& options,
                                     Notes& notes) {
  choose_layer(std::vector<std::string>{CPLGetBasename(path.c_str())}, input);
  OpenLayer opened{.path = path};
  std::optional<DefaultConfig> restore;
  if (!gather_parts(opened)) restore.emplace("SHAPE_RESTORE_SHX", "YES");
  const auto open = [&](const std::vector<std::string>& defaults) {
    opened.dataset = open_dataset(opened.path, input, options, notes, defaults);
    opened.layer = GDALDatasetGetLayer(opened.dataset.get(), 0);
    if (!opened.layer) throw Failure(code::cannot_open, "cannot open {input}: it has no layer", input.name);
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
        return field.type == FieldType::real && field.precision == 0 && field.width <= 20;
      }))
    defaults.emplace_back("ADJUST_TYPE=YES");
  if (defaults != first_defaults) open(defaults);

  const GdalErrors errors(&notes, input.name);
  return std::make_unique<ShapefileFeed>(std::move(opened), input);
}

}  // namespace overlace::driver
