#include "text/unicode.hpp"

#include <algorithm>

namespace overlace::processing {
namespace {

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }
bool is_continuation(char c) { return (c & 0xC0) == 0x80; }
bool is_character(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

// Of the character that starts with this byte, or 0 if none does.
std::size_t sequence_length(unsigned char lead) {
  return lead < 0x80 ? 1 : lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
}

std::size_t encoded_length(char32_t code) { return 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000); }

void append_utf8(char32_t code, std::string& text) {
  const std::size_t tail = encoded_length(code) - 1;
  text += static_cast<char>(tail ? (0xFF80U >> tail) | (code >> 6 * tail) : code);
  for (std::size_t i = tail; i-- > 0;) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

struct WideForm {
  std::size_t unit = 1;
  bool big_endian = false;
};

WideForm wide_form(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Delimiters, digits and brackets are ASCII, so UTF-16 has many zeros, nearly all on one side.
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 1024);
  std::size_t zeros[2] = {};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return more * 8 > sample && fewer * 8 < more ? WideForm{2, zeros[0] > zeros[1]} : WideForm{};
}

}  // namespace

bool is_ascii(std::string_view bytes) { return std::none_of(bytes.begin(), bytes.end(), is_high); }

std::size_t utf8_length(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at]);
    const std::size_t length = sequence_length(lead);
    if (length != 1) {
      if (length == 0 || length > bytes.size() - at) return at;
      char32_t code = lead & (0x7FU >> length);
      for (const char c : bytes.substr(at + 1, length - 1)) {
        if (!is_continuation(c)) return at;
        code = code << 6 | (c & 0x3F);
      }
      if (!is_character(code) || encoded_length(code) != length) return at;
    }
    at += length;
  }
  return bytes.size();
}

bool is_mostly_utf8(std::string_view bytes) {
  const auto high = static_cast<std::size_t>(std::count_if(bytes.begin(), bytes.end(), is_high));
  std::size_t stray = 0;
  for (std::size_t valid = utf8_length(bytes); valid < bytes.size(); valid = utf8_length(bytes)) {
    bytes.remove_prefix(valid + 1);
    ++stray;
  }
  return 2 * stray < high;
}

bool is_cut_utf8(std::string_view bytes) {
  const std::string_view rest = bytes.substr(utf8_length(bytes));
  return !rest.empty() && rest.size() < sequence_length(rest[0]) &&
         std::all_of(rest.begin() + 1, rest.end(), is_continuation);
}

std::string_view cut_utf8(std::string_view text, std::size_t most) {
  while (most > 0 && most < text.size() && is_continuation(text[most])) --most;
  return text.substr(0, most);
}

bool is_wide_text(std::string_view bytes) { return wide_form(bytes).unit > 1; }

std::optional<std::string> narrow_text(std::string_view bytes) {
  const WideForm form = wide_form(bytes);
  if (bytes.size() % form.unit != 0) return {};
  const auto unit_at = [&](std::size_t at) {
    char32_t value = 0;
    for (std::size_t i = 0; i < form.unit; ++i)
      value = value << 8 | static_cast<unsigned char>(bytes[at + (form.big_endian ? i : form.unit - 1 - i)]);
    return value;
  };
  std::string text;
  text.reserve(bytes.size() / form.unit);
  for (std::size_t at = 0; at < bytes.size(); at += form.unit) {
    char32_t code = unit_at(at);
    if (form.unit == 2 && code >> 10 == 0x36 && at + 2 < bytes.size() && unit_at(at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
    }
    if (!is_character(code)) return {};
    if (code != 0xFEFF || at > 0) append_utf8(code, text);
  }
  return text;
}

bool looks_latin(std::string_view bytes) {
  std::size_t high = 0, in_runs = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    high += is_high(bytes[i]);
    in_runs += i >= 2 && is_high(bytes[i]) && is_high(bytes[i - 1]) && is_high(bytes[i - 2]);
  }
  return in_runs * 10 <= high;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n", no_break_space = "\xC2\xA0";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    text = text.substr(0, text.find_last_not_of(blanks) + 1);
    if (text.starts_with(no_break_space)) text.remove_prefix(2);
    if (text.ends_with(no_break_space)) text.remove_suffix(2);
  }
  return text;
}

}  // namespace overlace::processing
