// The records and numbers of delimited text, as spreadsheets and people write them.
#pragma once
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
  explicit CsvCursor(std::string_view text = {}, char delimiter = ',') : rest_(text), delimiter_(delimiter) {}

  // Passes over records that have only empty cells. False at the end.
  bool next(CsvRecord& record);
  char delimiter() const { return delimiter_; }

 private:
  void read_quoted(CsvCell& cell, CsvRecord& record);

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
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
