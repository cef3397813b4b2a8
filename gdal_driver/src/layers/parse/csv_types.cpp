#include <algorithm>

#include "layers/names.hpp"
#include "layers/parse/csv_layout.hpp"
#include "options/common_options.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {
namespace {

// What a column's values are if read with one decimal mark.
struct MarkEvidence {
  bool numbers = true, integers = true;
  bool proven = false;  // some value is a fraction with this mark, and no number with the other
};

struct ColumnSurvey {
  MarkEvidence point, comma;
  bool filled = false;
  bool codes = false;  // 007, +32, 12E3 or thirty digits: as a number it would change
  // The first value like 1.234 and the first like 1,234, for messages.
  std::string open_point, open_comma;

  const MarkEvidence& with(char mark) const { return mark == '.' ? point : comma; }

  void add(std::string_view text, std::size_t line) {
    if (is_missing_number(text)) return;
    filled = true;
    const auto as_point = plain_number(text, '.'), as_comma = plain_number(text, ',');
    weigh(point, as_point, as_comma, trim(text));
    weigh(comma, as_comma, as_point, trim(text));
    if (!as_point || !as_comma || *as_point == *as_comma) return;
    std::string& open = text.find(',') == std::string_view::npos ? open_point : open_comma;
    if (open.empty()) open = "\"" + std::string(text) + "\" on line " + std::to_string(line);
  }

  void weigh(MarkEvidence& evidence, const std::optional<std::string>& plain,
             const std::optional<std::string>& otherwise, std::string_view text) {
    evidence.numbers &= plain && plain_real(*plain);
    if (!plain) return;
    const bool whole = plain->find_first_of(".e") == std::string::npos;
    evidence.integers &= whole;
    evidence.proven |= !whole && !otherwise;
    codes |= whole && (text[0] == '+' || (text[0] == '0' && text.size() > 1) || !plain_integer(*plain));
    // Programs write an exponent with a sign, or after decimals.
    codes |= !whole && text.find_first_not_of("0123456789eE") == std::string_view::npos;
  }
};

char sole_mark(bool point, bool comma) { return point == comma ? '\0' : point ? '.' : ','; }

std::string two_readings(const CsvColumn& column, const std::string& value) {
  return "column " + column.name + " has " + value + ", where the mark may set off decimals or thousands";
}

Message with_decimal_advice(const std::string& doubt) {
  return Message("{cause} {option} point or comma settles it", doubt, option::csv_decimal);
}

// Where no value in the file tells, the delimiter does. Returns 0 if that leaves it open.
char customary_mark(CsvLayout& layout, const CsvColumn& column, const ColumnSurvey& survey) {
  const char delimiter = layout.rows.delimiter();
  if (!survey.open_comma.empty() && (delimiter != ';' || !survey.open_point.empty())) return 0;
  const std::string& open = survey.open_comma.empty() ? survey.open_point : survey.open_comma;
  if (!open.empty() && delimiter == ';')
    layout.warnings.push_back(with_decimal_advice(two_readings(column, open) + "; read as decimals, and"));
  return survey.open_comma.empty() ? '.' : ',';
}

void type_coordinate(CsvLayout& layout, CsvColumn& column, const ColumnSurvey& survey, char mark) {
  const bool mixed = survey.point.proven && survey.comma.proven;
  const std::string& open = survey.open_comma.empty() ? survey.open_point : survey.open_comma;
  column.type = CsvColumn::Type::real;
  column.decimal_mark = mark ? mark : mixed && !open.empty() ? '\0' : customary_mark(layout, column, survey);
  if (!column.decimal_mark) throw CsvRefusal(with_decimal_advice(two_readings(column, open) + ";"));
}

void type_attribute(CsvLayout& layout, CsvColumn& column, const ColumnSurvey& survey, char mark) {
  if (column.is_declared) {
    if (column.type == CsvColumn::Type::text) return;
    column.decimal_mark = mark ? mark : customary_mark(layout, column, survey);
    if (column.decimal_mark) return;
    throw CsvRefusal(with_decimal_advice(two_readings(column, survey.open_comma) + ";"));
  }
  if (!survey.filled || survey.codes || (!survey.point.numbers && !survey.comma.numbers)) return;
  if (!mark) mark = customary_mark(layout, column, survey);
  if (mark && survey.with(mark).numbers) {
    column.type = survey.with(mark).integers ? CsvColumn::Type::integer : CsvColumn::Type::real;
    column.decimal_mark = mark;
  } else {
    const std::string cause = mark ? "column " + column.name + " would be numbers with the other decimal mark"
                                   : two_readings(column, survey.open_comma);
    layout.warnings.push_back(with_decimal_advice(cause + "; kept as text, and"));
  }
}

}  // namespace

