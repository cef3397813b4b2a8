// One layer in an open dataset, in one transaction where the format has them.
#pragma once
#include "layers/direct/direct_inserters.hpp"
#include "layers/output/row_ids.hpp"

namespace overlace::driver {

// The result's own type, changed as -nlt and -explodecollections ask. Throws UsageError.
OGRwkbGeometryType output_type(OGRwkbGeometryType own, const WriteOptions& options);

// The layer that a new one of this name would clash with, or null.
OGRLayerH existing_layer(GDALDatasetH dataset, const std::string& name, const Format& format);
// Throws Failure if it exists and may be neither replaced nor added to.
void check_layer_is_free(GDALDatasetH dataset, const std::string& output, const Format& format,
                         const WriteOptions& options);

class LayerSink : public Sink {
 public:
  // `options` has the layer's name. A dataset of our own is closed right after this ends, and so need
  // not be told of what goes past GDAL. With `earlier`, the new layer is made for being appended to that one.
  // With `hand_over`, the rows of a new layer may go straight into its file.
  LayerSink(GDALDatasetH dataset, bool is_own, std::string output, Format format, WriteOptions options,
            Notes& notes, OGRLayerH earlier = nullptr, HandOver hand_over = {});
  ~LayerSink() override;

  void begin(const Schema& schema) override;
  void write(const RowSource& rows, const Control& control) override;
  void finish() override;

 private:
  // Whether the layer has, or is to have, a type with curves. `joined` is the one that gets more rows, if
  // any.
  bool takes_curves(const Schema& schema, OGRLayerH joined) const;
  void create_layer(const Schema& schema, InsertTarget& target);
  void join_layer(OGRLayerH layer, const Schema& schema, InsertTarget& target);
  void create_fields(std::vector<Field> fields, InsertTarget& target, GdalErrors& errors);
  void copy_fields(const Schema& schema, InsertTarget& target, GdalErrors& errors);
  void match_fields(OGRLayerH layer, const Schema& schema, InsertTarget& target);
  int add_field(const Field& field, GdalErrors& errors);
  void warn_of_losses(const Schema& schema, OGRwkbGeometryType type) const;
  void check_types(const EncodedRows& rows);
  void check_one_kind(WkbType type);
  bool delete_layer(OGRLayerH layer);

  GDALDatasetH dataset_;
  bool is_own_;
  std::string output_;
  Format format_;
  WriteOptions options_;
  Notes& notes_;
  OGRLayerH earlier_;
  HandOver hand_over_;

  OGRLayerH layer_ = nullptr;
  bool in_transaction_ = false, is_unfinished_new_layer_ = false, is_joining_ = false;
  WkbType first_type_ = WkbType::any;
  RowEncoding encoding_;
  bool is_curved_ = false;
  std::optional<RowIds> ids_;
  std::unique_ptr<Inserter> inserter_;
};

}  // namespace overlace::driver
