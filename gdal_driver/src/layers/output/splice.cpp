#include "layers/output/splice.hpp"

#include <algorithm>
#include <utility>

#include "layers/output/output_file.hpp"

namespace overlace::driver {
namespace {

// A member of a JSON file's outermost object, by its offsets.
struct JsonMember {
  std::string key;
  std::size_t begin = 0;  // of its key's quote
  std::size_t end = 0;    // past its value
  // For an array: past its opening bracket, and past its last item or else that bracket.
  std::size_t items_begin = 0, items_end = 0;
};

// The file is one that GDAL has read, so it is well formed.
std::vector<JsonMember> outer_members(const std::string& path) {
  std::vector<JsonMember> members;
  std::size_t at = 0, depth = 0, past_token = 0;
  bool in_string = false, escaped = false, in_key = false, expects_key = true;
  const auto take = [&](char c) {
    if (in_string) {
      in_string = escaped || c != '"';
      escaped = !escaped && c == '\\';
      if (in_key && in_string) members.back().key += c;
    } else if (c == '"') {
      in_string = true;
      in_key = depth == 1 && std::exchange(expects_key, false);
      if (in_key) members.push_back({"", at});
    } else if (c == ' ' || c == '\n' || c == '\r' || c == '\t') {
      return;
    } else if (c == '{' || c == '[') {
      if (++depth == 2 && c == '[' && !members.empty()) members.back().items_begin = at + 1;
    } else if ((c == '}' || c == ']' || c == ',') && !members.empty()) {
      if (depth == 2 && c == ']') members.back().items_end = past_token;
      if (depth == 1) members.back().end = past_token, expects_key = true;
      if (c != ',') --depth;
    }
    past_token = at + 1;
  };
  read_pieces(path, [&](std::string_view piece) {
    for (const char c : piece) take(c), ++at;
    return true;
  });
  return members;
}

void copy_range(const std::string& path, std::size_t begin, std::size_t end, OutputFile& out) {
  const FilePtr file(VSIFOpenL(path.c_str(), "rb"));
  std::string block;
  for (; begin < end; begin += block.size()) {
    block.resize(std::min<std::size_t>(end - begin, 1 << 16));
    if (!file || VSIFSeekL(file.get(), begin, SEEK_SET) != 0 ||
        VSIFReadL(block.data(), 1, block.size(), file.get()) != block.size())
      throw Failure(code::cannot_write, "cannot read {path}", path);
    out.write(block);
  }
}

void splice_collections(const std::string& earlier, const std::string& added, const std::string& name,
                        OutputFile& out) {
  const auto features_of = [&](const std::vector<JsonMember>& members) {
    const auto found = std::ranges::find(members, "features", &JsonMember::key);
    if (found == members.end() || found->items_begin == 0)
      throw Failure(code::append_mismatch, "cannot append to {output}: it is not a FeatureCollection", name);
    return *found;
  };
  const std::vector<JsonMember> members = outer_members(earlier);
  const JsonMember features = features_of(members), more = features_of(outer_members(added));
  const char* separator = "{\n";
  for (const JsonMember& member : members) {
    // These would not be true of the new rows.
    if (is_one_of(member.key, {"bbox", "xy_coordinate_resolution", "z_coordinate_resolution"})) continue;
    out.write(std::exchange(separator, ",\n"));
    const std::size_t joint = member.begin == features.begin ? features.items_end : member.end;
    copy_range(earlier, member.begin, joint, out);
    if (member.begin != features.begin) continue;
    if (features.items_begin < features.items_end && more.items_begin < more.items_end) out.write(",");
    copy_range(added, more.items_begin, more.items_end, out);
    copy_range(earlier, joint, member.end, out);
  }
  out.write("\n}\n");
}

// With its line break, and with what is within quotes blanked.
std::string csv_header_line(const std::string& path) {
  std::string line;
  bool quoted = false;
  read_pieces(path, [&](std::string_view piece) {
    for (const char c : piece) {
      quoted ^= c == '"';
      line += quoted ? ' ' : c;
      if (line.back() == '\n') return false;
    }
    return true;
  });
  return line;
}

}  // namespace

std::vector<std::string> layout_of(const std::string& earlier, const Format& format) {
  if (format.is("GeoJSONSeq")) return {read_file(earlier, 1) == "\x1e" ? "RS=YES" : "RS=NO"};
  if (!format.is("CSV")) return {};
  const std::string header = csv_header_line(earlier);
  std::pair<char, std::string> separator{',', "COMMA"};
  for (const auto& other : {std::pair{';', "SEMICOLON"}, {'\t', "TAB"}, {'|', "PIPE"}})
    if (std::ranges::count(header, other.first) > std::ranges::count(header, separator.first))
      separator = other;
  return {"SEPARATOR=" + separator.second, header.ends_with("\r\n") ? "LINEFORMAT=CRLF" : "LINEFORMAT=LF",
          "CREATE_CSVT=NO"};
}

void splice_rows(const std::string& earlier, const std::string& added, const std::string& joined,
                 const Format& format, const std::string& name) {
  OutputFile out(joined, name);
  if (format.is("GeoJSON")) {
    splice_collections(earlier, added, name, out);
  } else {
    char last = '\n';
    read_pieces(earlier, [&](std::string_view piece) {
      out.write(piece);
      last = piece.back();
      return true;
    });
    const std::string header = format.is("CSV") ? csv_header_line(added) : "";
    if (last != '\n') out.write(header.ends_with("\r\n") ? "\r\n" : "\n");
    copy_range(added, header.size(), file_size(added), out);
  }
  out.close();
}

}  // namespace overlace::driver
