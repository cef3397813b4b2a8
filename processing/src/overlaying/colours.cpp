#include "overlaying/colours.hpp"

#include <algorithm>

namespace overlace::processing {
namespace {

// A layer's own name is the shorter, but another file's layer may have it too.
std::vector<std::string> legend_names(std::span<const Table* const> layers) {
  std::vector<std::string> names;
  for (const Table* layer : layers) {
    const auto namesakes = std::ranges::count(layers, layer->layer_name, &Table::layer_name);
    names.push_back(namesakes > 1 || layer->layer_name.empty() ? layer->name : layer->layer_name);
  }
  return names;
}

}  // namespace

std::function<Swatch(std::size_t)> overlay_colours(const Rows& rows, std::span<const Table* const> layers) {
  const std::size_t count = layers.size();
  // Zones show best in the hues, and the finer layers in their shades.
  const auto features_in = [](const Table* table) { return table->size(); };
  const std::size_t coarsest = std::ranges::min_element(layers, {}, features_in) - layers.begin();
  std::size_t deepest = 1;
  for (std::size_t row = 0; row < rows.size(); ++row)
    deepest = std::max(deepest, rows.features(row, coarsest).size());

  return [=, names = legend_names(layers)](std::size_t row) -> Swatch {
    std::size_t covering = 0, last = 0, depth = 0;
    for (std::size_t layer = 0; layer < count; ++layer) {
      const std::size_t features = rows.features(row, layer).size();
      if (features > 0) ++covering, last = layer;
      depth += features;
    }
    if (covering == 0) return {gap_colour, "Gap", SIZE_MAX};
    if (deepest > 1)
      return {ramp_colour(std::min(1.0, (depth - 1.0) / (deepest * count - 1))), counted(depth, "feature"),
              depth};
    if (covering == 1 && count > 1) return {shade(layer_colour(last), row), "Only " + names[last], last};
    const std::span<const FeatureIndex> zone = rows.features(row, coarsest);
    return {shade(category_colour(zone.empty() ? rows.features(row, last)[0] : zone[0]), row),
            count == 1   ? ""
            : count == 2 ? "In both"
                         : "In several",
            count};
  };
}

}  // namespace overlace::processing
