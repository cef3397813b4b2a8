#include "parts/budget.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "parts/system_memory.hpp"

namespace overlace::driver {

namespace {

// Null if there is none.
const char* obstacle_to_dividing(const Job& job) {
  const Arguments& arguments = job.arguments;
  if (!find_option(*job.request.tool, "--memory")) return "only the overlay tools can work in parts";
  if (job.request.confined) return "a query may not write the temporary files that parts need";
  if (arguments.has("--verify")) return "--verify needs the whole map at once";
  if (arguments.number("--min-area") > 0 || arguments.number("--min-width") > 0)
    return "--min-area and --min-width need the whole map at once, as each merge can change the next";
  return nullptr;
}

}  // namespace

std::size_t paths_in(const Layer& layer, std::size_t first) {
  std::size_t paths = 0;
  for (; first < layer.size(); ++first) paths += layer.path_count(static_cast<FeatureIndex>(first));
  return paths;
}

std::size_t overlay_bytes(const Source& source, std::size_t paths) {
  const Layer& shapes = source.shapes;
  return overlay_bytes(shapes.points().size(), std::max(shapes.size(), paths),
                       shapes.has_z() || shapes.has_m()) +
         source.values.bytes();
}

std::optional<std::size_t> budget_for(const Job& job) {
  // GDAL, PROJ and the buffers of reading and writing.
  constexpr std::size_t overhead = 80 << 20;
  const bool given = job.arguments.has("--memory");
  if (job.cluster) require_divisible(job);
  if (!given && obstacle_to_dividing(job)) return std::nullopt;
  const std::size_t limit = given
                                ? static_cast<std::size_t>(std::min(job.arguments.number("--memory"), 0x1p60))
                                : available_memory() / 4 * 3;
  // However much memory there is, one pass must stay within the engine's 32-bit ids.
  constexpr std::size_t most = overlay_bytes(std::size_t{1} << 29, 0, false);
  const std::size_t budget = std::min(std::max(limit - std::min(limit, overhead), limit / 4), most);
  // Moving holds the paths twice, and a tree over them.
  const bool moves = job.arguments.number("--grid") > 0 || job.arguments.number("--tolerance") > 0;
  return moves ? budget / 5 * 3 : budget;
}

void require_divisible(const Job& job) {
  const char* obstacle = obstacle_to_dividing(job);
  if (obstacle && job.cluster)
    throw UsageError(fmt::format("this job cannot run on a cluster: {}", obstacle));
  if (obstacle)
    throw Failure(
        fmt::format("the job does not fit in --memory {}, and {}", job.arguments.text("--memory"), obstacle));
}

std::string spell_bytes(std::size_t bytes) { return fmt::format("{} MB", (bytes + (1 << 20) - 1) >> 20); }

}  // namespace overlace::driver
