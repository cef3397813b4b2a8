#include "preview/preview.hpp"

#include <gdal.h>

#include <cmath>
#include <numbers>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/progress.hpp"
#include "preview/canvas.hpp"

namespace overlace::driver {
namespace {

// From the map to pixels.
struct PictureFrame {
  PictureFrame(const Box& box, const Crs& crs, int size) {
    if (box.empty()) return;
    centre = {box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2};
    // Degrees of longitude shrink towards the poles.
    const bool geographic = is_in_degrees(crs);
    const double stretch =
        geographic && std::abs(centre.y) < 85 ? std::cos(centre.y * std::numbers::pi / 180) : 1;
    const double half_wide = (box.max.x - centre.x) * stretch, half_high = box.max.y - centre.y;
    const double longer = std::max({half_wide, half_high, 1e-300}), margin = 0.03 * size;
    const auto pixels = [&](double half) {
      return std::max<int>(size / 4, std::lround(half / longer * (size - 2 * margin) + 2 * margin));
    };
    width = pixels(half_wide), height = pixels(half_high);
    scale.y = (size / 2.0 - margin) / longer;
    scale.x = scale.y * stretch;
  }

  Point operator()(Point point) const {
    const auto near = [](double offset) { return std::clamp(offset, -1e12, 1e12); };
    return {width / 2.0 + near((point.x - centre.x) * scale.x),
            height / 2.0 - near((point.y - centre.y) * scale.y)};
  }

  int width = smallest_preview, height = smallest_preview;
  Point centre{0, 0}, scale{1, 1};
};

class Painter {
 public:
  Painter(const PictureFrame& frame) : canvas(frame.width, frame.height), frame_(frame) {}

  void fill(const Layer& layer, FeatureIndex feature, Colour colour) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (path.kind < PathKind::shell) continue;
      // The rings of an input may run either way.
      double turning = 0;
      each_segment(path, [&](Point from, Point to) { turning += (from.x + to.x) * (to.y - from.y); });
      const bool reversed = (turning > 0) == (path.kind == PathKind::hole);
      each_segment(path, [&](Point from, Point to) {
        reversed ? canvas.add_edge(to, from) : canvas.add_edge(from, to);
      });
    }
    canvas.fill(colour);
  }

  // Only the paths of this kind; shells stand for all rings.
  void stroke(const Layer& layer, FeatureIndex feature, PathKind kind, double width, Colour colour) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (std::min(path.kind, PathKind::shell) != kind) continue;
      each_segment(path, [&](Point from, Point to) { canvas.stroke({from, to}, width, colour); });
    }
  }

  Canvas canvas;

 private:
  template <class Visit>
  void each_segment(const Path& path, const Visit& visit) const {
    Point last = frame_(path.kind == PathKind::line ? path.points.front() : path.points.back());
    for (const Point point : path.points) {
      const Point next = frame_(point);
      visit(last, next);
      last = next;
    }
  }

  PictureFrame frame_;
};

struct DrawnRow {
  std::size_t number;
  // If the tool chose one.
  std::optional<Colour> colour = {};
};
using ShapeVisitor = std::function<void(const Layer& layer, FeatureIndex feature, const DrawnRow& row)>;

void visit_rows(const Scene& scene, const Control& control, const ShapeVisitor& visit) {
  constexpr std::size_t step = 512;
  if (!scene.result.schema.type) return;
  RowBuffer buffer(scene.result.schema.fields);
  scene.result.for_each_batch([&](const RowSource& rows) {
    for (std::size_t begin = 0; begin < rows.size; begin += step) {
      report_progress(control, std::lerp(rows.from, rows.to, static_cast<double>(begin) / rows.size));
      buffer.clear();
      rows.fill(begin, std::min(begin + step, rows.size), buffer);
      for (FeatureIndex i = 0; i < buffer.shapes.size(); ++i)
        visit(buffer.shapes, i,
              {begin + i, rows.colour ? std::optional(rows.colour(begin + i)) : std::nullopt});
    }
  });
}

void visit_context(const Scene& scene, const Control& control, const ShapeVisitor& visit) {
  for (const Layer& layer : scene.context) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      if (feature % 512 == 0) report_progress(control, 0);
      visit(layer, feature, {feature});
    }
  }
}

// How many paths there are of each kind, and where.
struct ShapeCensus {
  Box box;
  std::array<std::size_t, 4> paths{};

