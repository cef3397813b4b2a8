// The plane sweep of Bentley and Ottmann (1979), with exact comparisons. It takes vertical and
// overlapping segments and any number through one point, in O((n + k) log n).
#pragma once
#include <functional>

#include "kernel/array.hpp"
#include "kernel/crossing.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::detail {

// Reports, in order, each end or crossing that lies on two or more segments, with all of those in
// no particular order. Segments without length are ignored.
void sweep_meetings(std::span<const GridSegment> segments, Workers& workers,
                    const std::function<void(const RationalPoint&, std::span<const u32>)>& report);

// Reports, at least once, each (point, segment) for which within(segment, point, radius) holds, and
// some that are a little further apart. Segments without length are ignored.
void sweep_near(std::span<const GridSegment> segments, std::span<const Pixel> points, std::int64_t radius,
                Workers& workers, const std::function<void(u32, u32)>& report);

}  // namespace overlace::detail
