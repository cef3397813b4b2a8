// Comparing the names of fields, layers and options.
#pragma once
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace overlace::processing {

// ASCII letters only, as in SQLite and GDAL.
std::string lower_case(std::string_view text);
bool same_name(std::string_view a, std::string_view b);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

// The position of exactly this name, or else of one that differs only in case.
std::optional<std::size_t> find_name(std::span<const std::string> names, std::string_view name);

// The name that `word` is most likely a slip for, if any is near enough. Letter case and leading dashes do
// not count, and _ is as good as -.
std::optional<std::string> nearest_name(std::span<const std::string> names, std::string_view word);

// The names in a list with commas between them. One with a comma in it, or a space before it, stands in
// double quotes, within which \" is a quote and \\ a backslash. Empty names are left out.
std::vector<std::string> split_names(std::string_view list);

}  // namespace overlace::processing
