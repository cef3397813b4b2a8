#include "diagnostics/redact.hpp"

#include <algorithm>

#include "text/names.hpp"

namespace overlace::processing {
namespace {

constexpr auto nowhere = std::string_view::npos;

// Where a value that starts at `at` ends: after its closing quote or brace, or at one of `stops`.
std::size_t secret_end(std::string_view text, std::size_t at, std::string_view stops) {
  const char opening = at < text.size() ? text[at] : ' ';
  const bool quoted = opening == '\'' || opening == '"' || opening == '{';
  const std::string_view ends = !quoted ? stops : opening == '{' ? "}" : text.substr(at, 1);
  // GDAL writes X over a password up to its first space, and so over the quote that told of more.
  if (const std::size_t rest = text.find_first_not_of('X', at);
      rest > at && rest != nowhere && text[rest] == ' ') {
    const std::size_t closing = text.substr(0, text.find('\n', rest)).rfind('\'');
    if (closing != nowhere && closing > rest) return closing + 1;
  }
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

}  // namespace overlace::processing
