#include "layers/names.hpp"

#include <algorithm>
#include <charconv>

namespace overlace::driver {
namespace {

constexpr auto nowhere = std::string_view::npos;

// Where a value that starts at `at` ends: after its closing quote or brace, or at one of `stops`.
std::size_t secret_end(std::string_view text, std::size_t at, std::string_view stops) {
  const char opening = at < text.size() ? text[at] : ' ';
  const bool quoted = opening == '\'' || opening == '"' || opening == '{';
  const std::string_view ends = !quoted ? stops : opening == '{' ? "}" : text.substr(at, 1);
  for (std::size_t i = at + quoted; i < text.size(); ++i) {
    if (ends.find(text[i]) != nowhere) return i + quoted;
    if (text[i] == '\\') ++i;
  }
  return text.size();
}

// password=secret, in libpq's, ODBC's and a URL's syntax.
void hide_keyed_secrets(std::string& text) {
  for (const std::string_view key : {"password", "passwd", "pwd", "token", "secret", "secret_access_key",
                                     "signature", "&sig", "api_key", "apikey"}) {
    std::string lower = lower_case(text);
    for (std::size_t at = lower.find(key); at != nowhere; at = lower.find(key, at + 1)) {
      const std::size_t equals = lower.find_first_not_of(' ', at + key.size());
      if (equals == nowhere || lower[equals] != '=') continue;
      const std::size_t first = std::min(lower.find_first_not_of(' ', equals + 1), lower.size());
      // ODBC's values may hold spaces; libpq's may hold anything else.
      const bool odbc = key == "pwd" && at > 0 && lower[at - 1] == ';';
      const std::size_t length = secret_end(text, first, odbc ? ";\n" : " \t\n") - first;
      if (length == 4 && text.compare(first, 3, "***") == 0) continue;  // hidden already, before punctuation
      text.replace(first, length, "***");
      lower.replace(first, length, "***");
    }
  }
}

// user:secret@host and user/secret@host
void hide_login_secrets(std::string& text, std::string_view scheme, char separator) {
  std::string lower = lower_case(text);
  for (std::size_t at = lower.find(scheme); at != nowhere; at = lower.find(scheme, at + 1)) {
    const std::size_t start = at + scheme.size();
    const std::string_view word = std::string_view(lower).substr(start, lower.find(' ', start) - start);
    const std::size_t first = word.find_first_of(":/"), end = word.rfind('@');
    if (end == nowhere || first >= end || word[first] != separator) continue;
    text.replace(start + first + 1, end - first - 1, "***");
    lower.replace(start + first + 1, end - first - 1, "***");
  }
}

}  // namespace

std::string redact(std::string_view text) {
  std::string result(text);
  hide_keyed_secrets(result);
  hide_login_secrets(result, "://", ':');
  for (const std::string_view scheme : {"oci:", "odbc:", "georaster:"})
    hide_login_secrets(result, scheme, '/');
  return result;
}

std::string cannot_open(std::string_view name, std::string_view cause) {
  const std::string shown = redact(name);
  const bool malformed = cause.find("missing \"=\"") != nowhere || cause.find(". invalid ") != nowhere ||
                         cause.find(" in URI") != nowhere;
  if (shown == name || !malformed) return "cannot open " + shown + ": " + std::string(cause);
  return "cannot open a connection string that is malformed; put a password with spaces in single quotes, or "
         "percent-encode it in a URL";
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

std::string list_names(std::span<const std::string> names, std::size_t most) {
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) list += (i ? ", " : "") + names[i];
  return names.size() > most ? list + " and " + std::to_string(names.size() - most) + " more" : list;
}

std::string quote_identifier(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace overlace::driver
