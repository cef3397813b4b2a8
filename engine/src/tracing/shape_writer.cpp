#include "tracing/shape_writer.hpp"

#include <bit>
#include <cmath>
#include <tuple>

namespace overlace::detail {
namespace {

auto stop_rank(const Stop& stop) {
  const auto bits = [](double value) {
    return std::isnan(value) ? ~0ULL : std::bit_cast<std::uint64_t>(value);
  };
  return std::tuple(stop.point, bits(stop.values[0]), bits(stop.values[1]));
}

void turn_to_start(std::span<Stop> loop) {
  const auto rank = [&](std::size_t i) {
    const bool starts_path = stop_rank(loop[i]) == stop_rank(loop[(i + 1) % loop.size()]);
    return std::tuple(!starts_path, loop[i].point, loop[(i + 1 + starts_path) % loop.size()].point);
  };
  std::size_t start = 0;
  for (std::size_t i = 1; i < loop.size(); ++i)
    if (rank(i) < rank(start)) start = i;
  std::rotate(loop.begin(), loop.begin() + static_cast<std::ptrdiff_t>(start), loop.end());
}

}  // namespace

void ShapeWriter::write(PathKind kind, std::span<const Stop> stops, bool complete) {
  points_.resize(stops.size());
  for (std::size_t i = 0; i < stops.size(); ++i) points_[i] = stops[i].point;
  for (std::size_t column = 0; column < 2; ++column) {
    if (!wanted_[column]) continue;
    values_[column].resize(stops.size());
    for (std::size_t i = 0; i < stops.size(); ++i) values_[column][i] = stops[i].values[column];
    if (complete) fill_unknown(points_, values_[column], fallback_[column]);
  }
  out_.add_path({kind, points_, values_[0], values_[1]});
}

void ShapeWriter::write_lines(Strands strands) {
  Array<Stop> stops;
  stops.reserve(strands.stops.size() + strands.lines.size());
  for (Strands::Line& line : strands.lines) {
    const std::span<Stop> given(strands.stops.data() + line.begin, line.end - line.begin);
    if (line.loop) turn_to_start(given);
    line.begin = static_cast<u32>(stops.size());
    stops.push_back(given[0]);
    for (const Stop& stop : given)
      if (stop_rank(stop) != stop_rank(stops.back())) stops.push_back(stop);
    if (line.loop && given[0].point != stops.back().point) stops.push_back(given[0]);
    line.end = static_cast<u32>(stops.size());
  }
  const auto stops_of = [&](const Strands::Line& line) {
    return std::span<const Stop>(stops.data() + line.begin, line.end - line.begin);
  };
  std::sort(strands.lines.begin(), strands.lines.end(), [&](const auto& a, const auto& b) {
    return std::ranges::lexicographical_compare(stops_of(a), stops_of(b), {}, stop_rank, stop_rank);
  });
  for (const Strands::Line& line : strands.lines) write(PathKind::line, stops_of(line));
}

}  // namespace overlace::detail
