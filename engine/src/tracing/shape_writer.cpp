#include "tracing/shape_writer.hpp"

#include <bit>
#include <cmath>
#include <tuple>

namespace overlace::detail {
namespace {

auto coordinate_rank(const Coordinate& coordinate) {
  const auto bits = [](double value) {
    return std::isnan(value) ? ~0ULL : std::bit_cast<std::uint64_t>(value);
  };
  return std::tuple(coordinate.point, bits(coordinate.values[0]), bits(coordinate.values[1]));
}

void turn_to_start(std::span<Coordinate> loop) {
  const auto rank = [&](std::size_t i) {
    const bool starts_path = coordinate_rank(loop[i]) == coordinate_rank(loop[(i + 1) % loop.size()]);
    return std::tuple(!starts_path, loop[i].point, loop[(i + 1 + starts_path) % loop.size()].point);
  };
  std::size_t start = 0;
  for (std::size_t i = 1; i < loop.size(); ++i)
    if (rank(i) < rank(start)) start = i;
  std::rotate(loop.begin(), loop.begin() + static_cast<std::ptrdiff_t>(start), loop.end());
}

}  // namespace

void ShapeWriter::write(PathKind kind, std::span<const Coordinate> coordinates, bool complete) {
  points_.resize(coordinates.size());
  for (std::size_t i = 0; i < coordinates.size(); ++i) points_[i] = coordinates[i].point;
  for (std::size_t column = 0; column < 2; ++column) {
    if (!wanted_[column]) continue;
    values_[column].resize(coordinates.size());
    for (std::size_t i = 0; i < coordinates.size(); ++i) values_[column][i] = coordinates[i].values[column];
    if (complete) fill_unknown(points_, values_[column], fallback_[column]);
  }
  out_.add_path({kind, points_, values_[0], values_[1]});
}

void ShapeWriter::write_lines(MergedLines merged) {
  Array<Coordinate> coordinates;
  coordinates.reserve(merged.coordinates.size() + merged.lines.size());
  for (MergedLines::Line& line : merged.lines) {
    const std::span<Coordinate> given(merged.coordinates.data() + line.begin, line.end - line.begin);
    if (line.loop) turn_to_start(given);
    line.begin = static_cast<u32>(coordinates.size());
    coordinates.push_back(given[0]);
    for (const Coordinate& coordinate : given)
      if (coordinate_rank(coordinate) != coordinate_rank(coordinates.back()))
        coordinates.push_back(coordinate);
    if (line.loop && given[0].point != coordinates.back().point) coordinates.push_back(given[0]);
    line.end = static_cast<u32>(coordinates.size());
  }
  const auto coordinates_of = [&](const MergedLines::Line& line) {
    return std::span<const Coordinate>(coordinates.data() + line.begin, line.end - line.begin);
  };
  std::sort(merged.lines.begin(), merged.lines.end(), [&](const auto& a, const auto& b) {
    return std::ranges::lexicographical_compare(coordinates_of(a), coordinates_of(b), {}, coordinate_rank,
                                                coordinate_rank);
  });
  for (const MergedLines::Line& line : merged.lines) write(PathKind::line, coordinates_of(line));
}

}  // namespace overlace::detail
