#include "verify/read_back.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "verify/plain_ogr.hpp"

namespace overlace::driver {
namespace {

// These store a row's coordinates as they are, unless an option says otherwise.
bool keeps_coordinates(std::string_view driver) {
  return is_one_of(driver, {"GPKG", "SQLite", "PostgreSQL", "ESRI Shapefile", "FlatGeobuf", "GeoJSON", "CSV",
                            "GML", "Parquet", "Arrow"});
}

// The others among these reproject, or round to a grid of their own.
bool keeps_rows(std::string_view driver) {
  return keeps_coordinates(driver) ||
         is_one_of(driver, {"GeoJSONSeq", "KML", "LIBKML", "OpenFileGDB", "MapInfo File"});
}

class ReadBackSink final : public Sink {
 public:
  ReadBackSink(std::unique_ptr<Sink> writer, WrittenLayer written, std::optional<Verification>& findings)
      : writer_(std::move(writer)),
        written_(std::move(written)),
        address_(parse_address(written_.name)),
        options_(option_list(written_.layer_options)),
        findings_(findings) {}

  void begin(const Schema& schema) override {
    has_shapes_ = schema.type.has_value();
    try {
      if (written_.appends) expected_ = read();
    } catch (const Unreadable& reason) {
      // A layer that is not there yet starts empty.
      if (path_exists(address_.dataset) && !is_folder(address_.dataset) && !lacks_layer_ &&
          file_size(address_.dataset) > 0)
        unknown_start_ = reason.what();
    }
    Schema watched = schema;
    if (schema.restore_arcs) watched.restore_arcs = [&] { return curves_ = schema.restore_arcs(); };
    writer_->begin(watched);
  }

  void write(const RowSource& rows, const Control& control) override {
    std::mutex mutex;
    const auto fill = [&](std::size_t begin, std::size_t end, RowBuffer& batch) {
      const auto first = static_cast<FeatureIndex>(batch.shapes.size());
      rows.fill(begin, end, batch);
      const std::scoped_lock lock(mutex);
      expected_.rows += end - begin;
      for (FeatureIndex row = first; row < batch.shapes.size(); ++row) {
        // OGR draws other chords for an arc than we did.
        std::string curved;
        if (curves_) write_wkb({batch.shapes, row}, WkbType::any, false, false, curved, curves_);
        const std::size_t parts =
            curves_ ? expected_.add(read_plainly(curved), 0) : expected_.add(batch.shapes, row);
        if (written_.explodes_collections && has_shapes_ && parts > 1) expected_.rows += parts - 1;
      }
    };
    writer_->write({rows.size, fill}, control);
  }

  void finish() override {
    writer_->finish();
    if (!findings_) findings_.emplace();
    const std::string name = redact(written_.name);
    try {
      if (!unknown_start_.empty()) throw Unreadable(unknown_start_);
      if (const std::string what = compare(read()); !what.empty())
        findings_->differences.push_back({name, "the rows have " + what});
    } catch (const Unreadable& reason) {
      // In some formats, a file without rows is no layer.
      if (expected_.rows == 0) return;
      (is_damaged_ ? findings_->differences : findings_->undecided)
          .push_back({name, std::string("not read back: ") + reason.what()});
    }
  }

 private:
  struct Contents {
    std::size_t rows = 0;
    PathSums sums;
    Box box;
    bool has_exact_shapes = false;

    // Returns the number of its parts.
    std::size_t add(const Layer& shapes, FeatureIndex row) {
      const std::size_t before = sums.parts;
      sums.add(shapes, row);
      box.add(shapes.bounds(row));
      return sums.parts - before;
    }
  };

  OGRLayer* find_layer(GDALDataset& dataset) const {
    std::string name = written_.layer_name.empty() ? address_.layer : written_.layer_name;
    const std::string_view driver = dataset.GetDriverName();
    const bool is_server = driver == "PostgreSQL";
    if (name.empty()) name = is_server ? "result" : CPLGetBasename(address_.dataset.c_str());
    if (const char* schema = options_.FetchNameValue("SCHEMA"); schema && is_server)
      name = schema + ("." + name.substr(name.find('.') + 1));
    if (OGRLayer* layer = dataset.GetLayerByName(name.c_str())) return layer;
    // A file of one layer may name it after itself.
    const bool names_layers =
        is_server || is_folder(address_.dataset) || driver == "GPKG" || driver == "SQLite";
    return !names_layers && dataset.GetLayerCount() == 1 ? dataset.GetLayer(0) : nullptr;
  }

  Contents read() {
    const GdalErrors held;
    is_damaged_ = lacks_layer_ = false;
    std::string path = address_.dataset;
    // A Shapefile without shapes is only its table.
    if (extension_of(path) == "shp" && !path_exists(path)) path = companion_file(path, "dbf").value_or(path);
    CPLStringList open_options;
    if (const char* column = options_.FetchNameValue("GEOMETRY_NAME"))
      open_options.SetNameValue("@GEOM_POSSIBLE_NAMES", column);
    const GDALDatasetUniquePtr dataset = open_plainly(path, open_options);
    const std::string driver = dataset->GetDriverName();
    if (!keeps_rows(driver)) throw Unreadable(driver + " does not give rows back as they were written");
    OGRLayer* layer = find_layer(*dataset);
    lacks_layer_ = !layer;
    if (!layer) throw Unreadable("OGR does not find the layer");
    Contents found;
    found.has_exact_shapes =
        keeps_coordinates(driver) && layer->GetGeomType() != wkbNone && !options_.FetchBool("RFC7946", false);
    is_damaged_ = true;
    scan_plainly(*dataset, *layer, [&](const OGRFeature&, const Layer& shape) {
      ++found.rows;
      found.add(shape, 0);
    });
    return found;
  }

  std::string compare(const Contents& found) const {
    if (found.rows != expected_.rows)
      return fmt::format("count {}, but OGR finds {}", expected_.rows, found.rows);
    if (!has_shapes_ || !found.has_exact_shapes) return {};
    // Text has at least 15 digits, and this leaves room for the rounding of long sums.
    const double magnitude = magnitude_of(expected_.box);
    double slack = 0x1p-36 * magnitude;
    if (const char* places = options_.FetchNameValue("COORDINATE_PRECISION"); places && CPLAtof(places) >= 0)
      slack += std::pow(10, -CPLAtof(places));
    if (const char* digits = options_.FetchNameValue("SIGNIFICANT_FIGURES"))
      slack += magnitude * std::pow(10, 1 - CPLAtof(digits));
    return expected_.sums.difference_from(found.sums, slack);
  }

  std::unique_ptr<Sink> writer_;
  WrittenLayer written_;
  LayerAddress address_;
  CPLStringList options_;
  std::optional<Verification>& findings_;
  Contents expected_;
  FindCurve curves_;  // if arcs are written
  // Why the rows that were there before could not be counted, if so.
  std::string unknown_start_;
  bool has_shapes_ = false;
  // How far the last reading came.
  bool lacks_layer_ = false, is_damaged_ = false;
};

}  // namespace

std::unique_ptr<Sink> read_back(std::unique_ptr<Sink> writer, WrittenLayer written,
                                std::optional<Verification>& findings) {
  return std::make_unique<ReadBackSink>(std::move(writer), std::move(written), findings);
}

}  // namespace overlace::driver
