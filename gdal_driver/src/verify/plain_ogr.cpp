#include "verify/plain_ogr.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "layers/gdal_errors.hpp"
#include "layers/input/confined.hpp"
#include "layers/input/offline.hpp"

namespace overlace::driver {
namespace {

void add_ogr_curve(const OGRSimpleCurve& curve, PathKind kind, Layer& out) {
  std::vector<Point> points(curve.getNumPoints());
  for (int i = 0; i < curve.getNumPoints(); ++i) points[i] = {curve.getX(i), curve.getY(i)};
  out.add_path({kind, points});
}

void add_ogr_geometry(const OGRGeometry& geometry, Layer& out) {
  if (geometry.IsEmpty()) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (geometry.hasCurveGeometry()) {
    constexpr double degrees_per_chord = 1;
    const std::unique_ptr<OGRGeometry> linear(geometry.getLinearGeometry(degrees_per_chord));
    if (!linear) throw std::invalid_argument("its arcs cannot be made linear");
    add_ogr_geometry(*linear, out);
  } else if (type == wkbPoint) {
    const Point point{geometry.toPoint()->getX(), geometry.toPoint()->getY()};
    out.add_path({PathKind::point, {&point, 1}});
  } else if (type == wkbLineString) {
    add_ogr_curve(*geometry.toLineString(), PathKind::line, out);
  } else if (type == wkbPolygon || type == wkbTriangle) {
    const OGRPolygon& polygon = *geometry.toPolygon();
    for (const OGRLinearRing* ring : polygon)
      add_ogr_curve(*ring, ring == polygon.getExteriorRing() ? PathKind::shell : PathKind::hole, out);
  } else if (OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface)) {
    for (const OGRPolygon* patch : *geometry.toPolyhedralSurface()) add_ogr_geometry(*patch, out);
  } else {
    for (const OGRGeometry* member : *geometry.toGeometryCollection()) add_ogr_geometry(*member, out);
  }
}

std::string through_archive(const std::string& path) {
  const std::string extension = extension_of(path);
  if (path.starts_with("/vsi") || !path_exists(path)) return path;
  if (extension == "zip" && !lower_case(path).ends_with(".gdb.zip")) return "/vsizip/{" + path + "}";
  if (extension == "tar" || extension == "tgz" || lower_case(path).ends_with(".tar.gz"))
    return "/vsitar/" + path;
  return extension == "gz" ? "/vsigzip/" + path : path;
}

bool is_stream(const std::string& path) {
  if (path.starts_with("/vsistd") || path.starts_with("/dev/std") || path.starts_with("/dev/fd/"))
    return true;
  VSIStatBufL status;
  return !path.starts_with("/vsi") && VSIStatL(path.c_str(), &status) == 0 && !VSI_ISREG(status.st_mode) &&
         !VSI_ISDIR(status.st_mode);
}

}  // namespace

GDALDatasetUniquePtr open_plainly(const std::string& path, CPLStringList options, bool confined) {
  if (is_stream(path.substr(STARTS_WITH_CI(path.c_str(), "CSV:") ? 4 : 0)))
    throw Unreadable("a pipe passes only once");
  const DefaultConfig any_object("OGR_GEOJSON_MAX_OBJ_SIZE", "0"), any_line("OGR_CSV_MAX_LINE_SIZE", "-1");
  const DefaultConfig no_side_file("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");
  if (options.FindName("WRITE_GFS") < 0) options.AddString("@WRITE_GFS=NO");
  GdalErrors errors;
  constexpr unsigned flags = GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR;
  const std::string inner = through_archive(path);
  const ReadOptions given{.open_options = {options.List(), options.List() + options.size()}};
  Notes told_already;
  const Offline offline(stays_offline(inner, {.confined = confined}, given), "", told_already);
  GDALDatasetH dataset = nullptr;
  try {
    dataset = confined ? open_confined(inner, flags, options)
                       : GDALOpenEx(inner.c_str(), flags, nullptr, options.List(), nullptr);
  } catch (const Failure& refusal) {
    throw Unreadable(refusal.what());
  }
  if (!dataset) throw Unreadable(cannot_open(path, errors.take()).what());
  return GDALDatasetUniquePtr(GDALDataset::FromHandle(dataset));
}

void scan_plainly(GDALDataset& dataset, OGRLayer& layer,
                  const std::function<void(const OGRFeature&, const Layer&)>& visit,
                  const std::function<bool(GIntBig)>& excused) {
  const DefaultConfig any_object("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  Notes told_already;
  const Offline offline(stays_offline(dataset.GetDescription(), {}, {}), "", told_already);
  GdalErrors errors;
  Layer shape;
  layer.ResetReading();
  while (const OGRFeatureUniquePtr feature{layer.GetNextFeature()}) {
    if (excused && excused(feature->GetFID())) {
      errors.take();
      continue;
    }
    if (errors.failed()) break;
    shape.clear();
    shape.add_feature();
    try {
      if (const OGRGeometry* geometry = feature->GetGeometryRef()) add_ogr_geometry(*geometry, shape);
    } catch (const std::invalid_argument& flaw) {
      throw Unreadable(fmt::format("feature {}: {}", feature->GetFID(), flaw.what()));
    }
    visit(*feature, shape);
    errors.take();
  }
  if (errors.failed()) throw Unreadable(redact(errors.take()));
}

Layer read_plainly(std::string_view wkb) {
  OGRGeometry* made = nullptr;
  OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &made, wkb.size());
  const std::unique_ptr<OGRGeometry> geometry(made);
  Layer shape;
  shape.add_feature();
  if (geometry) add_ogr_geometry(*geometry, shape);
  return shape;
}

void PathSums::add(const Layer& shapes, FeatureIndex feature) {
  for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
    const Path path = shapes.path(feature, i);
    const bool is_ring = path.kind >= PathKind::shell;
    const std::size_t count = path.points.size();
    const Point start = path.points[0];
    double twice_area = 0, run = 0;
    for (std::size_t j = 0; j + (is_ring ? 0 : 1) < count; ++j) {
      const Point from = path.points[j], to = path.points[(j + 1) % count];
      twice_area += (from.x - start.x) * (to.y - start.y) - (to.x - start.x) * (from.y - start.y);
      run += std::hypot(to.x - from.x, to.y - from.y);
    }
    if (is_ring) area += std::abs(twice_area) / (path.kind == PathKind::shell ? 2 : -2);
    (is_ring ? perimeter : length) += run;
    points += path.kind == PathKind::point;
    parts += path.kind != PathKind::hole;
    vertices += count;
  }
}

std::string PathSums::difference_from(const PathSums& plain, double slack) const {
  const auto words = [](const char* measure, double ours, double theirs) {
    return fmt::format("{} {:.12g}, but OGR finds {:.12g}", measure, ours, theirs);
  };
  // A vertex that moves changes each of its two edges by as much, and a border sweeps a strip that wide.
  const double stretch = 2 * slack * static_cast<double>(std::max(vertices, plain.vertices));
  if (std::abs(area - plain.area) > slack * (perimeter + plain.perimeter))
    return words("area", area, plain.area);
  if (std::abs(length - plain.length) > stretch) return words("length", length, plain.length);
  if (std::abs(perimeter - plain.perimeter) > stretch) return words("perimeter", perimeter, plain.perimeter);
  if (points != plain.points)
    return words("point count", static_cast<double>(points), static_cast<double>(plain.points));
  return {};
}

double magnitude_of(const Box& box) { return std::max({0.0, -box.min.x, -box.min.y, box.max.x, box.max.y}); }

}  // namespace overlace::driver
