#include "verify/tally.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/report.hpp"

namespace overlace::driver {

void Tally::add(const Geos& geos, Geos::View geometry, int dimension, const Box& frame, double sign) {
  if (geos.is_empty(geometry)) return;
  const double points = GEOSGetNumCoordinates_r(geos.context(), geometry);
  const double length = geos.measure(GEOSLength_r, geometry);
  const double added = sign * (dimension == 2   ? geos.measure(GEOSArea_r, geometry)
                               : dimension == 1 ? length
                                                : points);
  const Point centre = geos.centre(geometry);
  size += added;
  terms += std::abs(added);
  moment = {moment.x + added * (centre.x - frame.min.x), moment.y + added * (centre.y - frame.min.y)};
  play += dimension == 2 ? length : dimension == 1 ? 2 * points : 0;
}

std::string describe_difference(const Tally& ours, const Tally& theirs, int dimension, const Box& frame,
                                double slack) {
  const double allowed = slack * (ours.play + theirs.play);
  const char* measure = measure_name(dimension);
  if (std::abs(ours.size - theirs.size) > allowed) {
    return fmt::format("{} {:.12g}, but GEOS finds {:.12g}", measure, ours.size, theirs.size);
  }
  const double diagonal = std::hypot(frame.max.x - frame.min.x, frame.max.y - frame.min.y);
  const double apart = std::hypot(ours.moment.x - theirs.moment.x, ours.moment.y - theirs.moment.y);
  if (apart > allowed * diagonal + slack * (ours.terms + theirs.terms)) {
    return fmt::format("the same {} as GEOS finds, but its centre is {:.3g} away", measure,
                       apart / ours.size);
  }
  return {};
}

}  // namespace overlace::driver
