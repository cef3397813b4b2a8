#include "request/request.hpp"

#include <algorithm>

#include "request/layer_algebra.hpp"
#include "text/names.hpp"

namespace overlace::processing {
namespace {

bool is_option_word(const std::string& word) { return word.size() > 1 && word[0] == '-'; }

struct OptionWord {
  std::string name;
  std::optional<std::string> attached;  // from --name=value
};

OptionWord split_option_word(const std::string& word) {
  const std::size_t equals = word.find('=');
  if (word == "-quiet" || word == "--quiet") return {std::string(option::quiet.name), {}};
  if (equals == std::string::npos) return {word, {}};
  return {word.substr(0, equals), word.substr(equals + 1)};
}

// The words that an option takes from the rest. As in GDAL, --config KEY=VALUE is --config KEY VALUE.
std::vector<std::string> take_values(const Option& option, const OptionWord& word,
                                     std::span<const std::string>& rest) {
  std::vector<std::string> values;
  if (word.attached) values.push_back(*word.attached);
  while (values.size() < word_count(option)) {
    const std::size_t equals = values.size() == 1 ? values[0].find('=') : std::string::npos;
    if (option.type == OptionType::settings && equals != std::string::npos) {
      return {values[0].substr(0, equals), values[0].substr(equals + 1)};
    }
    if (rest.empty())
      throw UsageError(code::bad_option_value, "{option} needs {wanted}", option, value_name(option));
    values.push_back(rest.front());
    rest = rest.subspan(1);
  }
  if (values.size() > word_count(option))
    throw UsageError(code::bad_option_value, "{option} takes no value", option);
  return values;
}

// The option of these tools that the word is most likely a slip for, or null.
const Option* nearest_option(std::span<const Tool> tools, const std::string& word) {
  std::vector<const Option*> options;
  for (const Tool& tool : tools)
    for (const Option& option : tool.options) options.push_back(&option);
  for (const Option& option : common_options()) options.push_back(&option);
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const Option* option : options) names.emplace_back(option->name);
  const std::optional<std::string> name = nearest_name(names, word);
  return name ? options[std::ranges::find(names, *name) - names.begin()] : nullptr;
}

// `tool` is null for an option that stands before the tool's name.
UsageError unknown_option(const Tool* tool, const std::string& word) {
  std::vector<std::string> owners;
  for (const Tool& other : all_tools())
    if (find_option(other, word)) owners.push_back(other.name);
  const Option* meant = nearest_option(tool ? std::span(tool, 1) : std::span(all_tools()), word);
  Message message("unknown option '{word}'; ", word);
  if (!owners.empty()) message += Message("it belongs to {tools}; ", list_names(owners, 4));
  message += meant  ? Message("did you mean {suggestion}?", *meant)
             : tool ? Message("see overlace {tool} --help", tool->name)
                    : Message("see overlace --help");
  return UsageError(Diagnostic(code::unknown_option, message));
}

// The first word that is neither an option nor an option's value.
const std::string* find_tool_word(std::span<const std::string> rest) {
  while (!rest.empty() && is_option_word(rest.front())) {
    const OptionWord word = split_option_word(rest.front());
    rest = rest.subspan(1);
    const Option* option = nullptr;
    for (const Tool& tool : all_tools()) {
      if (!option) option = find_option(tool, word.name);
    }
    if (!option) throw unknown_option(nullptr, word.name);
    take_values(*option, word, rest);
  }
  if (rest.empty()) throw UsageError(code::unknown_tool, "no tool given; see overlace --help");
  return rest.data();
}

bool takes_input_count(const Tool& tool, std::size_t count) {
  const Count last = tool.inputs.back().count;
  const bool may_lack = last == Count::optional || last == Count::any_number;
  const bool may_repeat = last == Count::one_or_more || last == Count::any_number;
  return count + may_lack >= tool.inputs.size() && (may_repeat || count <= tool.inputs.size());
}

void assign_files(std::vector<std::string> files, Syntax syntax, Request& request) {
  const Tool& tool = *request.tool;
  if (syntax == Syntax::options) {
    if (!files.empty())
      throw UsageError(code::unknown_option, "'{word}' is not an option of {tool}", files[0], tool.name);
    return;
  }
  if (syntax == Syntax::command) {
    if (files.empty() || !takes_input_count(tool, files.size() - 1)) {
      throw UsageError(code::wrong_input_count, "{tool} needs {wanted} OUTPUT, but got {given}", tool.name,
                       input_synopsis(tool), counted(files.size(), "name"));
    }
    request.output = files.back();
    files.pop_back();
  }
  check_input_count(tool, files.size());
  request.inputs = std::move(files);
}

Request parse_own_words(std::span<const std::string> rest, Syntax syntax) {
  const std::string* tool_word = find_tool_word(rest);
  const Tool& tool = find_tool(*tool_word);
  Request request{.tool = &tool, .confined = syntax == Syntax::query};
  std::vector<std::string> files;
  for (bool only_files = false; !rest.empty();) {
    const std::string& next = rest.front();
    rest = rest.subspan(1);
    if (&next == tool_word) continue;
    if (only_files || !is_option_word(next)) {
      files.push_back(next);
    } else if (next == "--") {
      only_files = true;
    } else {
      const OptionWord word = split_option_word(next);
      const Option* option = find_option(tool, word.name);
      if (!option) throw unknown_option(&tool, word.name);
      if (option->has_effects && syntax == Syntax::query) {
        throw UsageError(code::not_allowed,
                         "{option} is not allowed here, as it can write files or change settings", *option);
      }
      request.arguments.add(*option, take_values(*option, word, rest));
    }
  }
  assign_files(std::move(files), syntax, request);
  for (const Option& option : tool.options) {
    if (option.required && !request.arguments.has(option)) {
      throw UsageError(code::missing_option, "{tool} needs {option} {wanted}", tool.name, option,
                       value_name(option));
    }
  }
  request.arguments.refuse_both(option::overwrite, option::append);
  request.arguments.refuse_both(option::preserve_fid, option::explode);
  return request;
}

}  // namespace

void check_input_count(const Tool& tool, std::size_t count) {
  if (takes_input_count(tool, count)) return;
  throw UsageError(code::wrong_input_count, "{tool} needs {wanted}, but got {given}", tool.name,
                   input_synopsis(tool), counted(count, "input"));
}

Request parse_request(std::span<const std::string> words, Syntax syntax) {
  if (syntax != Syntax::command || !is_layer_algebra(words)) return parse_own_words(words, syntax);
  Request request = parse_own_words(translate_layer_algebra(words), syntax);
  request.layer_algebra = true;
  return request;
}

}  // namespace overlace::processing
