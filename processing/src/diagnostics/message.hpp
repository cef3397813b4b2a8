// A sentence that keeps its facts apart from its wording, so that each way in can name an option in its own
// terms: as a flag, a Python keyword or the label of a QGIS parameter.
//
//   Message("{option} needs numbers, but {field} has none", option::sum, field.name)
//
// The values fill the placeholders in order, and each placeholder names its fact. A real number may have a
// format, as in {area:.2g}. A value that is itself a Message is spliced in, with its facts.
#pragma once
#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace overlace::processing {

// What a message knows of an option.
struct OptionName {
  std::string_view flag;
};

class Message;

// One value for a placeholder. It refers to what it was made from.
struct FactValue {
  FactValue(std::string_view text) : value(text) {}
  FactValue(const std::string& text) : value(std::string_view(text)) {}
  FactValue(const char* text) : value(std::string_view(text)) {}
  FactValue(std::integral auto number) : value(static_cast<std::int64_t>(number)) {}
  FactValue(std::floating_point auto number) : value(static_cast<double>(number)) {}
  FactValue(const std::convertible_to<OptionName> auto& option) : value(OptionName(option)) {}
  FactValue(const Message& message) : value(&message) {}

  std::variant<std::string_view, std::int64_t, double, OptionName, const Message*> value;
};

// A text that does not compile unless it has `count` placeholders, each with a name.
template <std::size_t count>
struct Pattern {
  consteval Pattern(const char* literal) : text(literal) {
    if (std::count(text.begin(), text.end(), '{') != count || text.find("{}") != text.npos ||
        text.find("{:") != text.npos)
      throw "the pattern needs a named placeholder for each value";  // NOLINT: only ever a compile error
  }
  std::string_view text;
};

class Message {
 public:
  struct Part {
    // As the command line shows it, without any password.
    std::string text;
    // Empty for the words between facts.
    std::string_view fact = {};
    // Nothing for a fact that is only text.
    std::variant<std::monostate, std::int64_t, double, OptionName> value = {};
  };

  Message() = default;
  template <class... Values>
  explicit Message(Pattern<sizeof...(Values)> pattern, const Values&... values) {
    fill(pattern.text, {FactValue(values)...});
  }

  std::span<const Part> parts() const { return parts_; }
  bool empty() const { return parts_.empty(); }
  // In the command line's terms.
  std::string text() const;
  Message& operator+=(const Message& more);

 private:
  void fill(std::string_view pattern, std::initializer_list<FactValue> values);

  std::vector<Part> parts_;
};

// "1 row", "2 rows"
std::string counted(std::size_t count, std::string_view noun);
// "a, b or c"
std::string list_choices(const std::vector<std::string>& choices);
// "a, b, c". Of a long list, the start and a count.
std::string list_names(std::span<const std::string> names, std::size_t most = 50);

// How many features or findings a message lists before it refers to the report.
inline constexpr std::size_t most_listed = 20;
// "3, 7, 12". Of a long list, the start and "and more".
std::string list_ids(std::span<const std::int64_t> ids);

}  // namespace overlace::processing
