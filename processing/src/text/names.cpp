#include "text/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace overlace::processing {
namespace {

std::string plain_spelling(std::string_view name) {
  std::string plain = lower_case(name);
  std::ranges::replace(plain, '_', '-');
  return plain.erase(0, plain.find_first_not_of('-'));
}

// How many letters must be added, dropped, replaced or swapped with a neighbour.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1), above, two_above;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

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

std::optional<std::string> nearest_name(std::span<const std::string> names, std::string_view word) {
  const std::string typed = plain_spelling(word);
  const std::size_t allowed = std::min<std::size_t>((typed.size() + 1) / 3, 3);
  std::optional<std::string> nearest;
  std::size_t fewest = allowed + 2;
  for (const std::string& name : names) {
    const std::string known = plain_spelling(name);
    std::size_t slips = edit_distance(typed, known);
    if (slips > allowed) {
      // A name that was cut short, or added to, comes after every one that was only mistyped.
      const bool is_part = known.find(typed) != known.npos || typed.starts_with(known);
      if (!is_part || std::min(typed.size(), known.size()) < 3) continue;
      slips = allowed + 1;
    }
    if (slips < fewest) fewest = slips, nearest = name;
  }
  return nearest;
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
