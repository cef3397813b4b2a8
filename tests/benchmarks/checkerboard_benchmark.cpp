// The symmetric difference of two checkerboards, beside GEOS and Clipper. Arguments choose among the sizes.
#include <algorithm>
#include <polyclipping/clipper.hpp>

#include "benchmarks/support/geos_shapes.hpp"
#include "benchmarks/support/measure.hpp"
#include "overlace/boolean.hpp"
#include "overlace/internal/sizes.hpp"
#include "support/checkerboard.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

// The peers take minutes beyond this.
constexpr int largest_for_peers = 128;

// Each square of side 20 overlaps up to four of the other board, by 5 by 5.
void require_area(int n, double area) {
  const double expected = 2 * (400.0 * n * n - 25.0 * (2 * n - 1) * (2 * n - 1));
  require_agreement(std::abs(area - expected) < 1e-4 * expected, "the symmetric difference's area");
}

double seconds_per_call(int n, const std::function<void()>& call) {
  const int calls = std::max(1, 10'000 / (n * n));
  return best_seconds([&] {
           for (int i = 0; i < calls; ++i) call();
         }) /
         calls;
}

double own_seconds(int n, const MultiPolygon& a, const MultiPolygon& b) {
  double area = 0;
  for (const Polygon& polygon : symmetric_difference(a, b)) area += signed_ring_area(polygon.shell);
  require_area(n, area);
  return seconds_per_call(n, [&] { symmetric_difference(a, b); });
}

double geos_seconds(int n, const MultiPolygon& a, const MultiPolygon& b) {
  const GeosShape first = geos_multipolygon(a), second = geos_multipolygon(b);
  const auto call = [&] { return GeosShape(GEOSSymDifference(first.get(), second.get())); };
  double area = 0;
  GEOSArea(call().get(), &area);
  require_area(n, area);
  return seconds_per_call(n, call);
}

double clipper_seconds(int n, const MultiPolygon& a, const MultiPolygon& b) {
  constexpr double scale = 0x1p16;  // keeps Clipper on its fast 64-bit arithmetic
  const auto paths_of = [](const MultiPolygon& board) {
    ClipperLib::Paths paths(board.size());
    for (std::size_t i = 0; i < board.size(); ++i)
      for (const Point p : board[i].shell)
        paths[i].emplace_back(std::llround(p.x * scale), std::llround(p.y * scale));
    return paths;
  };
  const auto call = [first = paths_of(a), second = paths_of(b)] {
    ClipperLib::Clipper clipper;
    clipper.AddPaths(first, ClipperLib::ptSubject, true);
    clipper.AddPaths(second, ClipperLib::ptClip, true);
    ClipperLib::Paths result;
    clipper.Execute(ClipperLib::ctXor, result, ClipperLib::pftNonZero, ClipperLib::pftNonZero);
    return result;
  };
  double area = 0;
  for (const ClipperLib::Path& path : call()) area += ClipperLib::Area(path) / scale / scale;
  require_area(n, area);
  return seconds_per_call(n, call);
}

}  // namespace

int main(int argc, char** argv) {
  for (const double angle : {0.0, 0.3}) {
    print_header(angle == 0 ? "Symmetric difference of two checkerboards" : "The same, turned",
                 {"Squares a side", "Overlace", "GEOS", "Clipper"});
    for (const int n : {2, 8, 32, 128, 1000}) {
      if (!wanted(argc, argv, std::to_string(n))) continue;
      const MultiPolygon a = checkerboard(n, 0, angle), b = checkerboard(n, 15, angle);
      std::vector<double> peers(2, std::nan(""));
      if (n <= largest_for_peers) peers = {geos_seconds(n, a, b), clipper_seconds(n, a, b)};
      print_comparison(std::to_string(n), own_seconds(n, a, b), peers);
    }
  }
}
