// Boxes around the mask's shapes are taken to the layer's CRS as polygons, with their seams and poles, and
// the boxes around their images choose the features. Features are cut to boxes that are wider still, by
// hundreds of kilometres where the result's CRS has room for that. So only the like of continents and oceans
// is cut at all, and the cut lies far from anything in the result.
#include "layers/input/neighbourhood.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "layers/crs.hpp"
#include "overlace/internal/box_cut.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

// In metres. PROJ's ways there and back may use different datum shifts, which differ by less than this.
constexpr double datum_margin = 500;

// A few boxes that hold all paths, whatever their order: one for each cell of a grid in which a path starts.
// The grid coarsens as it fills.
std::vector<Box> boxes_around_paths(const RawLayer& layer, detail::Workers& workers) {
  constexpr std::size_t most_cells = 32;
  double side = 1e4 / layer.chart().metres_per_unit;
  std::map<Point, Box> cells;
  const auto add = [&](Table& chunk) {
    for (FeatureIndex feature = 0; feature < chunk.shapes.size(); ++feature) {
      for (std::size_t i = 0; i < chunk.shapes.path_count(feature); ++i) {
        const Box box = extent_of(chunk.shapes.path(feature, i).points);
        cells[{std::floor(box.min.x / side), std::floor(box.min.y / side)}].add(box);
        for (; cells.size() > most_cells; side *= 2) {
          std::map<Point, Box> coarser;
          for (const auto& [cell, held] : cells)
            coarser[{std::floor(cell.x / 2), std::floor(cell.y / 2)}].add(held);
          cells = std::move(coarser);
        }
      }
    }
  };
  Notes told_later;
  layer.scan(1 << 16, {}, told_later, add, [&](std::size_t) { workers.poll(); });
  std::vector<Box> boxes;
  boxes.reserve(cells.size());
  for (const auto& [cell, box] : cells) boxes.push_back(box);
  return boxes;
}

double area_of(const Box& box) { return (box.max.x - box.min.x) * (box.max.y - box.min.y); }

}  // namespace

void confine_to_neighbourhood(RawLayer& layer, const Reprojection& onward, const RawLayer& mask,
                              double metres, Cutting cutting, detail::Workers& workers) {
  const Reprojection back(*definition_of(mask.crs()),
                          *definition_of((same_crs(mask.crs(), layer.crs()) ? mask : layer).crs()));
  if (!back.is_possible() || !layer.chart().ground || !mask.chart().ground) return;
  metres += datum_margin;

  // Headers can be out of date, so they only ever spare the pass over the mask.
  if (const auto own = layer.extent(), masks = mask.extent();
      own && masks && !own->empty() && !masks->empty()) {
    const auto near = back.cover({&*masks, 1}, metres), around = back.cover({&*masks, 1}, metres + 3e5);
    const auto holds = [&](const Box& box) { return box.contains(own->min) && box.contains(own->max); };
    const bool is_few = layer.feed->count().value_or(100) < 100;
    if (near && around && std::ranges::any_of(*around, holds) &&
        (is_few || area_of(*own) <= 2 * area_of((*near)[0])) && onward.cover({&*own, 1}, 0))
      return;
  }

  std::vector<Box> boxes = boxes_around_paths(mask, workers);
  // Without new vertices, the mask's edges leave their course by a share of their length.
  if (std::isinf(layer.options.densify))
    for (Box& box : boxes)
      box = mask.chart().widened(
          box, (box.max.x - box.min.x + box.max.y - box.min.y) / 8 * mask.chart().metres_per_unit);
  const auto near = back.cover(boxes, metres);
  if (!near || near->empty()) return;
  Neighbourhood found{.near = layer.chart().with_copies(*near),
                      .only_polygons = cutting == Cutting::polygons};
  for (const double further : {3e5, 2e4, 1e2}) {
    const auto cut = cutting == Cutting::none ? std::nullopt : back.cover(boxes, metres + further);
    if (!cut) continue;
    found.cut = layer.chart().with_copies(*cut);
    if (onward.cover(*cut, 0)) break;
  }
  layer.neighbourhood = std::move(found);
}

}  // namespace overlace::driver
