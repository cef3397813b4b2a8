// The names that users give to datasets and layers.
#pragma once
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace overlace::driver {

// The text with *** for each password, token or signature in a connection string or URL.
std::string redact(std::string_view text);

// "cannot open NAME: CAUSE", where a malformed connection string's pieces may be a password's.
std::string cannot_open(std::string_view name, std::string_view cause);

// A name in QGIS's form: dataset|layername=roads|subset=lanes > 2
struct LayerAddress {
  std::string dataset, layer, subset;
  int layer_index = -1;       // from |layerid=
  std::string id_field = {};  // from |idfield=, our own key: a first field that holds the feature ids
};
LayerAddress parse_address(std::string_view name);

// ASCII letters only, as in SQLite and GDAL.
std::string lower_case(std::string_view text);
bool same_name(std::string_view a, std::string_view b);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

// The position of exactly this name, or else of one that differs only in case.
std::optional<std::size_t> find_name(std::span<const std::string> names, std::string_view name);
// "a, b, c", for messages. Of a long list, the start and a count.
std::string list_names(std::span<const std::string> names, std::size_t most = 50);

// "name", for SQL.
std::string quote_identifier(std::string_view name);

}  // namespace overlace::driver
