#include <cmath>
#include <stdexcept>

#include "geometry/arcs.hpp"
#include "geometry/stray_rings.hpp"
#include "overlace/internal/arc_book.hpp"
#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace {
namespace {

// In a Shapefile a smaller measure means that there is none, and conversions carry it into other formats.
constexpr double least_measure = -1e38;

struct WkbHeader {
  WkbType code;
  std::endian order;
  bool has_z, has_m;
};

// The path that is being read. A missing z or m is NaN.
struct PathBuffer {
  std::vector<Point> points;
  std::vector<double> z, m;

  void resize(std::size_t size, const WkbHeader& header) {
    points.resize(size);
    if (header.has_z || !z.empty()) z.resize(size, std::nan(""));
    if (header.has_m || !m.empty()) m.resize(size, std::nan(""));
  }
};

class WkbParser {
 public:
  WkbParser(std::span<const unsigned char> bytes, Layer& layer, double tolerance,
            std::vector<PathArcs>* curved)
      : rest_(bytes), layer_(layer), tolerance_(tolerance), curved_(curved) {
    path_.points.swap(spare_points());
    path_.points.clear();
  }
  ~WkbParser() {
    if (path_.points.capacity() <= 1 << 19) path_.points.swap(spare_points());
  }
  WkbParser(const WkbParser&) = delete;
  WkbParser& operator=(const WkbParser&) = delete;

  void read_geometry(int depth) {
    const WkbHeader header = read_header();
    switch (header.code) {
      case WkbType::point:
        read_points(1, header, path_);
        if (std::isnan(path_.points[0].x) && std::isnan(path_.points[0].y)) path_.resize(0, header);
        return end_path(PathKind::point);
      case WkbType::line:
      case WkbType::circular_string:
      case WkbType::compound_curve:
        read_curve(header, true);
        return end_path(PathKind::line);
      case WkbType::polygon:
      case WkbType::triangle:
      case WkbType::curve_polygon:
        return read_polygon(header);
      case WkbType::multi_point:
      case WkbType::multi_line:
      case WkbType::multi_polygon:
      case WkbType::collection:
      case WkbType::multi_curve:
      case WkbType::multi_surface:
      case WkbType::polyhedral_surface:
      case WkbType::tin:
        if (depth >= max_collection_depth)
          throw std::length_error("collections are nested more than " + std::to_string(depth) + " deep");
        for (std::uint32_t left = read_count(header); left > 0; --left) read_geometry(depth + 1);
        return;
      case WkbType::any:
        break;
    }
    throw std::invalid_argument("the WKB has an unknown geometry type");
  }

  double deviation() const { return deviation_; }
  bool has_holes() const { return has_holes_; }

 private:
  // Fresh memory for each feature would cost more than parsing it.
  static std::vector<Point>& spare_points() {
    thread_local std::vector<Point> spare;
    return spare;
  }

  const unsigned char* take(std::size_t count, std::size_t size) {
    if (count > rest_.size() / size) throw std::invalid_argument("the WKB ends too early");
    const unsigned char* taken = rest_.data();
    rest_ = rest_.subspan(count * size);
    return taken;
  }

  std::uint32_t read_count(const WkbHeader& header) {
    return load_number<std::uint32_t>(take(1, 4), header.order);
  }

  WkbHeader read_header() {
    const unsigned char order = *take(1, 1);
    if (order > 1) throw std::invalid_argument("the WKB has an unknown byte order");
    WkbHeader header{.order = order ? std::endian::little : std::endian::big};
    // PostGIS flags Z, M and an SRID in the top bits; ISO adds thousands.
    const std::uint32_t word = read_count(header), code = word & 0x1FFFFFFF, thousands = code / 1000;
    header.code = static_cast<WkbType>(thousands <= 3 ? code % 1000 : 0);
    header.has_z = (word >> 31 | thousands) & 1;
    header.has_m = (word >> 30 | thousands >> 1) & 1;
    if (word >> 29 & 1) take(1, 4);
    return header;
  }

  void read_points(std::size_t count, const WkbHeader& header, PathBuffer& path) {
    const std::size_t size = 8 * (2 + header.has_z + header.has_m), first = path.points.size();
    const unsigned char* bytes = take(count, size);
    if (count == 0) return;
    path.resize(first + count, header);
    if (size == sizeof(Point) && header.order == std::endian::native) {
      std::memcpy(&path.points[first], bytes, count * size);
      return;
    }
    for (std::size_t i = first; i < first + count; ++i, bytes += size) {
      const auto at = [&](std::size_t offset) { return load_number<double>(bytes + offset, header.order); };
      path.points[i] = {at(0), at(8)};
      if (header.has_z) path.z[i] = at(16);
      if (header.has_m) path.m[i] = at(size - 8) < least_measure ? std::nan("") : at(size - 8);
    }
  }

