#include "layers/geojson/feature_blocks.hpp"

#include <cpl_json.h>

#include <utility>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"

namespace overlace::driver {

FeatureBlock::FeatureBlock(std::string text, std::vector<FeatureSplitter::Range> features)
    : text_(std::move(text)), features_(std::move(features)) {
  text_.append(GeoJsonParser::padding, ' ');
}

const GeoJsonFeature& FeatureBlock::parse(std::size_t feature, GeoJsonParser::Detail detail,
                                          GeoJsonParser& parser) {
  const auto [begin, end] = features_[feature];
  try {
    return parser.parse(std::string_view(text_).substr(begin, end - begin), detail);
  } catch (const MalformedJson&) {
    // GDAL's parser takes such lapses as a tab within a text, or a comma before a bracket.
    const GdalErrors errors;
    CPLJSONDocument lenient;
    if (!lenient.LoadMemory(text_.substr(begin, end - begin))) throw;
    rewritten_ = lenient.GetRoot().Format(CPLJSONObject::PrettyFormat::Plain);
  }
  const std::size_t size = rewritten_.size();
  rewritten_.append(GeoJsonParser::padding, ' ');
  return parser.parse({rewritten_.data(), size}, detail);
}

std::optional<std::int64_t> FeatureBlock::id_of(std::size_t feature, bool is_property) const {
  const auto [begin, end] = features_[feature];
  const GdalErrors errors;
  CPLJSONDocument lenient;
  if (!lenient.LoadMemory(text_.substr(begin, end - begin))) return {};
  const CPLJSONObject id = lenient.GetRoot().GetObj(is_property ? "properties/id" : "id");
  const bool is_integer =
      id.GetType() == CPLJSONObject::Type::Integer || id.GetType() == CPLJSONObject::Type::Long;
  return is_integer ? std::optional<std::int64_t>(id.ToLong()) : std::nullopt;
}

FeatureSplitter for_each_block(const std::string& path, detail::Workers& workers, const BlockWork& work) {
  constexpr std::size_t block_bytes = 1 << 18, blocks_per_thread = 4;
  FeatureSplitter splitter;
  std::string pending;
  std::size_t wanted = block_bytes;
  std::vector<FeatureBlock> blocks;

  const auto split = [&] {
    std::vector<FeatureSplitter::Range> features;
    std::string rest = pending.substr(splitter.split(pending, features));
    // Doubling keeps the time linear for a feature of any size.
    wanted = std::max(block_bytes, 2 * rest.size());
    rest.reserve(wanted + block_bytes / 2);
    std::string text = std::exchange(pending, std::move(rest));
    if (!features.empty()) blocks.emplace_back(std::move(text), std::move(features));
  };
  const auto run_blocks = [&] {
    std::vector<std::function<void()>> sequels(blocks.size());
    workers.for_each(blocks.size(), 1, [&](std::size_t i) { sequels[i] = work(blocks[i]); });
    blocks.clear();
    for (const auto& sequel : sequels) sequel();
  };
  read_pieces(path, [&](std::string_view piece) {
    if (pending.append(piece).size() >= wanted) split();
    if (blocks.size() >= blocks_per_thread * workers.count()) run_blocks();
    return true;
  });
  split();
  run_blocks();
  return splitter;
}

}  // namespace overlace::driver
