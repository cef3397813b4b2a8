// What a user asked for, and how the command line's words become that. Nothing here prints or exits.
#pragma once
#include <map>
#include <optional>
#include <span>

#include "job/tool.hpp"
#include "overlace/geometry.hpp"

namespace overlace::driver {

// The values of one tool's options, by their names with dashes. An option that was not given has its
// default, or else is false, zero or empty.
class Arguments {
 public:
  explicit Arguments(const Tool& tool) : tool_(&tool) {}

  // Takes the words that follow the option's name. Throws UsageError if they do not suit its type.
  void add(const Option& option, std::span<const std::string> words);

  // Whether it was given.
  bool has(std::string_view name) const { return values_.contains(name); }
  std::string text(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  double number(std::string_view name) const;
  // The position among the option's choices.
  std::size_t choice(std::string_view name) const;
  std::optional<Box> extent(std::string_view name) const;

 private:
  const Tool* tool_;
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

// How many words follow the option's name.
std::size_t word_count(const Option& option);

struct Request {
  const Tool* tool;
  std::vector<std::string> inputs;
  std::string output;
  Arguments arguments;
  // It came in the words of ogr_layer_algebra, whose field names and defaults then hold.
  bool layer_algebra = false;
  // It came as a query, so the job may neither write a file nor run a program.
  bool confined = false;
};

enum class Syntax {
  command,  // TOOL [options] INPUT... OUTPUT
  query,    // TOOL [options] INPUT...        and no option that has effects
  options,  // TOOL [options]                 for a caller that brings open layers and a sink
};

// Opens no file. Throws UsageError.
Request parse_request(std::span<const std::string> words, Syntax syntax = Syntax::command);

// Throws UsageError unless the tool takes this many inputs.
void check_input_count(const Tool& tool, std::size_t count);

}  // namespace overlace::driver
