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
      const std::size_t earlier = out.route_.size();
      route(path, out);
      soup.paths.starts[path] = static_cast<u32>(out.route_.size() - earlier);
    }
    const std::lock_guard lock(routes_in_use);
    if (begin < end) routes.emplace(begin, std::move(out));
  });

  const std::size_t total = counts_to_starts(soup.paths.starts);
  check_id_range(total, "vertices");
  soup.points.reserve(total);
  OrdinateColumns& ordinates = soup.paths.ordinates;
  ordinates.resize_like(before.ordinates, total);
  for (auto& [first_path, out] : routes) {
    workers.poll();
    for (const auto& [point, offset, inserted] : std::exchange(out.route_, {})) {
      const std::size_t at = soup.points.size();
      soup.points.push_back(point);
      if (!ordinates.present()) continue;
      if (inserted) {
        ordinates.interpolate(at, before.ordinates, offset, {noded.at(offset), noded.at(offset + 1)}, point);
      } else {
        ordinates.copy(at, before.ordinates, offset);
      }
    }
  }
  return soup;
}

}  // namespace overlace::detail
