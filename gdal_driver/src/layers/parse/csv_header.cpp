#include <algorithm>
#include <charconv>
#include <cstdint>

#include <tuple>

#include "layers/names.hpp"
#include "layers/parse/csv_layout.hpp"
#include "options/common_options.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

constexpr std::size_t sampled_records = 60;

struct AxisNames {
  std::string_view x, y;
  bool in_degrees = false;
};
constexpr AxisNames axis_names[] = {
    {"x", "y"},           {"longitude", "latitude", true}, {"lon", "lat", true},
    {"lng", "lat", true}, {"long", "lat", true},           {"decimallongitude", "decimallatitude", true},
    {"pointx", "pointy"}, {"easting", "northing"},         {"xcoord", "ycoord"},
    {"coordx", "coordy"}, {"xcoordinate", "ycoordinate"},
};

// Point_X and "X (m)" as pointx and x.
std::string bare_name(std::string_view name) {
  std::string bare = lower_case(trim(name.substr(0, name.find_first_of("(["))));
  std::erase_if(bare, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  return bare;
}

bool looks_like_geometry(std::string_view text) {
  text = trim(text);
  const std::string start = lower_case(text.substr(0, 40));
  if (start.starts_with("srid=") || is_hex_geometry(text)) return true;
  std::string word = start.substr(0, start.find('('));
  if (word.size() == start.size() && !word.ends_with(" empty")) return false;
  std::erase(word, ' ');
  for (const std::string_view type :
       {"point", "linestring", "polygon", "geometrycollection", "circularstring", "compoundcurve",
        "curvepolygon", "curve", "surface", "triangle", "tin", "polyhedralsurface"})
    for (const std::string_view ending : {"", "z", "m", "zm", "empty", "zempty", "mempty", "zmempty"})
      if (word.substr(word.starts_with("multi") ? 5 : 0) == std::string(type).append(ending)) return true;
  return false;
}

// Whether it is rather a value than a column's name, so that a geometry may have been meant.
bool looks_like_data(std::string_view text) {
  const std::size_t digit = text.find_first_of("0123456789");
  return text.starts_with('#') || text.starts_with('{') ||
         (digit != std::string_view::npos && (digit == 0 || text.find('(') < digit));
}

// One way to read the file, and how well its first records agree with that.
struct CsvReading {
  CsvLayout layout;
  std::vector<std::string> names;
  std::vector<std::vector<std::size_t>> choices;  // of geometry columns
  bool headless = false;
  bool rows_fit = false;  // most are no wider than the header

  auto merit() const { return std::tuple(!choices.empty(), rows_fit, names.size()); }
};

void choose_named(CsvReading& reading, std::span<const std::string> wanted) {
  std::vector<std::size_t> columns;
  for (const std::string& name : wanted)
    if (const auto found = find_name(reading.names, name)) columns.push_back(*found);
  if (columns.size() == wanted.size()) reading.choices = {columns};
}

// WKT goes before coordinates, and a column's name before its contents.
void choose_usual(CsvReading& reading, std::span<const CsvRecord> rows) {
  std::vector<std::string> bare;
  for (const std::string& name : reading.names) bare.push_back(bare_name(name));
  if (const auto wkt = find_name(bare, "wkt")) reading.choices = {{*wkt}};
  if (!reading.choices.empty()) return;
  const auto first_value = [&](std::size_t column) {
    const auto filled = std::find_if(rows.begin(), rows.end(), [&](const CsvRecord& row) {
      return column < row.cells.size() && !is_missing_number(row.cells[column].text);
    });
    return filled == rows.end() ? std::string_view() : filled->cells[column].text;
  };
  // The geometry may be missing or broken in the first rows, but a name there means that this is not the
  // header.
  for (std::size_t column = 0; column < bare.size(); ++column) {
    const bool is_named =
        is_one_of(bare[column], {"geom", "geometry", "thegeom", "wkb", "wkbgeometry", "shape"});
    for (const CsvRecord& row : rows) {
      const std::string_view text = column < row.cells.size() ? trim(row.cells[column].text) : "";
      if (looks_like_geometry(text)) {
        reading.choices.push_back({column});
        break;
      }
      const bool may_be_broken = row.width() <= bare.size() && (is_named || looks_like_data(text));
      if (!is_missing_number(text) && !may_be_broken) break;
    }
  }
  if (!reading.choices.empty()) return;
  for (const AxisNames& axes : axis_names) {
    const auto x = find_name(bare, axes.x), y = find_name(bare, axes.y);
    if (!x || !y) continue;
    std::string z_name(axes.x);  // point_z goes with point_x
    std::ranges::replace(z_name, 'x', 'z');
    auto z = find_name(bare, "z");
    if (!z && z_name != axes.x) z = find_name(bare, z_name);
    if (z && !first_value(*z).empty() && !csv_coordinate(first_value(*z), '.')) z.reset();
    reading.choices.push_back(z ? std::vector{*x, *y, *z} : std::vector{*x, *y});
  }
}

CsvReading try_delimiter(std::string_view text, char delimiter, std::span<const std::string> wanted) {
  std::vector<CsvRecord> records;
  std::vector<CsvCursor> after;
  CsvCursor cursor(text, delimiter);
  for (CsvRecord record; records.size() < sampled_records && cursor.next(record);) {
    records.push_back(record);
    after.push_back(cursor);
  }
  CsvReading widest;
  // Titles and comments may stand above the header.
  for (std::size_t header = 0; header < records.size(); ++header) {
    CsvReading reading{{after[header]}};
    for (const CsvCell& cell : records[header].cells) reading.names.emplace_back(trim(cell.text));
    if (std::any_of(reading.names.begin(), reading.names.end(), looks_like_geometry)) {
      widest.headless = true;
      break;
    }
    const auto rows = std::span(records).subspan(header + 1);
    wanted.empty() ? choose_usual(reading, rows) : choose_named(reading, wanted);
    const auto fitting = std::count_if(
        rows.begin(), rows.end(), [&](const CsvRecord& row) { return row.width() <= reading.names.size(); });
    reading.rows_fit = static_cast<std::size_t>(fitting) * 2 >= rows.size();
    if (!reading.choices.empty() && header > 0 && records[header].width() > 1 &&
        records[header - 1].width() >= records[header].width())
      reading.layout.warnings.push_back(
          Message("line {line} is taken as the header, and the lines above it are passed over",
                  records[header].line));
    if (!reading.choices.empty()) return reading;
    if (reading.names.size() > widest.names.size()) widest = std::move(reading);
  }
  return widest;
}

[[noreturn]] void refuse_header(const CsvReading& reading, std::span<const std::string> wanted) {
  const Message advice("name the WKT column, or the x and y columns, with {option}", option::csv_geometry);
  if (reading.choices.size() > 1) {
    std::string choices;
    for (const auto& columns : reading.choices) {
      choices += choices.empty() ? "" : " or in ";
      for (const std::size_t column : columns)
        choices += (column == columns[0] ? "" : ",") + reading.names[column];
    }
    throw CsvRefusal(Message("the geometry could be in {choices}; {hint}", choices, advice));
  }
  if (reading.names.empty())
    throw CsvRefusal(reading.headless ? Message("it has no header line with the columns' names")
                                      : Message("it is empty"));
  const std::string columns = list_names(reading.names);
  if (!wanted.empty())
    throw CsvRefusal(Message("{option} {value} is not among its columns ({choices})", option::csv_geometry,
                             list_names(wanted), columns));
  throw CsvRefusal(Message("found no geometry among its columns ({choices}); {hint}", columns, advice));
}

}  // namespace

