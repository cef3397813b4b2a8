// The last step of a row's way: into a layer that exists.
#pragma once
#include "layers/output/batches.hpp"
#include "layers/output/format.hpp"

struct sqlite3;

namespace overlace::driver {

class Inserter {
 public:
  virtual ~Inserter() = default;
  // From any thread, but one at a time.
  virtual void insert(const EncodedRows& rows) = 0;
  virtual void finish() {}
};

struct InsertTarget {
  OGRLayerH layer;
  std::string name;  // of the output, for messages
  const Format& format;
  Notes& notes;
  // The layer's field for each of the rows', or -1, and for their WKT.
  std::vector<int> fields;
  int wkt_field = -1;
};

// Both complete `encoding` with what they need.
std::unique_ptr<Inserter> feature_inserter(const InsertTarget& target, RowEncoding& encoding);
// For a new, empty table, within a transaction. GDAL's view of the layer is stale afterwards.
std::unique_ptr<Inserter> geopackage_inserter(sqlite3* connection, const InsertTarget& target,
                                              RowEncoding& encoding);

// Many of GDAL's drivers go on after a failed write. This throws Failure if errno tells of one.
void check_disk(const std::string& name);

}  // namespace overlace::driver
