// The records and numbers of delimited text, as spreadsheets and people write them.
#pragma once
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace overlace::driver {

struct CsvCell {
  std::string text;  // without the blanks around it, unless they were quoted
  bool quoted = false;
};

struct CsvRecord {
  std::vector<CsvCell> cells;
  std::size_t line = 0;  // where it starts, from 1
  bool open_quote = false;
  bool ends_file = false;  // with no line break after it

  // Up to its last cell that is not empty.
  std::size_t width() const;
};

// A place in UTF-8 text, which must outlive it.
class CsvCursor {
 public:
  explicit CsvCursor(std::string_view text = {}, char delimiter = ',', std::size_t line = 1)
      : rest_(text), delimiter_(delimiter), line_(line) {}

  // Passes over records that have only empty cells. False at the end.
  bool next(CsvRecord& record);
  char delimiter() const { return delimiter_; }
  std::string_view rest() const { return rest_; }
  std::size_t line() const { return line_; }

 private:
  void read_quoted(CsvCell& cell, CsvRecord& record);

  std::string_view rest_;
  char delimiter_;
  std::size_t line_;
};

using CsvVisitor = std::function<void(CsvRecord&)>;

// The records of a text that comes some whole lines at a time.
class CsvStream {
 public:
  CsvStream(char delimiter, std::size_t line, CsvVisitor visit)
      : delimiter_(delimiter), line_(line), visit_(std::move(visit)) {}

  void feed(std::string_view lines);
  void finish() { parse(pending_, true); }

 private:
  // Returns what is left, from a record that may go on.
  std::string_view parse(std::string_view text, bool is_last);

  char delimiter_;
  std::size_t line_;
  CsvVisitor visit_;
  std::string pending_;
  std::size_t tried_ = 0;  // of the pending bytes
  CsvRecord record_;
};

// The number as C writes it, if the text is one with this decimal mark. Thousands may be set off with
// the other mark, spaces or apostrophes.
std::optional<std::string> plain_number(std::string_view text, char decimal_mark);
// Nothing if the plain number is not of that type, or too large for it.
std::optional<double> plain_real(std::string_view plain);
std::optional<long long> plain_integer(std::string_view plain);

// Empty, or a word such as NA that stands for no number.
bool is_missing_number(std::string_view text);

}  // namespace overlace::driver
