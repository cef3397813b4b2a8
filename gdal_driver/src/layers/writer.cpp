#include "layers/writer.hpp"

#include <utility>

#include "layers/output/file_sink.hpp"
#include "layers/output/layer_sink.hpp"
#include "layers/output/packed_sink.hpp"
#include "layers/staging.hpp"

namespace overlace::driver {

std::unique_ptr<Sink> open_output(const std::string& path, const WriteOptions& options, Notes& notes) {
  Destination to(path, options);
  const auto open = to.packing == Packing::none ? file_sink : packed_sink;
  return open(std::move(to), notes);
}

std::unique_ptr<Sink> open_output(GDALDataset& dataset, const WriteOptions& given, Notes& notes) {
  WriteOptions options = given;
  if (options.layer_name.empty()) options.layer_name = "result";
  output_type(wkbUnknown, options);
  const std::string description = GDALGetDescription(&dataset);
  const std::string name = description.empty() ? "the dataset" : redact(description);
  Format format = describe_format(GDALGetDatasetDriver(&dataset), options);
  check_layer_is_free(&dataset, name, format, options);
  return std::make_unique<LayerSink>(&dataset, false, name, std::move(format), std::move(options), notes);
}

std::optional<std::vector<Field>> existing_fields(const std::string& path, const WriteOptions& options) {
  const Destination destination(path, options);
  const GdalErrors errors;
  const DatasetPtr dataset =
      can_be_staged(destination.path) ? destination.open(unpacked_path(destination), false) : nullptr;
  OGRLayerH layer =
      dataset ? existing_layer(dataset.get(), destination.options.layer_name, destination.format) : nullptr;
  return layer ? std::optional(fields_of(layer)) : std::nullopt;
}

}  // namespace overlace::driver
