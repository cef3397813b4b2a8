// The names that users give to datasets and layers.
#pragma once
#include <string>
#include <string_view>

#include "diagnostics/errors.hpp"
#include "diagnostics/redact.hpp"
#include "text/names.hpp"

namespace overlace::driver {

using namespace processing;

// "cannot open NAME: CAUSE", where a malformed connection string's pieces may be a password's.
Failure cannot_open(std::string_view name, std::string_view cause);

// A name in QGIS's form: dataset|layername=roads|subset=lanes > 2
struct LayerAddress {
  std::string dataset, layer, subset;
  int layer_index = -1;       // from |layerid=
  std::string id_field = {};  // from |idfield=, our own key: a first field that holds the feature ids
};
LayerAddress parse_address(std::string_view name);

// "name", for SQL.
std::string quote_identifier(std::string_view name);

}  // namespace overlace::driver
