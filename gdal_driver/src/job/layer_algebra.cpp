#include "job/layer_algebra.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "job/tool.hpp"
#include "layers/notes.hpp"

namespace overlace::driver {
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
  return std::ranges::any_of(names, [&](const std::string& known) { return same_name(known, name); });
}

struct AlgebraWords {
  std::map<std::string, std::string> flags;  // those that we translate
  CPLStringList settings;                    // from -opt
  std::vector<std::string> others;           // with the mode among them
  std::string mode;
};

AlgebraWords sort_algebra_words(std::span<const std::string> words) {
  const std::vector<std::string> translated = {"-output_lyr", "-opt", "-f", "-nlt", "--debug"};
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
    if (++i == words.size()) throw UsageError(word + " needs a value");
    sorted.flags[word] = words[i];
    if (word != "-opt") continue;
    if (!among_names(algebra_keys, words[i].substr(0, words[i].find('=')))) {
      throw UsageError(fmt::format("unknown -opt '{}'; choose {}", words[i], list_choices(algebra_keys)));
    }
    sorted.settings.AddString(words[i].c_str());
  }
  for (const std::string& flag : algebra_datasets) {
    if (!sorted.flags.contains(flag)) throw UsageError("the words of ogr_layer_algebra need " + flag);
  }
  return sorted;
}

}  // namespace

bool is_layer_algebra(std::span<const std::string> words) {
  return std::ranges::any_of(words,
                             [](const std::string& word) { return among_names(algebra_datasets, word); });
}

std::vector<std::string> translate_layer_algebra(std::span<const std::string> words) {
  auto [flags, settings, own, mode] = sort_algebra_words(words);
  const auto mode_is = [&mode = mode](const std::vector<std::string>& modes) {
    return among_names(modes, mode);
  };
  const auto add = [&own = own](std::initializer_list<std::string> more) { own.insert(own.end(), more); };
  if (mode.empty()) {
    throw UsageError("the words of ogr_layer_algebra need a mode: " + list_choices(algebra_modes));
  }

  const std::string output = flags["-output_ds"];
  const std::string extension = CPLGetExtension(output.c_str());
  std::string format = flags["-f"];
  if (format.empty() && extension.empty() && output.find(':', 2) == std::string::npos)
    format = "ESRI Shapefile";
  if (!format.empty()) add({"-f", format});
  if (flags.contains("-output_lyr")) add({"-nln", flags["-output_lyr"]});
  if (flags.contains("--debug")) add({"--config", "CPL_DEBUG", flags["--debug"]});
  if (!among_names(own, "-overwrite")) add({"-append"});

  // Its layers are generic by default, and then also take the lines and points where features touch.
  const std::string type = flags.contains("-nlt") ? flags["-nlt"] : "GEOMETRY";
  const bool generic = same_name(type, "GEOMETRY") || same_name(type, "GEOMETRY25D");
  const bool shapefile = same_name(format, "ESRI Shapefile") || same_name(extension, "shp");
  const bool promotes = settings.FetchBool("PROMOTE_TO_MULTI", false);
  if (!generic) {
    const bool single = lower_case(type).starts_with("polygon") || lower_case(type).starts_with("linestring");
    add({"-nlt", promotes && single ? "MULTI" + type : type});
  } else if (!shapefile) {
    add({"-nlt", promotes ? "PROMOTE_TO_MULTI" : type});
    const bool can_touch = !mode_is({"SymDifference", "Update", "Erase"});
    if (can_touch && settings.FetchBool("KEEP_LOWER_DIMENSION_GEOMETRIES", true))
      add({"--keep-lower-dimensions"});
  }

  if (settings.FetchBool("SKIP_FAILURES", false)) add({"-skipfailures"});
  if (const char* prefix = settings.FetchNameValue("INPUT_PREFIX")) add({"--input-prefix", prefix});
  const char* prefix = settings.FetchNameValue("METHOD_PREFIX");
  if (prefix && !mode_is({"Clip", "Erase"})) add({"--method-prefix", prefix});
  add({"--", flags["-input_ds"], flags["-method_ds"], output});
  return own;
}

}  // namespace overlace::driver
