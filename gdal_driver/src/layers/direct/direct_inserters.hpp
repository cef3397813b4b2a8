// Rows straight into a file whose empty layer GDAL has made and closed. Names, types and the CRS are thus
// GDAL's, and only the records are ours: they are encoded on all threads, and read back as GDAL's would.
#pragma once
#include "layers/output/inserter.hpp"

namespace overlace::driver {

// What is left of a new layer once its dataset is closed.
struct EmptyLayer {
  std::string path;
  std::vector<Field> fields;
  // For each of them the rows' column that fills it, if any does.
  std::vector<std::optional<std::size_t>> columns;
};

// Closes the dataset, and returns the path of its file.
using HandOver = std::function<std::string()>;

// Null, and `hand_over` is not called, if the format, an option or the layer is one for GDAL.
std::unique_ptr<Inserter> direct_inserter(const InsertTarget& target, RowEncoding& encoding, const Crs& crs,
                                          const HandOver& hand_over);

// Like the other inserters, these complete `encoding` with what they need.
std::unique_ptr<Inserter> csv_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                       RowEncoding& encoding);
std::unique_ptr<Inserter> flatgeobuf_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                              RowEncoding& encoding);
std::unique_ptr<Inserter> geojson_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                           RowEncoding& encoding);
std::unique_ptr<Inserter> shapefile_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                             RowEncoding& encoding);

}  // namespace overlace::driver
