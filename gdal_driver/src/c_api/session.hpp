// What stands behind the C API's job handle. Everything here throws UsageError, Failure or Cancelled.
#pragma once
#include <deque>
#include <map>

#include "arrow/stream.hpp"
#include "overlace/overlace.h"
#include "request/request.hpp"

namespace overlace::driver {

// A result in memory, with the arrays that have been handed out of it.
class KeptResult {
 public:
  // Shared with the Arrow streams that are made of it.
  std::shared_ptr<MemoryTable> table = std::make_shared<MemoryTable>();

  const overlace_wkb* shapes();
  const double* numbers(std::string_view field);
  const char* const* texts(std::string_view field);

 private:
  std::size_t position_of(std::string_view field) const;

  std::vector<overlace_wkb> shapes_;
  std::map<std::size_t, std::vector<double>> numbers_;
  std::map<std::size_t, std::vector<const char*>> texts_;
  std::deque<std::string> kept_texts_;
};

class Session {
 public:
  void add_wkb(std::span<const overlace_wkb> shapes, const char* crs);
  void add_numbers(const std::string& field, std::span<const double> values);
  void add_texts(const std::string& field, std::span<const char* const> values);
  void add_arrow(ArrowArrayStream& stream);
  void add_layer(OGRLayer& layer);
  void add_path(const std::string& path);

  void write_result(ArrowArrayStream& out) const;
  // Returns what --verify or --fail objects to, if anything.
  std::optional<Diagnostic> run(std::span<const std::string> words);
  void combine(std::string_view operation);
  void forget_run();

  GDALDataset* output = nullptr;
  std::function<bool(double)> progress;
  std::string report;
  std::optional<KeptResult> result;

 private:
  MemoryTable& table_for_field(const std::string& field, std::size_t count);

  std::string next_name() const;
  void check_edges(const Request& request) const;

  std::deque<MemoryTable> tables_;
  // Of the inputs that came as Arrow streams, with their names.
  std::vector<std::pair<std::string, GeometryColumn>> geometry_columns_;
  std::vector<Input> inputs_;
};

}  // namespace overlace::driver
