// A GeoJSON file as blocks of whole features, which several threads parse while memory stays bounded.
#pragma once
#include <functional>

#include "layers/parse/feature_splitter.hpp"
#include "layers/parse/geojson_parser.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::driver {

class FeatureBlock {
 public:
  FeatureBlock(std::string text, std::vector<FeatureSplitter::Range> features);

  std::size_t size() const { return features_.size(); }
  // Throws std::invalid_argument with the cause.
  const GeoJsonFeature& parse(std::size_t feature, GeoJsonParser::Detail detail, GeoJsonParser& parser);
  // The integer id of a feature that parse() has refused, as a member or among its properties.
  std::optional<std::int64_t> id_of(std::size_t feature, bool is_property) const;

 private:
  std::string text_, rewritten_;
  std::vector<FeatureSplitter::Range> features_;
};

// It runs on any thread, and returns what is then to be done on the caller's, in the file's order.
using BlockWork = std::function<std::function<void()>(FeatureBlock&)>;

// Returns what was found around the features. Throws Failure if the file cannot be read.
FeatureSplitter for_each_block(const std::string& path, detail::Workers& workers, const BlockWork& work);

}  // namespace overlace::driver
