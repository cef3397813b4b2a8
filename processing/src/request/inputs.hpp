// The layers that a tool is given, all in one CRS. They are the tool's own, to change or to move from.
#pragma once
#include <map>

#include "options/arguments.hpp"
#include "table/survey.hpp"

namespace overlace::processing {

struct Spill;

// Where temporary files go.
struct TemporaryPlace {
  // Empty for the system's temporary folder.
  std::string folder;
  // Workers that run as other users of the same group may need to get in.
  bool is_shared = false;
};

// The memory that a job may take for its map, and what it may do if that is not enough.
struct MemoryLimit {
  // Nothing if it takes what there is.
  std::optional<std::size_t> budget;
  // Set if the job cannot be partitioned: the error for one that does not fit.
  std::optional<Diagnostic> refusal;
  TemporaryPlace temporary;
  // The inputs whose values stay in memory even if the job is partitioned.
  std::vector<std::size_t> resident_inputs;
  // Whether the job will be divided into batches of whole features, and not cut as an overlay is.
  bool in_batches = false;
};

struct Inputs {
  // In the order in which they were given.
  std::vector<Table> tables;
  // Those of the layer options that were given, by the option's name.
  std::map<std::string_view, Table> option_tables = {};

  MemoryLimit limit = {};
  // Set if the inputs were too large for memory, which only tools with the option --memory need expect. The
  // tables then have no shapes, and have their values only if the tool groups the features by them.
  std::shared_ptr<Spill> spill = {};
  std::vector<Survey> spilled_surveys = {};

  // Null if the option was not given.
  const Table* table_of(const LayerOption& option) const;
  // Wherever the input's shapes are.
  Survey survey(std::size_t input) const;
  // The same as its survey's, but quicker to find.
  Kinds kinds(std::size_t input) const;
  // The positions that a field or fields option names among the fields of its input.
  std::vector<std::size_t> fields(const Option& option, const Arguments& arguments) const;
  std::optional<std::size_t> field(const FieldOption& option, const Arguments& arguments) const;
};

}  // namespace overlace::processing
