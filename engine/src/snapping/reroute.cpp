#include <map>

#include "snapping/snapping.hpp"

namespace overlace::detail {

Soup reroute(const Noded& noded, Workers& workers, const std::function<void(u32, Route&)>& route) {
  const Paths& before = noded.paths;
  Soup soup;
  soup.paths.info.append(before.info);
  soup.paths.starts.resize(before.size());
  std::map<u32, Route> routes;  // by their first path
  std::mutex routes_in_use;
  before.for_ranges(workers, [&](u32 begin, u32 end) {
    Route out;
    for (u32 path = begin; path < end; ++path) {
      const std::size_t earlier = out.stops_.size();
      route(path, out);
      soup.paths.starts[path] = static_cast<u32>(out.stops_.size() - earlier);
    }
    const std::lock_guard lock(routes_in_use);
    if (begin < end) routes.emplace(begin, std::move(out));
  });

  const std::size_t total = counts_to_starts(soup.paths.starts);
  check_id_range(total, "vertices");
  soup.points.reserve(total);
  Measures& measures = soup.paths.measures;
  measures.resize_like(before.measures, total);
  for (auto& [first_path, out] : routes) {
    workers.poll();
    for (const auto& [point, offset, inserted] : std::exchange(out.stops_, {})) {
      const std::size_t at = soup.points.size();
      soup.points.push_back(point);
      if (!measures.present()) continue;
      if (inserted) {
        measures.interpolate(at, before.measures, offset, {noded.at(offset), noded.at(offset + 1)}, point);
      } else {
        measures.copy(at, before.measures, offset);
      }
    }
  }
  return soup;
}

}  // namespace overlace::detail
