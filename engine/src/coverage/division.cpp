#include "coverage/division.hpp"

#include "kernel/union_find.hpp"

namespace overlace::detail {
namespace {

// A notch between two features is a crack if it is this many times as long as its mouth is wide. A wedge is
// one below 19 degrees.
constexpr double crack_elongation = 3;

// Flags a triangle, and all that it leads to across the chords that pass a test.
template <class Passes, class Visit>
void flood(const RegionMesh& mesh, u32 start, std::vector<bool>& flags, const Passes& passes,
           const Visit& visit) {
  if (flags[start]) return;
  flags[start] = true;
  for (std::vector<u32> pending{start}; !pending.empty();) {
    const u32 triangle = pending.back();
    pending.pop_back();
    visit(triangle);
    for (u32 edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
      const u32 twin = mesh.twin(edge);
      if (twin == no<> || flags[twin / 3] || !passes(twin)) continue;
      flags[twin / 3] = true;
      pending.push_back(twin / 3);
    }
  }
}

bool is_longest_edge(const RegionMesh& mesh, u32 edge) {
  return mesh.length(edge) >
         std::max(mesh.length(RegionMesh::next(edge)), mesh.length(RegionMesh::previous(edge)));
}

// The cut on a trapezoid's diagonal lies almost in line with those on its ends, and is not worth a vertex.
double slack_at(const RegionMesh& mesh, const TriangleShares& shares, const TriangleShares::Stop& stop) {
  const bool diagonal = shares.dividers() == 2 && stop.chord != no<> && is_longest_edge(mesh, stop.chord);
  return diagonal ? stop.clearance / 8 : 0;
}

void add_dividers(const RegionMesh& mesh, const TriangleShares& shares, std::vector<BorderStep>& steps) {
  double centre_slack = 0;
  for (const TriangleShares::Stop& stop : shares.stops()) {
    if (!stop.divides()) continue;
    if (stop.at == shares.centre()) {
      centre_slack = slack_at(mesh, shares, stop);
    } else {
      steps.push_back(
          {stop.before, stop.after, stop.at, shares.centre(), slack_at(mesh, shares, stop), centre_slack});
    }
  }
}

// Triangles that follow each other mostly have the same few owners, which keeps the list short.
void add_areas(const RegionMesh& mesh, const TriangleShares& parts, std::vector<Division::Share>& shares) {
  for (std::size_t i = 0; i < parts.stops().size(); ++i) {
    const TriangleShares::Stop& stop = parts.stops()[i];
    const double area = mesh.metric().twice_area(stop.at, parts.after(i), parts.centre()) / 2;
    const auto recent = std::span(shares).last(std::min<std::size_t>(shares.size(), 4));
    const auto known = std::ranges::find(recent, stop.after, &Division::Share::owner);
    known == recent.end() ? shares.push_back({stop.after, area}) : void(known->area += area);
  }
}

void add_mouth(const RegionMesh& mesh, u32 chord, const ChordShares& shares, std::vector<BorderStep>& steps) {
  const bool is_cut = shares.first != shares.second;
  steps.push_back({shares.first, nobody, mesh.from(chord), is_cut ? shares.cut : mesh.to(chord)});
  if (is_cut) steps.push_back({shares.second, nobody, shares.cut, mesh.to(chord)});
}

}  // namespace

Division::Division(const RegionOutline& outline, Workers& workers, bool is_narrow)
    : width_(outline.metric->width()),
      is_narrow_(is_narrow),
      mesh_(outline, workers),
      edges_(mesh_),
      gauge_(outline, workers) {
  std::vector<u32> too_far;
  for (;; edges_.forget()) {
    choose_triangles();
    too_far.clear();
    // What is left of the width covers the vertices that are dropped for their slack.
    for (u32 triangle = 0; triangle < divided_.size(); ++triangle)
      if (divided_[triangle] && !TriangleShares(edges_, triangle).stays_within(0.85 * width_))
        too_far.push_back(triangle);
    if (too_far.empty() || !mesh_.refine_around(too_far)) break;
  }
}

Division::Flags Division::open_triangles() {
  Flags open(mesh_.triangle_count());
  if (is_narrow_ || gauge_.is_surely_narrow()) return open;
  const auto open_from = [&](u32 triangle) {
    flood(
        mesh_, triangle, open, [&](u32 chord) { return mesh_.length(chord) >= width_; }, [](u32) {});
  };
  for (u32 triangle = 0; triangle < open.size(); ++triangle)
    if (!open[triangle] && gauge_.surely_holds_centre(mesh_.corners(triangle))) open_from(triangle);
  for (u32 triangle = 0; triangle < open.size(); ++triangle)
    if (!open[triangle] && gauge_.holds_centre(mesh_.corners(triangle), mesh_.sides_at(triangle)))
      open_from(triangle);
  return open;
}

// A channel is the triangles that one connected set of dividing lines runs through.
Division::Flags Division::cracks(const Flags& open) const {
  UnionFind channels(open.size());
  std::vector<double> lengths(open.size()), mouths(open.size());
  for (u32 triangle = 0; triangle < open.size(); ++triangle) {
    if (open[triangle]) continue;
    const TriangleShares shares(edges_, triangle);
    lengths[triangle] = shares.dividing_length();
    for (const TriangleShares::Stop& stop : shares.stops()) {
      if (stop.chord != no<> && !open[mesh_.twin(stop.chord) / 3])
        channels.unite(triangle, mesh_.twin(stop.chord) / 3);
    }
    for (u32 edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
      if (mesh_.twin(edge) != no<> && open[mesh_.twin(edge) / 3])
        mouths[triangle] = std::max(mouths[triangle], mesh_.length(edge));
    }
  }
  for (u32 triangle = 0; triangle < open.size(); ++triangle) {
    const u32 channel = channels.find(triangle);
    if (channel == triangle) continue;
    lengths[channel] += lengths[triangle];
    mouths[channel] = std::max(mouths[channel], mouths[triangle]);
  }
  Flags found(open.size());
  for (u32 triangle = 0; triangle < open.size(); ++triangle) {
    // One that opens only into an inlet of a single feature is judged by the widest mouth it could have.
    const u32 channel = channels.find(triangle);
    found[triangle] = lengths[channel] >= crack_elongation * (mouths[channel] > 0 ? mouths[channel] : width_);
  }
  return found;
}

void Division::choose_triangles() {
  const Flags open = open_triangles();
  divided_.assign(open.size(), false);
  if (std::find(open.begin(), open.end(), true) != open.end()) {
    const Flags closing = cracks(open);
    for (u32 triangle = 0; triangle < open.size(); ++triangle)
      if (open[triangle])
        flood(
            mesh_, triangle, divided_, [&](u32 chord) { return !closing[chord / 3]; }, [](u32) {});
  }
  divided_.flip();
  count_ = static_cast<u32>(std::count(divided_.begin(), divided_.end(), true));
}

// An added node becomes a vertex only where a crack's mouth ends on it.
template <class Visit>
void Division::for_stretches(const Visit& visit) const {
  for (u32 first = 0; first < 3 * mesh_.triangle_count(); ++first) {
    if (mesh_.twin(first) != no<> || mesh_.origin(first).is_added()) continue;
    const OutlineSide& side = mesh_.side(mesh_.origin(first).leaving);
    Point start = side.segment.from;
    for (u32 edge = first;;) {
      u32 after = RegionMesh::next(edge);
      bool has_mouth = false;
      for (; mesh_.twin(after) != no<>; after = RegionMesh::next(mesh_.twin(after)))
        has_mouth |= divided_[after / 3] != divided_[mesh_.twin(after) / 3];
      const bool goes_on = mesh_.origin(after).is_added();
      if (!goes_on || has_mouth) {
        visit(side, Segment{start, mesh_.to(edge)}, edge / 3);
        start = mesh_.to(edge);
      }
      if (!goes_on) break;
      edge = after;
    }
  }
}

void Division::add_outline(std::vector<BorderStep>& steps) const {
  for_stretches([&](const OutlineSide& side, const Segment& stretch, u32 triangle) {
    const Owner inside = divided_[triangle] ? side.owner : nobody;
    if (inside != side.beyond) steps.push_back({inside, side.beyond, stretch.from, stretch.to});
  });
}

void Division::add_borders(OwnedBorders& borders, std::vector<Share>& shares) const {
  std::vector<BorderStep> steps;
  steps.reserve(2 * std::size_t{count_});
  add_outline(steps);
  for (u32 triangle = 0; triangle < divided_.size(); ++triangle) {
    if (!divided_[triangle]) continue;
    const TriangleShares parts(edges_, triangle);
    add_dividers(mesh_, parts, steps);
    add_areas(mesh_, parts, shares);
    for (u32 edge = 3 * triangle; edge < 3 * triangle + 3; ++edge)
      if (mesh_.twin(edge) != no<> && !divided_[mesh_.twin(edge) / 3])
        add_mouth(mesh_, edge, edges_[edge], steps);
  }
  borders.add_steps(std::move(steps));
}

std::vector<Division::Patch> Division::patches() const {
  std::vector<Patch> found;
  Flags seen(divided_.size());
  std::vector<std::size_t> patch_of(divided_.size());
  const auto add = [&](u32 triangle) {
    patch_of[triangle] = found.size() - 1;
    for (u32 edge = 3 * triangle; edge < 3 * triangle + 3; ++edge) {
      if (mesh_.twin(edge) == no<> || divided_[mesh_.twin(edge) / 3]) continue;
      found.back().push_back(
          {{mesh_.from(edge), mesh_.to(edge)}, mesh_.side(mesh_.origin(edge).arriving).edge});
    }
  };
  for (u32 start = 0; start < divided_.size(); ++start) {
    if (!divided_[start] || seen[start]) continue;
    found.emplace_back();
    flood(
        mesh_, start, seen, [&](u32 chord) { return divided_[chord / 3]; }, add);
  }
  for_stretches([&](const OutlineSide& side, const Segment& stretch, u32 triangle) {
    if (divided_[triangle]) found[patch_of[triangle]].push_back({stretch, side.edge});
  });
  return found;
}

}  // namespace overlace::detail
