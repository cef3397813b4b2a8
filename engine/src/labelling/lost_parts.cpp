#include "labelling/lost_parts.hpp"

#include <tuple>

namespace overlace::detail {

Array<std::uint8_t> survey_parts(const Dcel& dcel, std::span<const Cover> covers,
                                 const PartitionExtent& extent, PartFate::Bit size_bit) {
  const Noded& noded = dcel.noded;
  const Paths& paths = noded.paths;
  Array<std::uint8_t> seen(paths.size(), 0);
  for (u32 path = 0; path < paths.size(); ++path) {
    const PathInfo& info = paths.info[path];
    if (info.kind == PathKind::line && has_length_within(noded, path, extent)) seen[path] |= size_bit;
    for (u32 offset = paths.starts[path]; offset < paths.starts[path + 1]; ++offset)
      if (!extent.owns(noded.at(offset))) seen[info.is_ring() ? info.shell : path] |= PartFate::leaves_extent;
  }

  // A polygon that has collapsed runs along each of its edges as often there as back. So it has an area if
  // its rings use some edge an odd number of times, and its feature covers a face beside that edge.
  Array<std::uint8_t, HalfEdgeId> odd(dcel.half_edges.size(), 0);
  const auto parity = [&](const EdgeUse& use) -> std::uint8_t& {
    return odd[std::min(use.along, dcel.twin(use.along))];
  };
  for (u32 shell = 0; shell < paths.size(); ++shell) {
    if (paths.info[shell].kind != PathKind::shell) continue;
    const auto for_uses = [&](const auto& visit) {
      for (u32 path = shell; path < paths.size() && paths.info[path].shell == shell; ++path) {
        if (!paths.info[path].is_ring()) continue;
        for (u32 use = dcel.use_starts[path]; use < dcel.use_starts[path + 1]; ++use) visit(dcel.uses[use]);
      }
    };
    for_uses([&](const EdgeUse& use) { parity(use) ^= 1; });
    for_uses([&](const EdgeUse& use) {
      if (std::exchange(parity(use), 0) && borders_own_face(dcel, covers, use, extent))
        seen[shell] |= size_bit;
    });
  }
  return seen;
}

std::vector<PartFate> part_fates(const Paths& paths, std::span<const std::uint8_t> before,
                                 std::span<const std::uint8_t> after) {
  std::vector<PartFate> fates;
  for (u32 path = 0; path < paths.size(); ++path) {
    const u32 bits = before[path] | after[path];
    const bool had_size = bits & PartFate::had_size, has_size = bits & PartFate::has_size;
    if (bits & PartFate::leaves_extent ? had_size || has_size : had_size && !has_size)
      fates.push_back({paths.info[path].layer, paths.info[path].feature, path, bits});
  }
  return fates;
}

void flag_lost_parts(std::vector<PartFate> fates, ValidityFlags& flags) {
  const auto part_of = [](const PartFate& fate) { return std::tuple(fate.layer, fate.feature, fate.path); };
  std::ranges::sort(fates, {}, part_of);
  for (auto first = fates.begin(), last = first; first != fates.end(); first = last) {
    u32 bits = 0;
    for (; last != fates.end() && part_of(*last) == part_of(*first); ++last) bits |= last->bits;
    if (!(bits & PartFate::has_size)) flags.bits[first->layer][first->feature] |= ValidityFlags::lost_part;
  }
}

}  // namespace overlace::detail
