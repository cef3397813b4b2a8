#include "text/names.hpp"

#include <algorithm>
#include <utility>

namespace overlace::processing {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower)
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  return lower;
}

bool same_name(std::string_view a, std::string_view b) { return lower_case(a) == lower_case(b); }

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::optional<std::size_t> find_name(std::span<const std::string> names, std::string_view name) {
  auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    found =
        std::find_if(names.begin(), names.end(), [&](const auto& other) { return same_name(other, name); });
  if (found == names.end()) return {};
  return found - names.begin();
}

std::vector<std::string> split_names(std::string_view list) {
  std::vector<std::string> names(1);
  bool quoted = false;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const bool escapes = quoted && (list.substr(i, 2) == "\\\"" || list.substr(i, 2) == "\\\\");
    if (escapes) {
      names.back() += list[++i];
    } else if (list[i] == '"') {
      quoted = !quoted;
    } else if (!quoted && list[i] == ',') {
      names.emplace_back();
    } else if (quoted || !names.back().empty() || (list[i] != ' ' && list[i] != '\t')) {
      names.back() += list[i];
    }
  }
  std::erase(names, "");
  return names;
}

}  // namespace overlace::processing
