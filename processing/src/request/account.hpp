// What became of a tool's inputs. The summary and the report are made from it.
#pragma once
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "diagnostics/errors.hpp"

namespace overlace {
struct Remark;
}

namespace overlace::processing {

// Where one input's area, length or points went. Each feature counts in full, also where it overlaps another.
struct Balance {
  int dimension = 2;
  double read = 0;       // in the features, as they were given
  double in_result = 0;  // in the rows that carry one of them
};

struct InputAccount {
  // The caller knows these four of the layers that it read. A tool sets them only for a layer that it adds.
  std::string name;
  bool partial = false;  // only the features near the other layers were read
  std::size_t features = 0, vertices = 0;

  // Feature ids.
  std::vector<std::int64_t> repaired, collapsed, empty, lost_parts, merged_away;
  std::vector<Balance> balances;

  void record(const Remark& remark, std::int64_t id);
};

// One finding of --verify.
struct Difference {
  std::string features;  // as "roads.shp feature 12 with zones.gpkg feature 3"
  std::string what;
};

struct Verification {
  std::size_t rows_checked = 0;
  std::vector<Difference> differences;
  // What GEOS itself could not compute.
  std::vector<Difference> undecided;
};

struct FaultCount {
  std::string_view problem;
  std::size_t count;
};

struct Account {
  // By position. The last ones may be missing, if there is nothing to say of them.
  std::vector<InputAccount> inputs;
  // Into which the job was divided; 0 if it was done whole.
  std::size_t partitions = 0;
  // The step to which crowded points were rounded; 0 if the tool does not round.
  double grid = 0;
  std::size_t merged_pieces = 0;
  double merged_area = 0;
  std::size_t dropped_pieces = 0;
  double dropped_area = 0;
  std::optional<Verification> verification;
  // From a tool that looks for faults: each kind that it knows, and whether any fault is an objection.
  std::vector<FaultCount> faults;
  bool must_be_faultless = false;

  InputAccount& input(std::size_t position) {
    if (position >= inputs.size()) inputs.resize(position + 1);
    return inputs[position];
  }
};

// "2 overlap, 1 gap"
Message list_faults(const Account& account);
// What the user asked to have ruled out, and was found: a difference from GEOS, or a fault. The result is
// written all the same.
std::optional<Diagnostic> objection_in(const Account& account);

// For a tool whose remarks are all on its first input, whose features have these ids.
Account account_of(std::span<const Remark> remarks, std::span<const std::int64_t> ids);

}  // namespace overlace::processing
