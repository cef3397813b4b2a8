#include "request/layer_algebra.hpp"

#include <algorithm>
#include <map>

#include "options/overlay_options.hpp"
#include "request/tool.hpp"
#include "text/names.hpp"

namespace overlace::processing {
namespace {

const std::vector<std::string> algebra_datasets = {"-input_ds", "-method_ds", "-output_ds"};
const std::vector<std::string> algebra_modes = {"Union",  "Intersection", "SymDifference", "Identity",
                                                "Update", "Clip",         "Erase"};
// The last two only tune GEOS.
const std::vector<std::string> algebra_keys = {"SKIP_FAILURES",
                                               "PROMOTE_TO_MULTI",
                                               "INPUT_PREFIX",
                                               "METHOD_PREFIX",
                                               "KEEP_LOWER_DIMENSION_GEOMETRIES",
                                               "USE_PREPARED_GEOMETRIES",
                                               "PRETEST_CONTAINMENT"};

bool among_names(const std::vector<std::string>& names, std::string_view name) {
  return find_name(names, name).has_value();
}

struct AlgebraWords {
  std::map<std::string, std::string, std::less<>> flags;  // those that we translate
  std::map<std::string, std::string> settings;            // from -opt
  std::vector<std::string> others;                        // with the mode among them
  std::string mode;

  // The value of a flag, or else this one.
  std::string flag(std::string_view name, const std::string& otherwise = {}) const {
    const auto found = flags.find(name);
    return found == flags.end() ? otherwise : found->second;
  }
  // As GDAL reads a setting: anything but a word for no is yes.
  bool is_set(const std::string& key, bool otherwise) const {
    const auto found = settings.find(key);
    return found == settings.end() ? otherwise
                                   : !is_one_of(lower_case(found->second), {"no", "false", "off", "0"});
  }
};

void add_setting(const std::string& word, AlgebraWords& sorted) {
  const std::size_t equals = word.find('=');
  const std::optional<std::size_t> key = find_name(algebra_keys, word.substr(0, equals));
  if (!key)
    throw UsageError(code::unknown_option, "unknown -opt '{word}'; choose {choices}", word,
                     list_choices(algebra_keys));
  sorted.settings.try_emplace(algebra_keys[*key], equals == word.npos ? "YES" : word.substr(equals + 1));
}

AlgebraWords sort_algebra_words(std::span<const std::string> words) {
  const std::vector<std::string> translated = {"-output_lyr", "-opt", "--debug",
                                               std::string(option::format.name),
                                               std::string(option::geometry_type.name)};
  AlgebraWords sorted;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (!among_names(algebra_datasets, word) && !among_names(translated, word)) {
      // A layer or a field may be called Clip.
      const Option* before =
          i > 0 && words[i - 1].starts_with('-') ? find_option(find_tool("union"), words[i - 1]) : nullptr;
      if (among_names(algebra_modes, word) && (!before || before->type == OptionType::flag))
        sorted.mode = word;
      sorted.others.push_back(word);
      continue;
    }
    if (++i == words.size()) throw UsageError(code::bad_option_value, "{word} needs a value", word);
    sorted.flags[word] = words[i];
    if (word == "-opt") add_setting(words[i], sorted);
  }
  for (const std::string& flag : algebra_datasets) {
    if (!sorted.flags.contains(flag))
      throw UsageError(code::missing_option, "the words of ogr_layer_algebra need {word}", flag);
  }
  if (sorted.mode.empty()) {
    throw UsageError(code::unknown_tool, "the words of ogr_layer_algebra need a mode: {choices}",
                     list_choices(algebra_modes));
  }
  return sorted;
}

}  // namespace

bool is_layer_algebra(std::span<const std::string> words) {
  return std::ranges::any_of(words,
                             [](const std::string& word) { return among_names(algebra_datasets, word); });
}

std::vector<std::string> translate_layer_algebra(std::span<const std::string> words) {
  const AlgebraWords given = sort_algebra_words(words);
  std::vector<std::string> own = given.others;
  const auto add = [&](const Option& option, std::initializer_list<std::string> values = {}) {
    own.emplace_back(option.name);
    own.insert(own.end(), values);
  };

  const std::string output = given.flag("-output_ds");
  const std::size_t last_mark = output.find_last_of("./\\");
  const std::string extension =
      last_mark != output.npos && output[last_mark] == '.' ? output.substr(last_mark + 1) : "";
  std::string format = given.flag(option::format.name);
  if (format.empty() && extension.empty() && output.find(':', 2) == std::string::npos)
    format = "ESRI Shapefile";
  if (!format.empty()) add(option::format, {format});
  if (given.flags.contains("-output_lyr")) add(option::layer_name, {given.flag("-output_lyr")});
  if (given.flags.contains("--debug")) add(option::config, {"CPL_DEBUG", given.flag("--debug")});
  if (!among_names(own, option::overwrite.name)) add(option::append);

  // Its layers are generic by default, and then also take the lines and points where features touch.
  const std::string type = given.flag(option::geometry_type.name, "GEOMETRY");
  const bool generic = same_name(type, "GEOMETRY") || same_name(type, "GEOMETRY25D");
  const bool shapefile = same_name(format, "ESRI Shapefile") || same_name(extension, "shp");
  const bool promotes = given.is_set("PROMOTE_TO_MULTI", false);
  if (!generic) {
    const bool single = lower_case(type).starts_with("polygon") || lower_case(type).starts_with("linestring");
    add(option::geometry_type, {promotes && single ? "MULTI" + type : type});
  } else if (!shapefile) {
    add(option::geometry_type, {promotes ? "PROMOTE_TO_MULTI" : type});
    const bool can_touch = !among_names({"SymDifference", "Update", "Erase"}, given.mode);
    if (can_touch && given.is_set("KEEP_LOWER_DIMENSION_GEOMETRIES", true))
      add(option::keep_lower_dimensions);
  }

  if (given.is_set("SKIP_FAILURES", false)) add(option::skip_failures);
  if (given.settings.contains("INPUT_PREFIX")) add(option::input_prefix, {given.settings.at("INPUT_PREFIX")});
  if (given.settings.contains("METHOD_PREFIX") && !among_names({"Clip", "Erase"}, given.mode))
    add(option::method_prefix, {given.settings.at("METHOD_PREFIX")});
  own.insert(own.end(), {"--", given.flag("-input_ds"), given.flag("-method_ds"), output});
  return own;
}

}  // namespace overlace::processing
