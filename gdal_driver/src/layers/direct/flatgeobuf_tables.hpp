// The flat buffers of FlatGeobuf 3: a feature, and the header.
#pragma once
#include "layers/output/batches.hpp"

namespace overlace::driver {

inline constexpr std::size_t flatgeobuf_node_size = 16;

class FlatGeobufHeader {
 public:
  // From a file without features. Throws std::invalid_argument if it is not one.
  explicit FlatGeobufHeader(std::string file);

  // Appends a feature, with its size before it. Each of the header's columns takes the record's of the same
  // position. Rings must be closed. It may be called from several threads.
  void append_feature(const Record& record, std::string& out) const;
  // The start of the file, up to the index.
  std::string completed(std::size_t features, const Box& extent) const;

 private:
  std::string file_;
  WkbType type_;
  bool has_z_;
  std::vector<std::uint8_t> column_types_;
};

}  // namespace overlace::driver
