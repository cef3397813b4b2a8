// A shape is drawn on an azimuthal equidistant map around itself, buffered there, and drawn back in degrees,
// which takes care of the seam and the poles.
//
// On that map, the distance d from a point within r of the centre to any other is wrong by at most
// d * k * r^2 / 6R^2 to first order, where R is the globe's radius. The circles around the centre bend by
// cot(x) / R on the globe and by 1 / xR on the map, for x = d / R, which gives k = 3 (1 - x cot x) / x^2.
// That is less than x / sin x. So only the shape must be small, and the distance may be a good part of the
// globe.
//
// A larger shape is taken in pieces, each on its own map. A line's buffer is the union of those of its runs.
// A polygon gains or loses the buffer of its border, which leaves out where it was only cut open: along the
// seam and the poles' lines.
//
// Each of the two drawings may stray by e / 8, and the map by e / 16. That is less than e / 2 together.
#include "buffer/ground.hpp"

#include <algorithm>
#include <numbers>

#include "buffer/cascade.hpp"
#include "buffer/jobs.hpp"
#include "buffer/local_map.hpp"
#include "overlace/internal/progress.hpp"

namespace overlace::detail {
namespace {

TargetMap map_in_degrees(const Globe& globe) {
  TargetMap map;
  map.west = globe.west;
  return map;
}

// A style and a globe, worked out for distances of sizes from `least` to `most`.
struct GroundRule {
  GroundRule(const BufferStyle& given, const Globe& on, double least, double most) : style(given), globe(on) {
    const double radius = globe.semi_major_axis * (1 - globe.flattening);
    const double corner = std::max(style.join == JoinStyle::mitre ? style.mitre_limit : 1,
                                   style.cap == CapStyle::square ? std::numbers::sqrt2 : 1);
    const double angle = most * corner / radius;
    if (!(angle <= 0.9 * std::numbers::pi))
      throw std::invalid_argument(
          "a buffer on a globe must end before nine tenths of the way to the antipode");
    style.max_error /= 1.5;
    // Coarse chords are no reason to measure coarsely.
    const auto error_at = [&](double distance) {
      return std::min(buffer_error(distance, style), buffer_error(distance));
    };
    tolerance = std::max(error_at(least) / 8, 1e-5);
    piece_radius = radius * std::sqrt(6 * error_at(most) / 16 / most * std::sin(angle) / angle);
  }

  // No way through the box is longer for each degree than this allows.
  double diagonal(const Box& box) const {
    const double nearest_equator = std::clamp(0.0, box.min.y, box.max.y), degree = std::numbers::pi / 180;
    return globe.semi_major_axis / (1 - globe.flattening) * degree *
           distance_between({0, box.min.y},
                            {(box.max.x - box.min.x) * std::cos(nearest_equator * degree), box.max.y});
  }
  double length(Point a, Point b) const {
    Box box{a, a};
    box.add(b);
    return diagonal(box);
  }
  bool is_on_seam(Point p) const { return std::abs(p.x - globe.west - 180) >= 180 - seam_slack; }
  static bool is_at_pole(Point p) { return std::abs(p.y) >= 90 - seam_slack; }
  bool fits_one_map(const Box& box) const {
    const auto is_clear = [&](Point p) { return !is_on_seam(p) && !is_at_pole(p); };
    return box.min == box.max ||
           (diagonal(box) <= 2 * piece_radius && is_clear(box.min) && is_clear(box.max));
  }

