#include "sheets/surroundings.hpp"

#include "noding/noder.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/path_blocks.hpp"
#include "sheets/segments.hpp"

namespace overlace::detail {
namespace {

constexpr u32 further_rounds = 2;

std::size_t segments_in(const Path& path) { return path.points.size() - (path.kind < PathKind::shell); }

Box box_of_points(std::span<const Point> points) {
  Box box;
  for (const Point point : points) box.add(point);
  return box;
}

// Calls visit(run) for each run of hits on one path.
template <class Hit, class Visit>
void for_each_path_hit(std::span<Hit> hits, const Visit& visit) {
  std::sort(hits.begin(), hits.end());
  for (auto first = hits.begin(), last = first; first != hits.end(); first = last) {
    last = std::find_if(first, hits.end(), [&](const Hit& hit) { return hit.entry != first->entry; });
    visit(std::span(first, last));
  }
}

}  // namespace

void add_windows(const KeyedLayer& layer, FeatureIndex key, const Grid& grid, Array<PixelWindow>& windows) {
  layer.for_paths(key, [&](FeatureIndex, u32, const Path& path) {
    if (path.kind == PathKind::hole) return;
    const std::size_t before = windows.size();
    if (path.kind == PathKind::line) {
      for_each_segment(path.points, false, [&](Point a, Point b) {
        windows.push_back(PixelWindow(Segment{grid.scaled(a), grid.scaled(b)}));
      });
    }
    if (windows.size() == before) windows.push_back(PixelWindow(in_pixels(box_of_points(path.points), grid)));
  });
}

Surroundings::Range Surroundings::Range::half(std::size_t side) const {
  const std::size_t middle = first + (end - first) / 2;
  return {2 * node + side, side ? middle : first, side ? end : middle};
}

Surroundings::Surroundings(std::vector<const KeyedLayer*> layers, const OverlayOptions& options,
                           Workers& workers)
    : layers_(std::move(layers)), grid_(options.magnitude) {
  const std::vector<std::vector<bool>> contacts = find_contacts(options, workers);
  Array<Box> boxes;
  for (std::size_t layer = 0; layer < layers_.size(); ++layer)
    if (layers_[layer]) add_entries(layer, contacts[layer], boxes);
  if (!boxes.empty()) tree_.emplace(boxes, workers);
}

// By layer and feature.
std::vector<std::vector<bool>> Surroundings::find_contacts(const OverlayOptions& options,
                                                           Workers& workers) const {
  std::vector<Layer> copies(layers_.size());
  std::vector<std::vector<bool>> contacts(layers_.size());
  for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
    if (layers_[layer]) copies[layer] = layers_[layer]->shapes;
    contacts[layer].resize(copies[layer].size());
  }
  const Soup soup = detail::gather(std::exchange(copies, {}), {}, workers);
  for (const u32 path : paths_with_contacts(soup, grid_, {.max_crossings = options.max_crossings}, workers))
    contacts[soup.paths.info[path].layer][soup.paths.info[path].feature] = true;
  return contacts;
}

void Surroundings::add_entries(std::size_t layer, const std::vector<bool>& contacts, Array<Box>& boxes) {
  u32 shell = no<>;
  const auto add = [&](FeatureIndex feature, u32 place, const Path& path) {
    if (path.kind == PathKind::shell) shell = static_cast<u32>(entries_.size());
    Entry entry{feature, place, shell, no<>, static_cast<std::uint16_t>(layer), contacts[feature]};
    const Range all{1, 0, segments_in(path)};
    if (!all.is_leaf()) {
      entry.nodes = static_cast<u32>(nodes_.size());
      std::size_t leaves = 1;
      while (!Range{1, 0, block_count(all.end, leaves)}.is_leaf()) leaves *= 2;
      nodes_.resize(nodes_.size() + 2 * leaves);
    }
    boxes.push_back(build(path, all, entry.nodes));
    entries_.push_back(entry);
  };
  for (FeatureIndex key = 0; key < layers_[layer]->key_count(); ++key) layers_[layer]->for_paths(key, add);
}

Box Surroundings::build(const Path& path, Range range, u32 nodes) {
  Box box;
  if (range.is_leaf()) {
    box = box_of_points(path.points.subspan(range.first, range.end - range.first));
    box.add(path.points[range.end % path.points.size()]);
    box = in_pixels(box, grid_);
  } else {
    for (const std::size_t side : {0, 1}) box.add(build(path, range.half(side), nodes));
  }
  if (nodes != no<>) nodes_[nodes + range.node] = box;
  return box;
}

