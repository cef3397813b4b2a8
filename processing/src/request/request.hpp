// What a user asked for, and how the command line's words become that. Nothing here opens a file.
#pragma once
#include "request/tool.hpp"

namespace overlace::processing {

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

// Throws UsageError.
Request parse_request(std::span<const std::string> words, Syntax syntax = Syntax::command);

// Throws UsageError unless the tool takes this many inputs.
void check_input_count(const Tool& tool, std::size_t count);

}  // namespace overlace::processing