std::string_view hex_digits(std::string_view text) {
  return text.substr(text.starts_with("\\x") || text.starts_with("0x") ? 2 : 0);
}

bool is_hex_geometry(std::string_view text) {
  text = hex_digits(text);
  const bool is_little_endian = text.starts_with("01");
  // Only an empty geometry is shorter than a point, and its count of 0 tells it from a long code.
  const bool has_room =
      text.size() >= 42 || (text.size() >= 18 && is_little_endian && text.ends_with("00000000"));
  if (!has_room || text.size() % 2 != 0 || !(is_little_endian || text.starts_with("00"))) return false;
  std::uint32_t word = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    const char* digits = &text[is_little_endian ? 8 - 2 * i : 2 + 2 * i];
    std::uint8_t byte = 0;
    std::from_chars(digits, digits + 2, byte, 16);
    word = word << 8 | byte;
  }
  // PostGIS flags Z, M and an SRID in the top bits; ISO adds thousands.
  const std::uint32_t code = word & 0x1FFFFFFF, type = code % 1000;
  return code < 4000 && type >= (text.size() < 42 ? 2 : 1) && type <= 17 &&
         text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
}

CsvLayout find_csv_header(std::string_view text, std::span<const std::string> geometry_names) {
  CsvReading best;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    CsvReading reading = try_delimiter(text, delimiter, geometry_names);
    if (delimiter == ',' || reading.merit() > best.merit()) best = std::move(reading);
  }
  if (best.choices.size() != 1) refuse_header(best, geometry_names);

  CsvLayout& layout = best.layout;
  layout.geometry = best.choices[0];
  for (const std::string& name : best.names) layout.columns.push_back({name});
  layout.in_degrees = std::any_of(std::begin(axis_names), std::end(axis_names), [&](const AxisNames& axes) {
    return axes.in_degrees && bare_name(best.names[layout.geometry[0]]) == axes.x;
  });
  return std::move(layout);
}

}  // namespace overlace::driver
