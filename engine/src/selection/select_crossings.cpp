#include "selection/select.hpp"

namespace overlace::detail {
namespace {

bool ends_open_line(const Dcel& dcel, DirectedUse side) {
  const EdgeUse& use = dcel.uses[side.use()];
  const Noded& noded = dcel.noded;
  const u32 first = noded.paths.starts[use.path], last = noded.paths.starts[use.path + 1] - 1;
  return noded.vertices[first] != noded.vertices[last] &&
         (side.forward() ? use.chain.first == first : use.chain.last == last);
}

// Each row has its own key, and so takes its Z and M from its own two features.
void add_crossing_pairs(const Subdivision& map, KeyBuilder& builder, VertexId vertex,
                        SelectedElements& found) {
  Array<u32> row;
  const auto add = [&](Key key) {
    row.clear();
    row.append(key);
    row.push_back(number(vertex));
    found.add(row, number(vertex) | touch_bit);
  };
  if (map.layers.size() > 1) return builder.for_each_pairing(add);
  const Key all = builder.flat();
  const std::span<const FeatureIndex> features = features_in(all, 0);
  if (features.size() == 1) add(all);
  for (std::size_t i = 0; i < features.size(); ++i)
    for (std::size_t j = i + 1; j < features.size(); ++j) add(std::array{2U, features[i], features[j]});
}

}  // namespace

void find_crossings(const Subdivision& map, bool paired, Workers& workers,
                    std::vector<SelectedElements>& selected) {
  const Dcel& dcel = map.dcel;
  gather_selected(
      0, dcel.noded_vertex.size(), workers, selected, [&](u32 begin, u32 end, SelectedElements& found) {
        Array<std::uint64_t> present;  // layer and key
        KeyBuilder builder;
        dcel.for_vertices(begin, end, [&](VertexId vertex, std::span<const Dcel::PointPath> points) {
          present.clear();
          const auto add = [&](const PathInfo& path) {
            present.push_back(std::uint64_t{path.layer} << 32 | path.key);
          };
          for (const Dcel::PointPath& point : points) add(dcel.noded.paths.info[point.path]);
          bool something_ends = !points.empty();
          for (u32 edge = dcel.fan_begin(vertex); edge < dcel.fan_end(vertex); ++edge) {
            for (const DirectedUse side : dcel.uses_on[HalfEdgeId{edge}]) {
              add(dcel.info(side));
              something_ends |= ends_open_line(dcel, side);
            }
          }
          sort_unique(present);
          const bool branches = dcel.fan_end(vertex) - dcel.fan_begin(vertex) > 2;
          if (!branches && !(something_ends && present.size() > 1)) return;
          if (map.layers.size() > 1 && present[0] >> 32 == present.back() >> 32) return;

          builder.clear();
          const std::uint64_t* each = present.begin();
          for (std::size_t layer = 0; layer < map.layers.size(); ++layer) {
            for (; each != present.end() && *each >> 32 == layer; ++each)
              builder.add(static_cast<FeatureIndex>(*each));
            builder.end_layer();
          }
          if (paired) return add_crossing_pairs(map, builder, vertex, found);
          found.add(builder.flat(number(vertex)), number(vertex) | touch_bit);
        });
      });
}

}  // namespace overlace::detail
