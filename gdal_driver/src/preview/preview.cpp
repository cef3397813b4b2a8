#include "preview/preview.hpp"

#include <gdal.h>

#include <cmath>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/progress.hpp"
#include "preview/colouring.hpp"

namespace overlace::driver {
namespace {

constexpr double context_opacity = 0.12;

class Painter {
 public:
  // Unless `repeat` is 0, all is drawn again that much further east.
  Painter(Canvas& canvas, const PictureFrame& frame, double repeat) : canvas_(canvas), frames_{frame} {
    if (repeat != 0) frames_.emplace_back(frame).centre.x -= repeat;
  }

  void fill(const Layer& layer, FeatureIndex feature, Colour colour) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (path.kind < PathKind::shell) continue;
      // The rings of an input may run either way.
      double turning = 0;
      each_segment(path, [&](Point from, Point to) { turning += (from.x + to.x) * (to.y - from.y); });
      const bool reversed = (turning > 0) == (path.kind == PathKind::hole);
      each_segment(path, [&](Point from, Point to) {
        reversed ? canvas_.add_edge(to, from) : canvas_.add_edge(from, to);
      });
    }
    canvas_.fill(colour);
  }

  // Only the paths of this kind; shells stand for all rings.
  void stroke(const Layer& layer, FeatureIndex feature, PathKind kind, double width, Colour colour) {
    for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
      const Path path = layer.path(feature, i);
      if (std::min(path.kind, PathKind::shell) != kind) continue;
      each_segment(path, [&](Point from, Point to) { canvas_.stroke({from, to}, width, colour); });
    }
  }

 private:
  template <class Visit>
  void each_segment(const Path& path, const Visit& visit) const {
    for (const PictureFrame& frame : frames_) {
      Point last = frame(path.kind == PathKind::line ? path.points.front() : path.points.back());
      for (const Point point : path.points) {
        const Point next = frame(point);
        visit(last, next);
        last = next;
      }
    }
  }

  Canvas& canvas_;
  std::vector<PictureFrame> frames_;
};

void visit_rows(const Result& result, const Control& control,
                const std::function<void(const DrawnRow&)>& visit) {
  constexpr std::size_t step = 512;
  if (!result.schema.type) return;
  RowBuffer buffer(result.schema.fields);
  result.for_each_batch([&](const RowSource& rows) {
    for (std::size_t begin = 0; begin < rows.size; begin += step) {
      report_progress(control, std::lerp(rows.from, rows.to, static_cast<double>(begin) / rows.size));
      buffer.clear();
      rows.fill(begin, std::min(begin + step, rows.size), buffer);
      for (FeatureIndex i = 0; i < buffer.shapes.size(); ++i)
        if (buffer.shapes.path_count(i) > 0) visit({rows, begin + i, buffer, i});
    }
  });
}

void visit_context(const Scene& scene, const Control& control,
                   const std::function<void(const Layer&, FeatureIndex)>& visit) {
  for (const Layer& layer : scene.context) {
    for (FeatureIndex feature = 0; feature < layer.size(); ++feature) {
      if (feature % 512 == 0) report_progress(control, 0);
      visit(layer, feature);
    }
  }
}

// How many paths there are of each kind.
struct ShapeCensus {
  std::array<std::size_t, 4> paths{};

