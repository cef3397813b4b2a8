#include <cstdio>
#include <overlace/boolean.hpp>

int main() {
  const overlace::MultiPolygon field = {{.shell = {{0, 0}, {4, 0}, {4, 4}, {0, 4}}}};
  const overlace::MultiPolygon pond = {{.shell = {{1, 1}, {3, 1}, {2, 3}}}};
  const overlace::MultiPolygon dry = overlace::difference(field, pond);
  std::printf("%zu polygon with %zu hole\n", dry.size(), dry[0].holes.size());

  const overlace::Segment roads[] = {{{0, 0}, {4, 4}}, {{0, 4}, {4, 0}}, {{2, 0}, {2, 5}}};
  for (const overlace::Meeting& meeting : overlace::segment_intersections(roads))
    std::printf("%zu roads meet at %g %g\n", meeting.segments.size(), meeting.point.x, meeting.point.y);
}
