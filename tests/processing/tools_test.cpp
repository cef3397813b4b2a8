// The tools, from tables to rows.
#include "partitioning/budget.hpp"
#include "partitioning/spill.hpp"
#include "support/catch.hpp"
#include "tool_support.hpp"

namespace overlace::test {
namespace {

using Lines = std::vector<std::string>;

std::vector<Table> plots_and_zone() {
  return {rectangles("people", {{{{0, 0}, {4, 4}}, 80}, {{{4, 0}, {8, 4}}, 16}}),
          rectangles("zone", {{{{3, 2}, {6, 6}}, 7}})};
}

TEST_CASE("a union gives each piece the values of its features, and balances") {
  const ToolOutput output = run_tool({"union", "--measure"}, plots_and_zone());
  CHECK(field_names(output.schema.fields) == Lines{"people", "zone", "area"});
  CHECK(output.rows == Lines{",7,6", "16,,12", "16,7,4", "80,,14", "80,7,2"});
  const Balance balance = output.account.inputs.at(0).balances.at(0);
  CHECK(balance.read == 32);
  CHECK(balance.in_result == 32);
}

TEST_CASE("shares, sums and tables follow the areas") {
  CHECK(run_tool({"intersection", "--apportion", "people"}, plots_and_zone()).rows == Lines{"10,7", "4,7"});
  CHECK(run_tool({"dissolve", "--sum", "people", "--measure"}, std::vector{plots_and_zone()[0]}).rows ==
        Lines{"96,32"});
  CHECK(run_tool({"tabulate", "--zone", "people"}, plots_and_zone()).rows == Lines{"16,4,25", "80,2,12.5"});
}

TEST_CASE("spilled inputs give the same rows in several partitions") {
  std::vector<std::pair<Box, int>> squares, shifted;
  for (int i = 0; i < 100; ++i) {
    const int column = i % 10, row = i / 10;
    const double x = 4 * column, y = 4 * row;
    squares.push_back({{{x, y}, {x + 4, y + 4}}, i});
    shifted.push_back({{{x + 1, y + 1}, {x + 5, y + 5}}, i});
  }
  const std::vector tables{rectangles("a", squares), rectangles("b", shifted)};
  const Lines words{"union", "--apportion", "a", "--measure", "--source-ids", "--memory", "100KB"};
  const Request request = parse_request(words, Syntax::options);
  const ToolOutput parted =
      run_tool(words, spill_inputs({.tables = tables, .limit = memory_limit(request, false)}));
  CHECK(parted.account.partitions > 1);
  CHECK(parted.rows == run_tool(words, tables).rows);
}

TEST_CASE("an error has a code, and keeps its options apart from its words") {
  try {
    run_tool({"union", "--tolerance", "100"}, plots_and_zone());
    FAIL("a tolerance larger than the map was taken");
  } catch (const UsageError& error) {
    CHECK(error.diagnostic().code == code::bad_option_value);
    CHECK(std::get<OptionName>(error.diagnostic().message.parts()[0].value).flag == "--tolerance");
  }
}

TEST_CASE("a column gives back each kind of value, also from a temporary file") {
  Column times(FieldType::date_time), lists(FieldType::text_list);
  times.append_date_time({2024, 2, 29, 23, 59, 1'500'000, 330});
  times.append_null();
  times.append_date_time({2023, 2, 30});
  for (const char* item : {"a\"", ""}) lists.items().append_text(item);
  lists.end_list();
  const auto through_bytes = [](const Column& column) {
    Bytes bytes;
    for (std::size_t row = 0; row < column.size(); ++row) pack_value(column, row, bytes);
    Column back(column.type());
    for (Unpacker in(bytes); !in.done();) unpack_value(in, back);
    Lines texts;
    for (std::size_t row = 0; row < back.size(); ++row) texts.push_back(back.as_text(row));
    return texts;
  };
  CHECK(through_bytes(times) == Lines{"2024-02-29T23:59:01.500+05:30", "", "2023-02-30T00:00:00.000"});
  CHECK(through_bytes(lists) == Lines{R"(["a\"",""])"});
}

}  // namespace
}  // namespace overlace::test