  void read_arcs(const WkbHeader& header) {
    PathBuffer controls;
    read_points(read_count(header), header, controls);
    const std::size_t count = controls.points.size();
    if (count == 0) return;
    if (count % 2 == 0) throw std::invalid_argument("a circular string has an even number of points");
    const auto add = [&](std::size_t start, const ArcPoint& added) {
      const std::size_t before = start + (added.along >= 1);
      const double share = added.along - (added.along >= 1);
      const auto between = [&](const std::vector<double>& values) {
        return share > 0 ? std::lerp(values[before], values[before + 1], share) : values[before];
      };
      path_.resize(path_.points.size() + 1, header);
      path_.points.back() = added.point;
      if (header.has_z) path_.z.back() = between(controls.z);
      if (header.has_m) path_.m.back() = between(controls.m);
    };
    add(0, {controls.points[0], 0});
    std::vector<ArcPoint> arc;
    for (std::size_t i = 0; i + 2 < count; i += 2) {
      arc.clear();
      const Point* three = &controls.points[i];
      const double deviation = flatten_arc(three[0], three[1], three[2], tolerance_, arc);
      deviation_ = std::max(deviation_, deviation);
      const auto first = static_cast<std::uint32_t>(path_.points.size() - 1);
      for (const ArcPoint& added : arc) add(i, added);
      add(i + 2, {three[2], 0});
      // Beyond these sizes, the squares in an arc's formulas would leave the range of doubles.
      if (!curved_ || !(deviation > 0x1p-300 && deviation < 0x1p300)) continue;
      arcs_.push_back({three[0], three[1], three[2], header.has_z ? controls.z[i + 1] : NAN,
                       header.has_m ? controls.m[i + 1] : NAN, first,
                       static_cast<std::uint32_t>(path_.points.size() - 1)});
    }
  }

  void read_curve(const WkbHeader& header, bool may_be_compound) {
    if (header.code == WkbType::line) return read_points(read_count(header), header, path_);
    if (header.code == WkbType::circular_string) return read_arcs(header);
    if (header.code != WkbType::compound_curve || !may_be_compound)
      throw std::invalid_argument("the WKB has another type where a curve belongs");
    for (std::uint32_t left = read_count(header); left > 0; --left) {
      const std::size_t joint = path_.points.size();
      read_curve(read_header(), false);
      if (joint == 0 || joint == path_.points.size() || path_.points[joint] != path_.points[joint - 1])
        continue;
      const auto drop = [&](auto& values) {
        if (!values.empty()) values.erase(values.begin() + static_cast<std::ptrdiff_t>(joint));
      };
      drop(path_.points), drop(path_.z), drop(path_.m);
      for (std::size_t i = arcs_.size(); i-- > 0 && arcs_[i].first >= joint;)
        --arcs_[i].first, --arcs_[i].last;
    }
  }

  void read_polygon(const WkbHeader& header) {
    bool has_shell = false;
    for (std::uint32_t ring = 0, rings = read_count(header); ring < rings; ++ring) {
      if (header.code == WkbType::curve_polygon)
        read_curve(read_header(), true);
      else
        read_points(read_count(header), header, path_);
      if (ring == 0) has_shell = !path_.points.empty();
      has_holes_ |= ring > 0;
      if (!has_shell) path_.resize(0, header);
      end_path(ring == 0 ? PathKind::shell : PathKind::hole);
    }
  }

  void end_path(PathKind kind) {
    const Path path{kind, path_.points, path_.z, path_.m};
    layer_.add_path(path);
    if (!arcs_.empty() && !path.points.empty()) curved_->push_back({fingerprint_of(path), arcs_});
    arcs_.clear();
    path_.resize(0, {});
  }

  std::span<const unsigned char> rest_;
  Layer& layer_;
  double tolerance_, deviation_ = 0;
  bool has_holes_ = false;
  PathBuffer path_;
  std::vector<PathArcs>* curved_;
  std::vector<PathArc> arcs_;  // of `path_`
};

bool has_stray_rings(std::span<const unsigned char> wkb, double curve_tolerance) {
  Layer layer;
  layer.add_feature();
  WkbParser(wkb, layer, curve_tolerance, nullptr).read_geometry(0);
  return nest_stray_rings(layer);
}

// A hole between an arc and its chord only seems to lie outside its shell, as much finer chords show.
bool only_chords_mislead(std::span<const unsigned char> wkb, double curve_tolerance, double deviation) {
  return deviation > 0 && has_stray_rings(wkb, curve_tolerance) && !has_stray_rings(wkb, deviation * 0x1p-16);
}

}  // namespace

double read_wkb(std::span<const unsigned char> wkb, Layer& layer, double curve_tolerance, bool* nested,
                std::vector<PathArcs>* arcs) {
  layer.add_feature();
  try {
    WkbParser parser(wkb, layer, curve_tolerance, arcs);
    parser.read_geometry(0);
    const bool may_stray =
        parser.has_holes() && !only_chords_mislead(wkb, curve_tolerance, parser.deviation());
    if (may_stray && nest_stray_rings(layer) && nested) *nested = true;
    return parser.deviation();
  } catch (...) {
    layer.pop_feature();
    throw;
  }
}

std::span<const unsigned char> geopackage_wkb(std::span<const unsigned char> blob) {
  constexpr std::size_t envelope_sizes[] = {0, 32, 48, 48, 64};
  const std::size_t envelope = blob.size() >= 8 ? blob[3] >> 1 & 7 : 7;
  if (envelope > 4 || blob[0] != 'G' || blob[1] != 'P' || blob.size() <= 8 + envelope_sizes[envelope])
    throw std::invalid_argument("the geometry has no valid GeoPackage header");
  return blob.subspan(8 + envelope_sizes[envelope]);
}

}  // namespace overlace
