#include "layers/parse/csv_records.hpp"

#include <algorithm>
#include <charconv>

#include "layers/names.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

// Moves the leading digits to `plain`, and counts them.
std::size_t take_digits(std::string_view& text, std::string& plain) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  plain += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

bool take_thousands_mark(std::string_view& text, char decimal_mark) {
  if (text.empty()) return false;
  for (const char* mark : {decimal_mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"})
    if (take_prefix(text, mark)) return true;
  return false;
}

void take_sign(std::string_view& text, std::string& plain) {
  if (take_prefix(text, "-") || take_prefix(text, "\u2212"))
    plain += '-';
  else
    take_prefix(text, "+");
}

template <class Number>
std::optional<Number> whole_text_as(std::string_view plain) {
  Number value{};
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (error != std::errc() || end != plain.data() + plain.size()) return {};
  return value;
}

}  // namespace

std::size_t CsvRecord::width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].text.empty()) --width;
  return width;
}

void CsvCursor::read_quoted(CsvCell& cell, CsvRecord& record) {
  const std::string_view start = rest_;
  rest_.remove_prefix(1);
  do {
    const std::size_t quote = rest_.find('"');
    record.open_quote = quote == std::string_view::npos;
    cell.text += rest_.substr(0, quote);
    rest_.remove_prefix(record.open_quote ? rest_.size() : quote + 1);
    if (rest_.starts_with('"')) cell.text += '"';
  } while (take_prefix(rest_, "\""));
  // In "Big" Creek, the quotes are part of the text.
  const char ends[] = {delimiter_, '\n', '\r'};
  const std::size_t after = std::ranges::find_first_of(rest_, ends) - rest_.begin();
  if (!trim(rest_.substr(0, after)).empty()) {
    cell = {};
    rest_ = start;
  }
  line_ += std::count(cell.text.begin(), cell.text.end(), '\n');
}

bool CsvCursor::next(CsvRecord& record) {
  const auto ends_cell = [&](char c) { return c == delimiter_ || c == '\n' || c == '\r'; };
  while (!rest_.empty()) {
    record.cells.clear();
    record.line = line_;
    record.open_quote = false;
    do {
      CsvCell& cell = record.cells.emplace_back();
      while (take_prefix(rest_, " ")) continue;
      cell.quoted = rest_.starts_with('"');
      if (cell.quoted) read_quoted(cell, record);
      const std::size_t length = std::find_if(rest_.begin(), rest_.end(), ends_cell) - rest_.begin();
      cell.text += trim(rest_.substr(0, length));
      rest_.remove_prefix(length);
    } while (take_prefix(rest_, {&delimiter_, 1}));
    record.ends_file = rest_.empty();
    take_prefix(rest_, "\r");
    take_prefix(rest_, "\n");
    ++line_;
    if (record.width() > 0) return true;
  }
  return false;
}

void CsvStream::feed(std::string_view lines) {
  if (!pending_.empty()) {
    lines = pending_.append(lines);
    if (pending_.size() < 2 * tried_) return;  // so that a quote that stays open costs linear time
  }
  pending_ = std::string(parse(lines, false));
  tried_ = pending_.size();
}

std::string_view CsvStream::parse(std::string_view text, bool is_last) {
  CsvCursor cursor(text, delimiter_, line_);
  while (cursor.next(record_) && (is_last || !record_.open_quote)) {
    text = cursor.rest();
    line_ = cursor.line();
    visit_(record_);
  }
  return text;
}

std::optional<std::string> plain_number(std::string_view text, char decimal_mark) {
  text = trim(text);
  std::string plain;
  take_sign(text, plain);
  const bool leading_zero = text.starts_with('0');
  std::size_t digits = take_digits(text, plain);
  if (digits >= 1 && digits <= 3 && !leading_zero) {
    while (take_thousands_mark(text, decimal_mark))
      if (take_digits(text, plain) != 3) return {};
  }
  if (take_prefix(text, {&decimal_mark, 1})) {
    plain += '.';
    digits += take_digits(text, plain);
  }
  if (take_prefix(text, "e") || take_prefix(text, "E")) {
    plain += 'e';
    take_sign(text, plain);
    if (take_digits(text, plain) == 0) return {};
  }
  if (digits == 0 || !text.empty()) return {};
  return plain;
}

std::optional<double> plain_real(std::string_view plain) { return whole_text_as<double>(plain); }
std::optional<long long> plain_integer(std::string_view plain) { return whole_text_as<long long>(plain); }

bool is_missing_number(std::string_view text) {
  text = trim(text);
  if (text.size() > 4) return false;
  const std::string word = lower_case(text);
  for (const std::string_view missing : {"", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-"})
    if (word == missing) return true;
  return false;
}

}  // namespace overlace::driver