  void operator()(const Layer& layer, FeatureIndex feature) {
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

// The map itself, from the bottom up.
struct MapDrawing {
  const Scene& scene;
  const Colouring& colouring;
  const ShapeCensus& result;
  const PictureFrame& frame;
  int size;
  Canvas& canvas;
  Painter painter;
  ShapeCensus context = {};

  void draw(const Control& control) {
    visit_context(scene, control, [&](const Layer& layer, FeatureIndex feature) {
      context(layer, feature);
      painter.fill(layer, feature, context_colour);
    });
    canvas.lay_coat(context_opacity);
    stroke_context({PathKind::shell, PathKind::line}, 0.6, control);
    if (result.has(PathKind::shell)) draw_areas(share_of(control, 0, 0.8));
    // Points that make a result, as for a hull, show on top of it. On a large mesh they would hide it.
    if (!scene.result.mesh || context.paths[0] < 1000)
      stroke_context({PathKind::point}, result.has(PathKind::point) ? 0.5 : 1, share_of(control, 0.8, 0.8));
    for (const PathKind kind : {PathKind::line, PathKind::point})
      if (result.has(kind)) stroke_rows(kind, share_of(control, 0.8, 1));
  }

  bool shows_faults() const { return scene.result.schema.theme.kind == Theme::Kind::faults; }

  void stroke_context(std::initializer_list<PathKind> kinds, double opacity, const Control& control) {
    visit_context(scene, control, [&](const Layer& layer, FeatureIndex feature) {
      for (const PathKind kind : kinds)
        painter.stroke(layer, feature, kind, 0.7 * context.pen(kind, size), context_colour);
    });
    canvas.lay_coat(opacity);
  }

  void draw_areas(const Control& control) {
    visit_rows(scene.result, share_of(control, 0, 0.5), [&](const DrawnRow& row) {
      painter.fill(row.buffer.shapes, row.feature, colouring.colour(row, frame, false));
    });
    const double filled = canvas.coat_area(), pen = result.pen(PathKind::shell, size);
    // An invalid feature is a fault as a whole, and would hide the others.
    canvas.lay_coat(shows_faults() ? 0.5 : 1);
    if (shows_faults()) return stroke_rows(PathKind::shell, share_of(control, 0.5, 1));
    visit_rows(scene.result, share_of(control, 0.5, 1), [&](const DrawnRow& row) {
      painter.stroke(row.buffer.shapes, row.feature, PathKind::shell, pen, ink);
    });
    // Borders fade where they would hide the colours.
    canvas.lay_coat(std::clamp(0.1 * filled / (canvas.coat_area() + 1), 0.15, 0.8));
  }

  void stroke_rows(PathKind kind, const Control& control) {
    const double pen = result.pen(kind, size);
    const double width = shows_faults() ? std::max(2 * pen, 1.5 + size / 1000.0) : pen;
    visit_rows(scene.result, control, [&](const DrawnRow& row) {
      painter.stroke(row.buffer.shapes, row.feature, kind, width, colouring.colour(row, frame, true));
    });
    canvas.lay_coat(1);
  }
};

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
  const Crs& crs = scene.result.schema.crs;
  const std::unique_ptr<Colouring> colouring = choose_colouring(scene.result, scene.field);
  ShapeCensus census;
  ShownArea area(crs);
  visit_rows(scene.result, share_of(control, 0, 0.2), [&](const DrawnRow& row) {
    const Layer& shapes = row.buffer.shapes;
    census(shapes, row.feature);
    for (std::size_t i = 0; i < shapes.path_count(row.feature); ++i) area.add(shapes.path(row.feature, i));
    colouring->see(row);
  });
  Legend legend = colouring->settle(!census.has(PathKind::shell));
  if (!scene.context.empty())
    legend.backdrop = LegendEntry{"Input", {blend(white, context_colour, 1.5 * context_opacity)}};

  // A tall map leaves the picture wide enough for the legend.
  const Box box = area.box(scene.context);
  const int width = std::max(PictureFrame(box, crs, size, size, size).width, size * 2 / 3);
  const LegendStrip strip(std::move(legend), width, size);
  PictureFrame frame(box, crs, size, width, size - strip.height());
  frame.width = width;
  if (width < size) frame.height = size - strip.height();

  const int height = frame.height + strip.height();
  Canvas canvas(width, height);
  MapDrawing{scene, *colouring, census, frame, size, canvas, Painter(canvas, frame, area.repeat())}.draw(
      share_of(control, 0.2, 1));
  strip.draw(canvas, frame.height, frame.pixel_length(crs));
  write_png(canvas, width, height, path);
}

}  // namespace overlace::driver
