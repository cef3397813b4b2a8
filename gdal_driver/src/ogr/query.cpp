#include "ogr/query.hpp"

#include <cpl_conv.h>

#include <algorithm>
#include <cstring>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"

namespace overlace::driver {
namespace {

constexpr std::string_view query_prefix = "OVERLACE:", query_extension = ".overlace", blanks = " \t\r\n";
constexpr std::size_t most_query_bytes = 1 << 16;

bool has_query_prefix(const char* name) { return EQUALN(name, query_prefix.data(), query_prefix.size()); }

// As a shell does, with quotes of both kinds, # comments and continued lines. Any other backslash is
// itself, for the paths of Windows.
std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  const auto skip = [&](std::size_t count) { text.remove_prefix(std::min(count, text.size())); };
  const auto at_blank = [&] {
    return blanks.find(text[0]) != blanks.npos || text.starts_with("\\\n") || text.starts_with("\\\r\n");
  };
  while (!text.empty()) {
    if (at_blank() || text[0] == '#') {
      skip(text[0] == '#' ? text.find('\n') : 1);
      continue;
    }
    for (std::string& word = words.emplace_back(); !text.empty() && !at_blank();) {
      const bool quoted = text[0] == '"' || text[0] == '\'';
      const std::size_t last = quoted ? text.find(text[0], 1) : 0;
      if (last == text.npos)
        throw UsageError(code::bad_option_value, "{quote}{text}) is never closed", "a quote (", text[0]);
      word += quoted ? text.substr(1, last - 1) : text.substr(0, 1);
      skip(last + 1);
    }
  }
  return words;
}

Request parse_query(const std::string& text) {
  std::vector<std::string> words =
      split_words(text.substr(has_query_prefix(text.c_str()) ? query_prefix.size() : 0));
  if (!words.empty() && words[0] == "overlace") words.erase(words.begin());
  return parse_request(words, Syntax::query);
}

std::string read_query_file(const std::string& path) {
  std::string text = read_file(path, most_query_bytes + 1);
  if (text.size() > most_query_bytes || text.find('\0') != text.npos)
    throw Failure(code::bad_encoding, "a .overlace file must be UTF-8 text of at most 64 KB");
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  return text;
}

// Also behind /vsizip/ and its like, which take a second path.
std::string relative_to(const std::string& folder, const std::string& name) {
  for (const std::string archive : {"/vsizip/", "/vsigzip/", "/vsitar/"}) {
    if (name.starts_with(archive) && !name.starts_with(archive + "{") && !name.starts_with(archive + "vsi"))
      return archive + relative_to(folder, name.substr(archive.size()));
  }
  return has_query_prefix(name.c_str()) ? name : CPLProjectRelativeFilename(folder.c_str(), name.c_str());
}

void resolve_paths(const std::string& folder, Request& request) {
  for (std::string& input : request.inputs) input = relative_to(folder, input);
  for (const std::vector<Option>* options : {&request.tool->options, &common_options()}) {
    for (const Option& option : *options) {
      if (!request.arguments.has(option)) continue;
      const std::string path = relative_to(folder, request.arguments.word(option));
      if (option.type == OptionType::layer || (option.type == OptionType::crs && path_exists(path)))
        request.arguments.add(option, {&path, 1});
    }
  }
}

}  // namespace

bool names_query(const char* name) {
  const std::size_t size = std::strlen(name), tail = query_extension.size();
  return has_query_prefix(name) || (size >= tail && EQUAL(name + size - tail, query_extension.data()));
}

Query read_query(const std::string& name) {
  const bool is_file = !has_query_prefix(name.c_str());
  Request request = parse_query(is_file ? read_query_file(name) : name);
  if (is_file) resolve_paths(CPLGetPath(name.c_str()), request);
  std::string layer_name = request.arguments[option::layer_name];
  if (layer_name.empty()) layer_name = is_file ? CPLGetBasename(name.c_str()) : request.tool->name;
  return {std::move(request), std::move(layer_name)};
}

}  // namespace overlace::driver
