#include "diagnostics/message.hpp"

#include <fmt/core.h>

#include "diagnostics/redact.hpp"

namespace overlace::processing {

void Message::fill(std::string_view pattern, std::initializer_list<FactValue> values) {
  for (const auto& [value] : values) {
    const std::size_t open = pattern.find('{'), close = pattern.find('}', open);
    if (open > 0) parts_.push_back({std::string(pattern.substr(0, open))});
    const std::string_view placeholder = pattern.substr(open + 1, close - open - 1);
    const std::string_view name = placeholder.substr(0, placeholder.find(':'));
    pattern.remove_prefix(close + 1);

    if (const auto* text = std::get_if<std::string_view>(&value)) {
      parts_.push_back({redact(*text), name});
    } else if (const auto* whole = std::get_if<std::int64_t>(&value)) {
      parts_.push_back({std::to_string(*whole), name, *whole});
    } else if (const auto* real = std::get_if<double>(&value)) {
      const std::string format = '{' + std::string(placeholder.substr(name.size())) + '}';
      parts_.push_back({fmt::format(fmt::runtime(format), *real), name, *real});
    } else if (const auto* option = std::get_if<OptionName>(&value)) {
      parts_.push_back({std::string(option->flag), name, *option});
    } else {
      *this += *std::get<const Message*>(value);
    }
  }
  if (!pattern.empty()) parts_.push_back({std::string(pattern)});
}

std::string Message::text() const {
  std::string text;
  for (const Part& part : parts_) text += part.text;
  return text;
}

Message& Message::operator+=(const Message& more) {
  parts_.insert(parts_.end(), more.parts_.begin(), more.parts_.end());
  return *this;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string list_choices(const std::vector<std::string>& choices) {
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i > 0) text += i + 1 < choices.size() ? ", " : " or ";
    text += choices[i];
  }
  return text;
}

std::string list_names(std::span<const std::string> names, std::size_t most) {
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) list += (i ? ", " : "") + names[i];
  return names.size() > most ? list + " and " + std::to_string(names.size() - most) + " more" : list;
}

std::string list_ids(std::span<const std::int64_t> ids) {
  std::string text;
  for (std::size_t i = 0; i < ids.size() && i < most_listed; ++i)
    text += fmt::format("{}{}", i ? ", " : "", ids[i]);
  return ids.size() > most_listed ? text + " and more" : text;
}

}  // namespace overlace::processing