  void operator()(const Layer& layer, FeatureIndex feature, const DrawnRow& /*row*/) {
    box.add(layer.bounds(feature));
    for (std::size_t i = 0; i < layer.path_count(feature); ++i)
      ++paths[static_cast<int>(layer.path(feature, i).kind)];
  }
  bool has(PathKind kind) const { return paths[static_cast<int>(kind)] > 0; }
  // The more there are, the finer.
  double pen(PathKind kind, int size) const {
    const double spacing = size / std::sqrt(paths[static_cast<int>(kind)] + 1.0);
    if (kind == PathKind::point) return std::clamp(spacing / 8, 1.5, 9.0);
    return kind == PathKind::line ? std::clamp(spacing / 12, 0.8, 2.5) : std::clamp(spacing / 60, 0.6, 1.3);
  }
};

// The result, with its inputs if they are not much larger.
Box shown_box(const Box& result, Box context) {
  context.add(result);
  const auto span = [](const Box& box) { return std::max(box.max.x - box.min.x, box.max.y - box.min.y); };
  return result.empty() || span(result) == 0 || span(context) < 2.5 * span(result) ? context : result;
}

void write_png(const Canvas& canvas, int width, int height, const std::string& path) {
  GdalErrors errors;
  GDALDriverH memory = GDALGetDriverByName("MEM"), png = GDALGetDriverByName("PNG");
  if (!memory || !png) throw Failure(code::cannot_write, "{option} needs GDAL's PNG driver", option::preview);
  const DatasetPtr image(GDALCreate(memory, "", width, height, 3, GDT_Byte, nullptr));
  std::vector<unsigned char> bytes = canvas.bytes();
  errors.check(image && GDALDatasetRasterIO(image.get(), GF_Write, 0, 0, width, height, bytes.data(), width,
                                            height, GDT_Byte, 3, nullptr, 3, 3 * width, 1) == CE_None,
               "cannot make the preview");
  const DatasetPtr file(GDALCreateCopy(png, path.c_str(), image.get(), TRUE, nullptr, nullptr, nullptr));
  errors.check(file != nullptr, "cannot write the preview");
}

}  // namespace

void write_preview(const Scene& scene, int size, const std::string& path, const Control& control) {
  ShapeCensus result, context;
  visit_rows(scene, share_of(control, 0, 0.2), std::ref(result));
  visit_context(scene, control, std::ref(context));
  const PictureFrame frame(shown_box(result.box, context.box), scene.result.schema.crs, size);
  Painter painter(frame);
  Canvas& canvas = painter.canvas;

  visit_context(scene, control, [&](const Layer& layer, FeatureIndex feature, const DrawnRow&) {
    painter.fill(layer, feature, context_colour);
  });
  canvas.lay_coat(0.12);
  const auto stroke_context = [&](std::initializer_list<PathKind> kinds, double opacity) {
    visit_context(scene, control, [&](const Layer& layer, FeatureIndex feature, const DrawnRow&) {
      for (const PathKind kind : kinds)
        painter.stroke(layer, feature, kind, 0.7 * context.pen(kind, size), context_colour);
    });
    canvas.lay_coat(opacity);
  };
  stroke_context({PathKind::shell, PathKind::line}, 0.6);

  if (result.has(PathKind::shell)) {
    visit_rows(scene, share_of(control, 0.2, 0.5),
               [&](const Layer& layer, FeatureIndex feature, const DrawnRow& row) {
                 painter.fill(layer, feature,
                              row.colour.value_or(shade(category_colour(row.number), row.number)));
               });
    const double filled = canvas.coat_area(), pen = result.pen(PathKind::shell, size);
    canvas.lay_coat(1);
    visit_rows(scene, share_of(control, 0.5, 0.8),
               [&](const Layer& layer, FeatureIndex feature, const DrawnRow&) {
                 painter.stroke(layer, feature, PathKind::shell, pen, ink);
               });
    // Borders fade where they would hide the colours.
    canvas.lay_coat(std::clamp(0.1 * filled / (canvas.coat_area() + 1), 0.15, 0.8));
  }
  // Points that make a result, as for a hull, show on top of it.
  stroke_context({PathKind::point}, result.has(PathKind::point) ? 0.5 : 1);
  for (const PathKind kind : {PathKind::line, PathKind::point}) {
    if (!result.has(kind)) continue;
    visit_rows(scene, share_of(control, 0.8, 1),
               [&](const Layer& layer, FeatureIndex feature, const DrawnRow& row) {
                 const Colour colour = row.colour ? deepen(*row.colour) : mark_colour;
                 painter.stroke(layer, feature, kind, result.pen(kind, size), colour);
               });
    canvas.lay_coat(1);
  }
  write_png(canvas, frame.width, frame.height, path);
}

}  // namespace overlace::driver
