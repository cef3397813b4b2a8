// How an option is declared. Its spelling stands once, in its declaration, and code asks for its value by the
// declared constant, so a misspelt option does not compile:
//
//   constexpr FlagOption each({.name = "--each", .help = "One hull for each feature"});
//   if (arguments[each]) ...
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "diagnostics/message.hpp"
#include "options/quantity.hpp"
#include "overlace/geometry.hpp"
#include "table/geometry_type.hpp"

namespace overlace::processing {

enum class OptionType {
  flag,
  choice,
  integer,  // not negative, like the next three
  number,
  distance,  // in the units of the CRS, or with a unit such as 500m
  area,
  distances,  // comma-separated, and of either sign
  size,       // bytes, as 500MB or 4GB
  text,
  texts,          // may be repeated
  settings,       // KEY VALUE, and may be repeated
  field,          // of the input `input`
  fields,         // comma-separated, and may be repeated
  tagged_fields,  // the same, each as TAG:FIELD
  extent,         // XMIN YMIN XMAX YMAX; swapped corners are put in order
  crs,
  layer,  // a further layer, read in the same CRS as the inputs
  file,   // to be written
};

// For Option::input: the tool looks the fields up itself, among those of all inputs.
inline constexpr std::size_t any_input = -1;

struct Option {
  std::string_view name;  // with its dashes
  std::string_view help;
  std::string_view choices = {};  // as "all|one|none", in the order of the value's enumerators
  std::string_view default_value = {};
  std::string_view value_name = {};    // in help; by default from the type
  std::size_t input = 0;               // field, fields: the position of the input that has them
  bool numeric = false;                // field, fields: others are refused
  Kinds kinds = Kinds::any;            // layer
  bool needs_unit_in_degrees = false;  // distance, area: a bare number is refused for a map in degrees
  bool looks_afar = false;             // if it is given, features matter that lie far from the other inputs
  bool required = false;
  bool advanced = false;
  // It can write a file or change the process. Syntax::query refuses it.
  bool has_effects = false;
  OptionType type = OptionType::flag;  // set by TypedOption

  // So that it can be a fact of a message.
  operator OptionName() const { return {name}; }
  // The same option, as one tool's help describes it.
  constexpr Option described_as(std::string_view text) const {
    Option copy = *this;
    copy.help = text;
    copy.advanced = false;
    return copy;
  }
  bool names_fields() const { return type >= OptionType::field && type <= OptionType::tagged_fields; }
  std::vector<std::string> choice_list() const;
};

// An option whose value Arguments gives as a `Value`.
template <OptionType option_type, class Value>
struct TypedOption : Option {
  constexpr explicit TypedOption(const Option& declared) : Option(declared) { type = option_type; }
};

using Texts = std::vector<std::string>;

using FlagOption = TypedOption<OptionType::flag, bool>;
template <class Enumeration>
using ChoiceOption = TypedOption<OptionType::choice, Enumeration>;
using IntegerOption = TypedOption<OptionType::integer, unsigned>;
using NumberOption = TypedOption<OptionType::number, double>;
using DistanceOption = TypedOption<OptionType::distance, Quantity>;
using AreaOption = TypedOption<OptionType::area, Quantity>;
using DistancesOption = TypedOption<OptionType::distances, std::vector<Quantity>>;
using SizeOption = TypedOption<OptionType::size, double>;
using TextOption = TypedOption<OptionType::text, std::string>;
using TextsOption = TypedOption<OptionType::texts, Texts>;
using SettingsOption = TypedOption<OptionType::settings, Texts>;  // keys and values in turn
using FieldOption = TypedOption<OptionType::field, std::string>;
using FieldsOption = TypedOption<OptionType::fields, Texts>;
using TaggedFieldsOption = TypedOption<OptionType::tagged_fields, Texts>;
using ExtentOption = TypedOption<OptionType::extent, std::optional<Box>>;
using CrsOption = TypedOption<OptionType::crs, std::string>;
using LayerOption = TypedOption<OptionType::layer, std::string>;
using FileOption = TypedOption<OptionType::file, std::string>;

// As --json-usage calls it.
std::string_view type_name(OptionType type);
// What stands for the option's value in help, such as "FIELD,..." or "all|one|none".
std::string value_name(const Option& option);
// How many words follow the option's name.
std::size_t word_count(const Option& option);

}  // namespace overlace::processing
