#include "layers/input/truncation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "layers/parse/coordinate_lines.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/byte_order.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

// How the cut shows, if it does.
using CutSign = std::optional<std::string>;

// SQLite misses whole pages, but fills up a part of one with zeros. A log beside the file may hold the rest.
CutSign cut_database(const OpenLayer& opened) {
  const auto pragma = [&](const char* sql) {
    return static_cast<std::size_t>(CPLAtoGIntBig(run_sql(opened.dataset.get(), sql).c_str()));
  };
  const std::size_t size = file_size(opened.path), page = pragma("PRAGMA page_size");
  if (page == 0 || size % page == 0 || file_size(opened.path + "-wal") > 0) return {};
  const std::size_t whole = page * pragma("PRAGMA page_count");
  return size < whole ? fmt::format("it has {} of its {} bytes", size, whole) : CutSign();
}

// Reading all of it shows the cut, but a filter or a window hides how many features there should be.
CutSign cut_flatgeobuf(OGRLayerH layer, const Input& input) {
  const GIntBig count = OGR_L_GetFeatureCount(layer, FALSE);
  bool is_whole = true;
  if (count > 0 && OGR_L_TestCapability(layer, OLCRandomRead)) {
    is_whole = FeaturePtr(OGR_L_GetFeature(layer, count - 1)) != nullptr;
  } else if (!input.where.empty()) {
    for (GIntBig i = 0; i < count && is_whole; ++i)
      is_whole = FeaturePtr(OGR_L_GetNextFeature(layer)) != nullptr;
  }
  OGR_L_ResetReading(layer);
  return is_whole ? CutSign() : fmt::format("the last of its {} features is missing", count);
}

// Each element has two words, of which the second counts those that follow.
CutSign cut_design_file(const std::string& path) {
  const std::string bytes = read_file(path);
  std::size_t at = 0;
  while (at + 4 <= bytes.size() && bytes.compare(at, 2, "\xFF\xFF") != 0)
    at +=
        4 + std::size_t{2} * load_number<std::uint16_t>(as_bytes(bytes).data() + at + 2, std::endian::little);
  return at > bytes.size() ? "it ends within an element" : CutSign();
}

CoordinateLines survey_lines(const std::string& path) {
  CoordinateLines lines;
  read_pieces(path, [&](std::string_view piece) {
    lines.feed(piece);
    return true;
  });
  return lines;
}

// GDAL stops at the last shape, however many rows are left.
CutSign cut_mid_table(const std::string& path, OGRLayerH layer) {
  std::size_t rows = 0;
  bool in_quotes = false, in_row = false;
  char last = '\n';
  read_pieces(path, [&](std::string_view piece) {
    for (const char c : piece) {
      in_quotes ^= c == '"';
      if (!in_quotes && (c == '\n' || c == '\r')) in_row = false;
      if (!in_row && static_cast<unsigned char>(c) > ' ') in_row = true, ++rows;
      last = c;
    }
    return true;
  });
  if (in_quotes && last != '\n' && last != '\r') return "its .mid file ends within a text";
  const GIntBig shapes = OGR_L_GetFeatureCount(layer, TRUE);
  OGR_L_ResetReading(layer);
  if (shapes < 0 || rows <= static_cast<std::size_t>(shapes)) return {};
  return fmt::format("it has {} features, but its .mid file has {} rows", shapes, rows);
}

// These formats have neither a count of features nor an end mark.
CutSign cut_text(const OpenLayer& opened, bool is_mif, const Input& input, Notes& notes) {
  const std::string path = is_mif ? companion_file(opened.path, "mif").value_or(opened.path) : opened.path;
  if (const auto table = is_mif ? companion_file(path, "mid") : std::nullopt)
    if (CutSign sign = cut_mid_table(*table, opened.layer)) return sign;
  CoordinateLines lines = survey_lines(path);
  const bool is_unended = lines.finish();
  const OGRwkbGeometryType type = wkbFlatten(stored_type(opened.layer));
  const bool ends_in_ring = is_mif ? is_unended : type == wkbPolygon || type == wkbMultiPolygon;
  if (ends_in_ring && lines.only_last_is_open()) return "it ends within a ring";
  if (is_unended && lines.last_is_stunted()) return "it ends within a line of text";
  if (!is_mif && lines.awaits_coordinates()) return "its last feature has no coordinates";
  if (is_unended)
    notes.warn(code::ambiguous_input, "{input} has no line end after its last line, and may be cut short",
               input.name);
  return {};
}

CutSign find_cut(const OpenLayer& opened, const Input& input, Notes& notes) {
  const GdalErrors errors;
  const std::string driver = driver_name(opened.dataset.get());
  // A table that cannot be opened passes for an empty one that can do nothing.
  if (driver == "OpenFileGDB" && !OGR_L_TestCapability(opened.layer, OLCRandomRead))
    return "the files of its table cannot be opened";
  if (driver == "FlatGeobuf") return cut_flatgeobuf(opened.layer, input);
  if (!path_exists(opened.path)) return {};
  if (is_folder(opened.path)) {
    const std::string member = fmt::format("{}/{}.mif", opened.path, OGR_L_GetName(opened.layer));
    if (driver != "MapInfo File" || !companion_file(member, "mif")) return {};
    return cut_text({.layer = opened.layer, .path = member}, true, input, notes);
  }
  if (driver == "GPKG" || driver == "SQLite") return cut_database(opened);
  if (driver == "DGN") return cut_design_file(opened.path);
  const bool is_mif = driver == "MapInfo File" && is_one_of(extension_of(opened.path), {"mif", "mid"});
  return is_mif || driver == "OGR_GMT" ? cut_text(opened, is_mif, input, notes) : CutSign();
}

}  // namespace

void check_truncation(const OpenLayer& opened, const Input& input, const ReadOptions& options, Notes& notes) {
  if (const CutSign sign = find_cut(opened, input, notes)) report_cut(*sign, input, options, notes);
}

void report_cut(const std::string& sign, const Input& input, const ReadOptions& options, Notes& notes) {
  const std::string problem = "is cut short or damaged: " + sign;
  if (options.skip_failures) return notes.skip(input.name, -1, "the file " + problem);
  throw Failure(code::cannot_read, "{input} {cause} ({option} reads what can be read)", input.name, problem,
                option::skip_failures);
}

}  // namespace overlace::driver
