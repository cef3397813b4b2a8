#include "selection/row_set.hpp"

#include "overlace/internal/hilbert.hpp"
#include "overlace/internal/predicates.hpp"
#include "selection/own_items.hpp"

namespace overlace::detail {
namespace {

void merge_selected(RowSet& set, std::vector<SelectedElements>& all, Workers& workers) {
  std::size_t keys = 0, records = 0;
  for (const SelectedElements& selected : all) {
    keys += selected.keys.size();
    records += selected.records.size();
  }
  check_id_range(records, "edges in rows");
  set.keys.reserve(keys);
  Array<u32> ids;
  for (SelectedElements& selected : all) {
    workers.poll();
    ids.resize(selected.keys.size());
    for (u32 key = 0; key < ids.size(); ++key) ids[key] = set.keys.intern(selected.keys[key]);
    for (SelectedElements::Record& record : selected.records) record.key = ids[record.key];
    selected.keys = {};
  }
  for (std::size_t dimension = 0; dimension < 3; ++dimension) {
    const auto wanted = [&](const SelectedElements& selected) {
      return selected.dimension == int(dimension) && !selected.records.empty();
    };
    if (std::none_of(all.begin(), all.end(), wanted)) continue;
    set.dimensions |= 1U << dimension;
    set.shapes[dimension] = Lists<u32>(set.keys.size(), [&](const auto& add) {
      for (const SelectedElements& selected : all) {
        workers.poll();
        if (!wanted(selected)) continue;
        for (const SelectedElements::Record record : selected.records) add(record.key, record.item);
      }
    });
  }
}

// Where a shape sorts. Nothing here depends on the order of the input.
struct ShapePlace {
  Point lowest;
  std::uint64_t fingerprint;
};

ShapePlace place_of(const RowSet& set, u32 shape) {
  const Dcel& dcel = set.map->dcel;
  ShapePlace place{Box().min, 0};
  const auto add = [&](Point lowest, Point own) {
    if (before(lowest, place.lowest)) place.lowest = lowest;
    place.fingerprint += hash(Pixel{std::bit_cast<std::int64_t>(own.x), std::bit_cast<std::int64_t>(own.y)});
  };
  const auto add_edge = [&](HalfEdgeId edge) {
    add(dcel.lowest(edge), dcel.noded.at(dcel.half_edges[edge].chain.second()));
  };
  for (const u32 item : set.items(shape, 0)) {
    const Point p = item & touch_bit ? dcel.position(VertexId{item ^ touch_bit})
                                     : dcel.noded.at(dcel.noded.paths.starts[item]);
    add(p, p);
  }
  for (const u32 item : set.items(shape, 1))
    add_edge(item & touch_bit ? HalfEdgeId{item ^ touch_bit} : dcel.uses[item].along);
  for (const u32 item : set.items(shape, 2)) add_edge(HalfEdgeId{item});
  return place;
}

Array<u32> shapes_in_order(const RowSet& set, Workers& workers) {
  const std::size_t count = set.keys.size();
  Array<ShapePlace> places(count);
  workers.for_each(count, 2048,
                   [&](std::size_t shape) { places[shape] = place_of(set, static_cast<u32>(shape)); });
  Box frame;
  for (const ShapePlace& place : places) frame.add(place.lowest);
  const HilbertCurve curve(frame);
  struct Ranked {
    std::uint64_t rank;
    u32 shape;
  };
  Array<Ranked> ranked(count);
  workers.for_each(count, 1 << 14, [&](std::size_t shape) {
    ranked[shape] = {curve(places[shape].lowest) << 16 | places[shape].fingerprint >> 48,
                     static_cast<u32>(shape)};
  });
  workers.sort(ranked, [&](const Ranked& a, const Ranked& b) {
    if (a.rank != b.rank) return a.rank < b.rank;
    const std::uint64_t p = places[a.shape].fingerprint, q = places[b.shape].fingerprint;
    return p != q ? p < q : std::ranges::lexicographical_compare(set.keys[a.shape], set.keys[b.shape]);
  });
  Array<u32> order(count);
  for (std::size_t i = 0; i < count; ++i) order[i] = ranked[i].shape;
  return order;
}

// A vertical line is selected as a point is, but it is drawn as a line.
void count_vertical_lines_as_lines(RowSet& set) {
  const Noded& noded = set.map->dcel.noded;
  if (noded.repeats.empty() || !(set.dimensions & 1U)) return;
  set.dimensions &= ~1U;
  for (std::size_t row = 0; row < set.rows.size(); ++row) {
    for (const u32 item : own_items(set, row, 0))
      set.dimensions |= is_own_vertical(noded, set.keys[set.rows[row].key], item) ? 2U : 1U;
  }
}

}  // namespace

RowSet make_rows(std::shared_ptr<const Subdivision> map, std::vector<SelectedElements> selected, bool stacked,
                 Workers& workers) {
  RowSet set;
  set.map = std::move(map);
  workers.report_progress(0.5);
  merge_selected(set, selected, workers);
  selected.clear();
  workers.report_progress(0.75);
  KeyBuilder builder;
  for (const u32 shape : shapes_in_order(set, workers)) {
    if (!stacked) {
      set.rows.push_back({shape, shape});
      continue;
    }
    builder.clear();
    for (std::size_t layer = 0; layer < set.map->layers.size(); ++layer) {
      for (const FeatureIndex feature : features_in(set.keys[shape], layer)) builder.add(feature);
      builder.end_layer();
    }
    builder.for_each_pairing([&](Key key) {
      set.rows.push_back({set.keys.intern(key), shape});
      if (set.rows.size() % (1 << 16) == 0) workers.poll();
    });
  }
  count_vertical_lines_as_lines(set);
  workers.report_progress(1);
  return set;
}

}  // namespace overlace::detail