// Calls visit(range, hits) along the path: for each leaf whose box meets windows, and with no hits for each
// largest range whose box meets none.
template <class Visit>
void Surroundings::descend(const Entry& entry, Range range, std::span<Hit> hits,
                           const Array<PixelWindow>& windows, const Visit& visit) const {
  if (range.is_leaf() || hits.empty()) return visit(range, hits);
  for (const std::size_t side : {0, 1}) {
    const Range half = range.half(side);
    const Box& box = nodes_[entry.nodes + half.node];
    const auto end =
        std::partition(hits.begin(), hits.end(), [&](Hit hit) { return windows[hit.window].meets(box); });
    descend(entry, half, {hits.begin(), end}, windows, visit);
  }
}

void Surroundings::add_leaving_segments(std::span<Hit> hits, const Array<PixelWindow>& windows,
                                        Array<Segment>& found) const {
  const Entry& entry = entries_[hits[0].entry];
  const Path path = path_of(entry);
  descend(entry, {1, 0, segments_in(path)}, hits, windows, [&](Range range, std::span<const Hit> met) {
    for (std::size_t i = range.first; i < range.end && !met.empty(); ++i) {
      const Point a = grid_.scaled(path.points[i]),
                  b = grid_.scaled(path.points[(i + 1) % path.points.size()]);
      const Box box = box_around({a, b});
      if (std::ranges::any_of(met, [&](Hit hit) { return windows[hit.window].meets(box); }) &&
          std::ranges::none_of(met, [&](Hit hit) { return windows[hit.window].encloses(box); }))
        found.push_back({std::min(a, b), std::max(a, b)});
    }
  });
}

void Surroundings::add_sketch(std::span<Hit> hits, const Array<PixelWindow>& windows,
                              Excerpt& excerpt) const {
  const Entry& entry = entries_[hits[0].entry];
  Path path = path_of(entry);
  PathBuffer sketch;
  if (entry.nodes != no<>) {
    descend(entry, {1, 0, segments_in(path)}, hits, windows, [&](Range range, std::span<const Hit> met) {
      sketch.append(slice(path, range.first, met.empty() ? 1 : range.end - range.first));
    });
    if (path.kind == PathKind::line) sketch.append(slice(path, path.points.size() - 1, 1));
    path = sketch.as(path.kind);
  }
  excerpt.add_path(entry.layer, *layers_[entry.layer], entry.feature, entry.place, path);
}

void Surroundings::gather(Array<PixelWindow>& windows, Excerpt& excerpt) const {
  for (std::size_t layer = 0; layer < layers_.size(); ++layer)
    if (layers_[layer]) excerpt.clear(layer);
  if (!tree_) return;
  Array<Hit> hits;
  Array<Segment> found;
  for (u32 window = 0, round = 0; window < windows.size(); ++round) {
    const std::size_t earlier = hits.size();
    for (; window < windows.size(); ++window) {
      tree_->filter([&](const Box& box) { return windows[window].meets(box); },
                    [&](u32 entry) {
                      hits.push_back({entry, window});
                    });
    }
    if (round == further_rounds) break;
    found.clear();
    for_each_path_hit(std::span(hits).subspan(earlier), [&](std::span<Hit> run) {
      if (entries_[run[0].entry].has_contacts || (round == 0 && !nodes_.empty()))
        add_leaving_segments(run, windows, found);
    });
    sort_unique(found);
    for (const Segment& segment : found) windows.push_back(PixelWindow(segment));
  }

  u32 shell = no<>;
  for_each_path_hit(std::span(hits), [&](std::span<Hit> run) {
    const Entry& entry = entries_[run[0].entry];
    // A hole may stray so far that no window meets its shell. One point then stands for the shell.
    if (path_of(entry).kind == PathKind::hole && shell != entry.shell) {
      const Entry& owner = entries_[entry.shell];
      excerpt.add_path(owner.layer, *layers_[owner.layer], owner.feature, owner.place,
                       slice(path_of(owner), 0, 1));
    }
    if (path_of(entry).kind >= PathKind::shell) shell = entry.shell;
    add_sketch(run, windows, excerpt);
  });
}

}  // namespace overlace::detail
