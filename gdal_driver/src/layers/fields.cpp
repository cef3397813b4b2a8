#include "layers/fields.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <set>
#include <utility>

#include "layers/parse/text.hpp"

namespace overlace::driver {
namespace {

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    if (static_cast<unsigned char>(c) < ' ')
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    else
      quoted += c;
  }
  return quoted + '"';
}

template <class List, class Spell>
std::string json_list(const List& list, const Spell& spell) {
  std::string text = "[";
  for (int i = 0; i < list.nCount; ++i) text += (i ? "," : "") + spell(list.paList[i]);
  return text + "]";
}

std::string date_text(const OGRField& cell) {
  return fmt::format("{:04}-{:02}-{:02}", cell.Date.Year, cell.Date.Month, cell.Date.Day);
}

std::string time_text(const OGRField& cell, bool brief) {
  // Rounding must not make a sixtieth second.
  const float second = cell.Date.Second < 60 ? std::min(cell.Date.Second, 59.999F) : cell.Date.Second;
  std::string text = fmt::format("{:02}:{:02}:{:06.3f}", cell.Date.Hour, cell.Date.Minute, second);
  if (brief && text.ends_with(".000")) text.resize(text.size() - 4);
  // GDAL's zones: 0 is unknown, 1 local, and 100 UTC, from which each step is a quarter of an hour.
  const int offset = (cell.Date.TZFlag - 100) * 15;
  if (cell.Date.TZFlag <= 1) return text;
  if (offset == 0) return text + 'Z';
  return text +
         fmt::format("{}{:02}:{:02}", offset < 0 ? '-' : '+', std::abs(offset) / 60, std::abs(offset) % 60);
}

template <class List>
void keep_items(List& list, Values& owner) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): the items of a list of strings are pointers
  list.paList =
      static_cast<decltype(list.paList)>(owner.keep(list.paList, list.nCount * sizeof(*list.paList)));
}

}  // namespace

void* Values::keep(const void* bytes, std::size_t size) {
  // A size that is a multiple of 8 gets 8 zeros, which a list of pointers needs.
  const std::size_t padded = (size / 8 + 1) * 8;
  if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < padded) {
    const std::size_t usual = std::size_t{1024} << std::min<std::size_t>(blocks_.size(), 10);
    blocks_.emplace_back().reserve(std::max(usual, padded));
  }
  std::vector<char>& block = blocks_.back();
  block.resize(block.size() + padded);
  kept_ += padded;
  char* kept = block.data() + block.size() - padded;
  if (size) std::memcpy(kept, bytes, size);
  return kept;
}

OGRField text_cell(std::string_view text, Values& owner) {
  OGRField cell{};
  cell.String = static_cast<char*>(owner.keep(text.data(), text.size()));
  return cell;
}

OGRField copy_cell(OGRFieldType type, const OGRField& cell, Values& owner) {
  if (is_null(cell)) return cell;
  if (type == OFTString) return text_cell(cell.String ? cell.String : "", owner);
  OGRField copy = cell;
  if (type == OFTBinary)
    copy.Binary.paData = static_cast<GByte*>(owner.keep(cell.Binary.paData, cell.Binary.nCount));
  if (type == OFTIntegerList) keep_items(copy.IntegerList, owner);
  if (type == OFTInteger64List) keep_items(copy.Integer64List, owner);
  if (type == OFTRealList) keep_items(copy.RealList, owner);
  if (type == OFTStringList) {
    keep_items(copy.StringList, owner);  // the zeros after the items are the null that ends the list
    for (char*& item : std::span(copy.StringList.paList, copy.StringList.nCount))
      item = text_cell(item, owner).String;
  }
  return copy;
}

std::optional<double> cell_number(const Field& field, const OGRField& cell) {
  if (is_null(cell) || !is_numeric(field)) return {};
  if (field.type == OFTReal) return cell.Real;
  return static_cast<double>(field.type == OFTInteger ? cell.Integer : cell.Integer64);
}

std::string cell_text(const Field& field, const OGRField& cell) {
  if (is_null(cell)) return {};
  const auto number = [](auto value) { return fmt::format("{}", value); };
  switch (field.type) {
    case OFTInteger:
      return number(cell.Integer);
    case OFTInteger64:
      return number(cell.Integer64);
    case OFTReal:
      return number(cell.Real);
    case OFTString:
      return cell.String;
    case OFTDate:
      return date_text(cell);
    case OFTTime:
      return time_text(cell, true);
    case OFTDateTime:
      return date_text(cell) + 'T' + time_text(cell, false);  // as GeoPackage asks
    case OFTIntegerList:
      return json_list(cell.IntegerList, number);
    case OFTInteger64List:
      return json_list(cell.Integer64List, number);
    case OFTStringList:
      return json_list(cell.StringList, json_string);
    case OFTRealList:
      return json_list(cell.RealList, [&](double value) {
        return std::isfinite(value) ? number(value) : json_string(number(value));
      });
    case OFTBinary: {
      std::string text;
      for (const GByte byte : std::span(cell.Binary.paData, cell.Binary.nCount))
        text += {"0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
      return text;
    }
    default:
      return {};
  }
}

std::size_t find_field(const Source& source, std::string_view name) {
  std::vector<std::string> names;
  for (const Field& field : source.fields) names.push_back(field.name);
  if (const auto found = find_name(names, name)) return *found;
  throw UsageError(fmt::format("{} has no field \"{}\"; {}", source.name, name,
                               names.empty() ? "it has none at all" : "its fields are " + list_names(names)));
}

void make_names_unique(std::vector<Field>& fields, Notes& notes, std::span<const std::string> reserved,
                       std::size_t max_bytes) {
  std::set<std::string> taken;
  for (const std::string& name : reserved) taken.insert(lower_case(name));
  // Names that can stay are settled first, so that a new name never displaces one of the user's.
  std::vector<Field*> clashing;
  for (Field& field : fields) {
    const bool fits = !field.name.empty() && (max_bytes == 0 || field.name.size() <= max_bytes);
    if (!fits || !taken.insert(lower_case(field.name)).second) clashing.push_back(&field);
  }
  for (Field* field : clashing) {
    const std::string stem = field->name.empty() ? "field" : field->name;
    std::string name;
    for (int number = 1; number == 1 || !taken.insert(lower_case(name)).second; ++number) {
      const std::string suffix = number == 1 ? "" : fmt::format("_{}", number);
      name = std::string(max_bytes ? cut_utf8(stem, max_bytes - suffix.size()) : stem) + suffix;
    }
    notes.rename(std::exchange(field->name, name), name);
  }
}

}  // namespace overlace::driver