std::optional<double> csv_coordinate(std::string_view text, char decimal_mark) {
  auto plain = plain_number(text, decimal_mark);
  if (!plain) plain = plain_number(text, decimal_mark == '.' ? ',' : '.');
  return plain ? plain_real(*plain) : std::nullopt;
}

void find_csv_types(CsvLayout& layout, char decimal_mark,
                    const std::function<void(const CsvVisitor&)>& each_row) {
  const auto is_geometry = [&](std::size_t column) {
    return std::find(layout.geometry.begin(), layout.geometry.end(), column) != layout.geometry.end();
  };
  const bool has_coordinates = layout.geometry.size() > 1;
  std::vector<ColumnSurvey> surveys(layout.columns.size());
  std::size_t sum_line = 0;
  each_row([&](const CsvRecord& record) {
    ++layout.count;
    for (std::size_t i = 0; i < std::min(surveys.size(), record.cells.size()); ++i) {
      ColumnSurvey& survey = surveys[i];
      if (survey.point.numbers || survey.comma.numbers || (has_coordinates && is_geometry(i)))
        survey.add(record.cells[i].text, record.line);
    }
    const std::string label = lower_case(record.cells[0].text.substr(0, 12));
    const bool is_sum = label == "total" || label == "total:" || label == "sum" || label == "grand total";
    sum_line = is_sum ? record.line : 0;
  });
  if (sum_line)
    layout.warnings.push_back(
        Message("line {line} looks like a row of totals, but is read as a feature", sum_line));
  // Spreadsheets end lines with the delimiters of columns that were once used.
  while (layout.columns.back().name.empty() && !surveys.back().filled && !is_geometry(surveys.size() - 1)) {
    layout.columns.pop_back();
    surveys.pop_back();
  }

  bool proven[2][2] = {};  // [by a coordinate][the comma]
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    const bool coordinate = has_coordinates && is_geometry(i);
    const ColumnSurvey& survey = surveys[i];
    proven[coordinate][0] |= survey.point.proven && (coordinate || survey.point.numbers);
    // Among commas that delimit, "1,2" is as likely a list.
    proven[coordinate][1] |=
        survey.comma.proven && (coordinate || (survey.comma.numbers && layout.rows.delimiter() != ','));
  }
  const char by_attributes = sole_mark(proven[0][0], proven[0][1]);
  const char by_coordinates = sole_mark(proven[1][0], proven[1][1]);

  for (std::size_t i = 0; i < surveys.size(); ++i) {
    CsvColumn& column = layout.columns[i];
    const ColumnSurvey& survey = surveys[i];
    if (column.name.empty()) column.name = "field_" + std::to_string(i + 1);
    const char own = sole_mark(survey.point.proven, survey.comma.proven);
    const auto first_of = [](std::initializer_list<char> marks) {
      const auto* found = std::find_if(marks.begin(), marks.end(), [](char mark) { return mark != 0; });
      return found == marks.end() ? '\0' : *found;
    };
    if (!is_geometry(i))
      type_attribute(layout, column, survey,
                     first_of({decimal_mark, layout.rows.delimiter() == ',' ? '\0' : own, by_attributes,
                               by_coordinates}));
    else if (has_coordinates)
      type_coordinate(layout, column, survey, first_of({own, decimal_mark, by_coordinates, by_attributes}));
  }
}

}  // namespace overlace::driver