  BufferStyle style;
  Globe globe;
  double tolerance, piece_radius;
};

Box box_of_path(const Ring& path) {
  Box box;
  for (const Point p : path) box.add(p);
  return box;
}

Point middle_of(const Box& box) { return {(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2}; }

void add_source(const BufferSource& source, Layer& out) {
  out.add_feature(source.polygons);
  for (const Ring& line : source.lines) out.add_path({PathKind::line, line});
}

Layer drawn_on(const LocalMap& map, const Layer& in_degrees, const GroundRule& rule) {
  Layer drawn;
  for (FeatureIndex feature = 0; feature < in_degrees.size(); ++feature)
    redraw(in_degrees, feature, SourceMap(), map, rule.tolerance, drawn);
  return drawn;
}

MultiPolygon drawn_back(const MultiPolygon& shape, const LocalMap& map, const GroundRule& rule,
                        const Control& control) {
  Layer local, in_degrees;
  redraw(local, local.add_feature(shape), map, map_in_degrees(rule.globe), rule.tolerance, in_degrees);
  return positive_region(curves_of(in_degrees.polygons(0)), control);
}

// Some of one feature, small enough for one map.
struct GroundPiece {
  Layer shape;
  Point centre;
  BufferStyle style;
  // A run that has a square cap at one end only is made longer there instead.
  bool longer_start = false, longer_end = false;

  MultiPolygon buffered(double distance, const GroundRule& rule, const Control& control) const {
    const LocalMap map(rule.globe, centre);
    Layer local = drawn_on(map, shape, rule);
    if (longer_start || longer_end) {
      Ring line(local.points().begin(), local.points().end());
      line.erase(std::unique(line.begin(), line.end()), line.end());
      const auto extend = [&](Point& end, Point inner) {
        const double share = distance / distance_between(end, inner);
        end = {end.x + share * (end.x - inner.x), end.y + share * (end.y - inner.y)};
      };
      if (longer_start && line.size() > 1) extend(line[0], line[1]);
      if (longer_end && line.size() > 1) extend(line.back(), line.end()[-2]);
      local.clear();
      local.add_feature();
      local.add_path({PathKind::line, line});
    }
    return drawn_back(buffer(local, 0, distance, style), map, rule, control);
  }
};

class PieceCutter {
 public:
  PieceCutter(const GroundRule& rule, double distance) : rule_(rule), distance_(distance) {}

  void add_line(const Ring& line, BufferStyle style) {
    if (const Box box = box_of_path(line); rule_.fits_one_map(box)) {
      add_piece(line, middle_of(box), style);
      return;
    }
    const bool closed = line.size() > 3 && line.back() == line[0];
    const CapStyle cap = closed || style.side != BufferSide::both ? CapStyle::flat : style.cap;
    if (cap == CapStyle::round && style.join != JoinStyle::round)
      for (const Point end : {line[0], line.back()}) add_piece({&end, 1}, end, style);
    const bool round = style.join == JoinStyle::round && style.side == BufferSide::both &&
                       (closed || cap == CapStyle::round);
    style.cap = round ? CapStyle::round : CapStyle::flat;
    const std::size_t first = pieces.size();
    cut_into_runs(line, closed, round ? 0 : std::min(distance_, rule_.piece_radius) / 4, style);
    pieces[first].longer_start = pieces.back().longer_end = cap == CapStyle::square;
  }

  void add_border(std::span<const Polygon* const> polygons) {
    BufferStyle style = rule_.style;
    style.cap = CapStyle::round;
    style.side = BufferSide::both;
    std::vector<double> seam_ends;
    const auto add_ring = [&](const Ring& ring) {
      Ring line{ring[0]};
      for (std::size_t i = 1; i < ring.size(); ++i) {
        const Point a = ring[i - 1], b = ring[i];
        const bool on_seam = rule_.is_on_seam(a) && rule_.is_on_seam(b) && std::abs(a.x - b.x) < 180;
        if (on_seam) seam_ends.insert(seam_ends.end(), {a.y, b.y});
        if (on_seam || (GroundRule::is_at_pole(a) && GroundRule::is_at_pole(b) && a.y * b.y > 0)) {
          if (line.size() > 1) add_line(line, style);
          line.clear();
        }
        line.push_back(b);
      }
      if (line.size() > 1) add_line(line, style);
    };
    for (const Polygon* polygon : polygons) {
      add_ring(polygon->shell);
      std::ranges::for_each(polygon->holes, add_ring);
    }
    // The seam is a border where the polygons reach it from one side only.
    std::ranges::sort(seam_ends);
    for (std::size_t i = 0; i < seam_ends.size(); i += 2)
      if (seam_ends[i + 1] - seam_ends[i] > seam_slack)
        add_line({{rule_.globe.west, seam_ends[i]}, {rule_.globe.west, seam_ends[i + 1]}}, style);
  }

  std::vector<GroundPiece> pieces;

 private:
  void add_piece(std::span<const Point> line, Point centre, const BufferStyle& style) {
    GroundPiece& piece = pieces.emplace_back(GroundPiece{{}, centre, style});
    piece.shape.add_feature();
    piece.shape.add_path({PathKind::line, line});
  }

  // Runs with flat caps overlap, so that each corner has its join and no crack opens between them.
  void cut_into_runs(const Ring& given, bool closed, double overlap, const BufferStyle& style) {
    Ring line{given[0]};
    std::vector<double> along{0};
    const auto go_to = [&](Point to) {
      const Point from = line.back();
      const double steps = std::ceil(rule_.length(from, to) / (rule_.piece_radius / 4));
      for (double step = 1; step <= steps; ++step) {
        line.push_back({std::lerp(from.x, to.x, step / steps), std::lerp(from.y, to.y, step / steps)});
        along.push_back(along.back() + rule_.length(line.end()[-2], line.back()));
      }
    };
    std::ranges::for_each(given, go_to);
    for (std::size_t i = 1; closed && i < line.size() && along[i - 1] < overlap; ++i) go_to(Point(line[i]));
    const auto first_from = [&](double length) {
      return std::min<std::size_t>(std::ranges::lower_bound(along, length) - along.begin(), along.size() - 1);
    };
    for (std::size_t first = 0;;) {
      const std::size_t last = first_from(along[first] + rule_.piece_radius);
      add_piece({&line[first], last - first + 1}, line[first_from((along[first] + along[last]) / 2)], style);
      if (last + 1 == line.size()) return;
      first = overlap > 0 ? first_from(along[last] - overlap) - 1 : last;
    }
  }

  const GroundRule& rule_;
  double distance_;
};

std::vector<Curves> buffered_pieces(const std::vector<GroundPiece>& pieces, double distance,
                                    const GroundRule& rule, const Control& control) {
  std::vector<std::size_t> sizes(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) sizes[i] = 2 * pieces[i].shape.points().size() + 100;
  std::vector<Curves> regions(pieces.size());
  share_jobs(sizes, control, [&](std::size_t i, const Control& own) {
    regions[i] = curves_of(pieces[i].buffered(distance, rule, own));
  });
  return regions;
}

// Regions whose union is the member's buffer.
std::vector<Curves> regions_in_pieces(const GroundMember& member, const BufferStyle& style,
                                      const Globe& globe, const Control& control) {
  if (member.distance == 0) return {curves_of(member.source->polygons)};
  const double size = std::abs(member.distance);
  const GroundRule rule(style, globe, size, size);
  std::vector<GroundPiece> small;
  std::vector<const Polygon*> large;
  Curves area;
  for (const Polygon& polygon : member.source->polygons) {
    if (const Box box = box_of_path(polygon.shell); rule.fits_one_map(box)) {
      small.emplace_back(GroundPiece{{}, middle_of(box), rule.style}).shape.add_feature({&polygon, 1});
    } else {
      large.push_back(&polygon);
      std::ranges::move(curves_of({polygon}), std::back_inserter(area));
    }
  }
  PieceCutter cutter(rule, size);
  cutter.add_border(large);
  if (member.distance > 0)
    for (const Ring& line : member.source->lines) cutter.add_line(line, rule.style);
  std::vector<Curves> regions = buffered_pieces(cutter.pieces, size, rule, share_of(control, 0, 0.5));
  if (member.distance < 0) {
    const Control rest = share_of(control, 0.5, 0.5);
    for (Ring& ring : curves_of(unite(std::exchange(regions, {}), size / metres_per_degree, rest)))
      area.emplace_back(ring.rbegin(), ring.rend());
    area = curves_of(positive_region(std::move(area), rest));
  }
  regions.push_back(std::move(area));
  std::ranges::move(buffered_pieces(small, member.distance, rule, share_of(control, 0.5, 1)),
                    std::back_inserter(regions));
  return regions;
}

// Nothing if the members do not fit on one map.
std::optional<MultiPolygon> buffer_on_one_map(std::span<const GroundMember> members, const BufferStyle& style,
                                              const Globe& globe, std::span<std::uint8_t> has_buffer,
                                              const Control& control) {
  Box box;
  BufferOptions options{.groups = std::vector<FeatureIndex>(members.size()), .control = control};
  double least = HUGE_VAL, most = 0;
  for (const auto& [source, distance] : members) {
    for (const Polygon& polygon : source->polygons) box.add(box_of_path(polygon.shell));
    for (const Ring& line : source->lines) box.add(box_of_path(line));
    options.feature_distances.push_back(distance);
    least = std::min(least, std::abs(distance));
    most = std::max(most, std::abs(distance));
  }
  if (box.empty() || least == 0) return {};
  const GroundRule rule(style, globe, least, most);
  if (!rule.fits_one_map(box)) return {};
  options.style = rule.style;
  Layer in_degrees;
  for (const GroundMember& member : members) add_source(*member.source, in_degrees);
  const LocalMap map(globe, middle_of(box));
  const Buffers local = buffer(drawn_on(map, in_degrees, rule), options);
  for (FeatureIndex i = 0; i < members.size(); ++i)
    has_buffer[i] |= in_degrees.path_count(i) > 0 && !std::ranges::binary_search(local.vanished, i);
  return local.rows.empty() ? MultiPolygon() : drawn_back(local.rows[0].shape, map, rule, {control.threads});
}

}  // namespace

BufferSource source_on_globe(const Layer& layer, FeatureIndex feature, const Globe& globe,
                             const Control& control) {
  const Box box = layer.bounds(feature);
  if (box.empty() ||
      (box.min.x >= globe.west && box.max.x <= globe.west + 360 && box.min.y >= -90 && box.max.y <= 90))
    return {layer, feature, control};
  Layer cut;
  try {
    redraw(layer, feature, SourceMap(), map_in_degrees(globe), HUGE_VAL, cut);
  } catch (const OffMap&) {
    throw std::invalid_argument("a latitude must be from -90 to 90");
  }
  return {cut, 0, control};
}

MultiPolygon ground_buffer(std::span<const GroundMember> members, const BufferStyle& style,
                           const Globe& globe, std::span<std::uint8_t> has_buffer, const Control& control) {
  if (std::optional<MultiPolygon> shape = buffer_on_one_map(members, style, globe, has_buffer, control))
    return std::move(*shape);
  std::vector<std::size_t> sizes(members.size(), 100);
  for (std::size_t i = 0; i < members.size(); ++i) {
    sizes[i] += 2 * vertex_count(members[i].source->lines);
    for (const Polygon& polygon : members[i].source->polygons) sizes[i] += 2 * polygon.shell.size();
  }
  std::vector<std::vector<Curves>> regions_of(members.size());
  share_jobs(sizes, share_of(control, 0, 0.6), [&](std::size_t i, const Control& own) {
    regions_of[i] = regions_in_pieces(members[i], style, globe, own);
    std::erase(regions_of[i], Curves{});
    has_buffer[i] |= !regions_of[i].empty();
  });
  std::vector<Curves> regions;
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < members.size(); ++i) {
    std::ranges::move(regions_of[i], std::back_inserter(regions));
    if (members[i].distance > 0) least = std::min(least, members[i].distance);
  }
  return unite(std::move(regions), std::isinf(least) ? 0 : least / metres_per_degree,
               share_of(control, 0.6, 1));
}

}  // namespace overlace::detail
