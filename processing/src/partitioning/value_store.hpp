// A layer's ids and attribute values on disk, by feature.
#pragma once
#include "partitioning/spill_files.hpp"
#include "table/table.hpp"

namespace overlace::processing {

// One value of a column to bytes, and back onto the end of a column of the same type.
void pack_value(const Column& column, std::size_t row, Bytes& out);
void unpack_value(Unpacker& in, Column& column);

class ValueStore {
 public:
  // Its two files have names that start so.
  explicit ValueStore(const std::string& prefix);

  // Features are numbered in the order in which they come.
  void add(const Table& chunk);
  void close();

  std::size_t bytes() const { return values_.size(); }
  // Replaces the table's ids and values by those of these features, which ascend. A table without fields
  // gets only the ids.
  void load(std::span<const FeatureIndex> features, Table& into) const;

 private:
  std::string prefix_;
  SpillWriter values_, starts_;
};

}  // namespace overlace::processing
