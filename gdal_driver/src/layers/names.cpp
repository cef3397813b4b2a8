#include "layers/names.hpp"

#include <algorithm>
#include <charconv>

namespace overlace::driver {
namespace {

constexpr auto nowhere = std::string_view::npos;

}  // namespace

Failure cannot_open(std::string_view name, std::string_view cause) {
  const std::string shown = redact(name);
  const bool malformed = cause.find("missing \"=\"") != nowhere || cause.find(". invalid ") != nowhere ||
                         cause.find(" in URI") != nowhere;
  if (shown == name || !malformed) return {code::cannot_open, "cannot open {input}: {cause}", shown, cause};
  return {
      code::cannot_open,
      "cannot open a connection string that is malformed; put a password with spaces in single quotes, or "
      "percent-encode it in a URL"};
}

LayerAddress parse_address(std::string_view name) {
  // A bar is legal in a file's name, so only a bar before a known key divides.
  const auto next_key = [&](std::size_t from) {
    std::size_t first = name.size();
    for (const std::string_view key : {"|layername=", "|layerid=", "|subset=", "|idfield="})
      first = std::min(first, name.find(key, from));
    return first;
  };
  std::size_t at = next_key(0);
  LayerAddress address{std::string(name.substr(0, at))};
  while (at < name.size()) {
    const std::size_t equals = name.find('=', at), end = next_key(equals);
    const std::string_view key = name.substr(at, equals - at),
                           value = name.substr(equals + 1, end - equals - 1);
    if (key == "|layername") address.layer = value;
    if (key == "|subset") address.subset = value;
    if (key == "|idfield") address.id_field = value;
    if (key == "|layerid" &&
        std::from_chars(value.data(), value.data() + value.size(), address.layer_index).ec != std::errc())
      address.layer = value;
    at = end;
  }
  return address;
}

std::string quote_identifier(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace overlace::driver
