#include "partitioning/budget.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "options/overlay_options.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

// Empty if there is none.
Message obstacle_to_partitioning(const Request& request) {
  const Arguments& arguments = request.arguments;
  if (!find_option(*request.tool, option::memory.name))
    return Message("{tool} cannot work in parts", request.tool->name);
  if (request.confined) return Message("a query may not write the temporary files that parts need");
  if (arguments[option::verify]) return Message("{option} needs the whole map at once", option::verify);
  if (arguments[option::min_area] || arguments[option::min_width]) {
    return Message("{option} and {other} need the whole map at once, as each merge can change the next",
                   option::min_area, option::min_width);
  }
  return {};
}

std::size_t budget_for(const Arguments& arguments) {
  // GDAL, PROJ and the buffers of reading and writing.
  constexpr std::size_t overhead = 80 << 20;
  const std::size_t limit = arguments.has(option::memory)
                                ? static_cast<std::size_t>(std::min(arguments[option::memory], 0x1p60))
                                : available_memory() / 4 * 3;
  // However much memory there is, one pass must stay within the engine's 32-bit ids.
  constexpr std::size_t most = overlay_bytes(std::size_t{1} << 29, 0, false);
  const std::size_t budget = std::min(std::max(limit - std::min(limit, overhead), limit / 4), most);
  // Moving holds the paths twice, and a tree over them.
  return moves_borders(arguments) ? budget / 5 * 3 : budget;
}

// A tool that takes an input's fields only through its options groups the features by them, and needs all
// the values at hand.
std::vector<std::size_t> inputs_grouped_by_fields(const Tool& tool) {
  std::vector<std::size_t> inputs;
  if (tool.plan_batches) return inputs;
  for (const Option& option : tool.options) {
    if (option.type == OptionType::fields && option.input != any_input &&
        !input_at(tool, option.input).uses_fields)
      inputs.push_back(option.input);
  }
  return inputs;
}

}  // namespace

std::size_t paths_in(const Layer& layer, std::size_t first) {
  std::size_t paths = 0;
  for (; first < layer.size(); ++first) paths += layer.path_count(static_cast<FeatureIndex>(first));
  return paths;
}

std::size_t overlay_bytes(const Table& table, std::size_t paths) {
  const Layer& shapes = table.shapes;
  return overlay_bytes(shapes.points().size(), std::max(shapes.size(), paths),
                       shapes.has_z() || shapes.has_m()) +
         table.value_bytes();
}

MemoryLimit memory_limit(const Request& request, bool on_cluster) {
  const Arguments& arguments = request.arguments;
  const Message obstacle = obstacle_to_partitioning(request);
  if (!obstacle.empty() && on_cluster)
    throw UsageError(code::cannot_partition, "this job cannot run on a cluster: {cause}", obstacle);
  if (!obstacle.empty() && !arguments.has(option::memory)) return {};
  MemoryLimit limit{.budget = budget_for(arguments),
                    .temporary = {arguments[option::temp_dir], arguments.has(option::temp_dir)},
                    .resident_inputs = inputs_grouped_by_fields(*request.tool),
                    .in_batches = request.tool->plan_batches || arguments[option::connected]};
  if (!obstacle.empty()) {
    limit.refusal.emplace(code::cannot_partition,
                          Message("the job does not fit in {option} {value}, and {cause}", option::memory,
                                  arguments.word(option::memory), obstacle));
  }
  return limit;
}

std::string spell_bytes(std::size_t bytes) { return fmt::format("{} MB", (bytes + (1 << 20) - 1) >> 20); }

}  // namespace overlace::processing
