// The values that were given to options.
#pragma once
#include <map>
#include <span>

#include "options/option.hpp"

namespace overlace::processing {

class Arguments {
 public:
  // Takes the words that follow the option's name. Throws UsageError if they do not suit its type.
  void add(const Option& option, std::span<const std::string> words);

  // Takes what words() gave in another process.
  void restore(const Option& option, Texts words) { words_[option.name] = std::move(words); }

  // Whether it was given.
  bool has(const Option& option) const { return words_.contains(option.name); }
  // Throws UsageError if both were given.
  void refuse_both(const Option& one, const Option& other) const;

  // An option that was not given has its default, or else is false, zero, empty or its first choice.
  template <OptionType type, class Value>
  Value operator[](const TypedOption<type, Value>& option) const {
    if constexpr (type == OptionType::flag)
      return has(option);
    else if constexpr (type == OptionType::choice)
      return static_cast<Value>(choice(option));
    else if constexpr (type == OptionType::extent)
      return extent(option);
    else if constexpr (type == OptionType::distances)
      return quantities(option);
    else if constexpr (std::is_same_v<Value, Quantity>)
      return quantity(option);
    else if constexpr (std::is_arithmetic_v<Value>)
      return static_cast<Value>(quantity(option).value);
    else if constexpr (std::is_same_v<Value, Texts>)
      return words(option);
    else
      return word(option);
  }

  // The value as it was typed, for messages and for code that serves options of any type.
  Texts words(const Option& option) const;
  std::string word(const Option& option) const;
  // Of an option that names_fields(), without their tags.
  Texts field_names(const Option& option) const;

 private:
  std::size_t choice(const Option& option) const;
  Quantity quantity(const Option& option) const;
  std::vector<Quantity> quantities(const Option& option) const;
  std::optional<Box> extent(const Option& option) const;

  std::map<std::string_view, Texts> words_;
};

}  // namespace overlace::processing
