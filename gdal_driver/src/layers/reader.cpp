#include "layers/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "layers/crs.hpp"
#include "layers/input/address.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/reader_state.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {

using detail::Workers;

void warn_of_no_meeting(const Table& source, const Table& mask, Notes& notes) {
  notes.warn(code::layers_apart, "{input} and {other_input} do not meet; are their CRSs right?", source.name,
             mask.name);
}

void warn_if_apart(std::span<const Reader> readers, std::span<const Box> extents, Notes& notes) {
  std::vector<std::size_t> apart;
  for (std::size_t i = 0; i < extents.size(); ++i)
    if (!extents[i].empty()) apart.push_back(i);
  if (apart.size() < 2 || readers[0].state_->raw->options.may_lie_apart) return;
  // Tiles hang together through their neighbours, though their features need not reach the edges.
  const bool may_be_tiles = apart.size() > 2;
  const auto surroundings = [&](std::size_t i) {
    const Box& box = extents[i];
    return may_be_tiles ? detail::widened(box, std::max(box.max.x - box.min.x, box.max.y - box.min.y)) : box;
  };
  std::vector<std::size_t> joined = {apart[0]};
  apart.erase(apart.begin());
  for (std::size_t next = 0; next < joined.size(); ++next) {
    const Box around = surroundings(joined[next]);
    const auto near = std::stable_partition(apart.begin(), apart.end(),
                                            [&](std::size_t i) { return !around.meets(surroundings(i)); });
    joined.insert(joined.end(), near, apart.end());
    apart.erase(near, apart.end());
  }
  if (apart.empty()) return;
  const auto spell = [&](std::size_t i) {
    const Box& box = extents[i];
    return fmt::format("{} ({:.7g} {:.7g} to {:.7g} {:.7g})", readers[i].header().name, box.min.x, box.min.y,
                       box.max.x, box.max.y);
  };
  notes.warn(
      code::layers_apart,
      "the extents of {joined} and {apart} do not meet{count}; is a CRS wrong, or are x and y swapped?",
      spell(joined[0]), spell(apart[0]),
      apart.size() > 1 ? fmt::format(", and {} more lie apart", apart.size() - 1) : "");
}

Reader::Reader(const Input& input, const ReadOptions& options, Notes& notes) {
  register_gdal();
  Input of_file = input;
  const std::optional<IdField> id_field = take_id_field(of_file);
  auto raw = std::make_shared<RawLayer>(open_feed(split_name(of_file), options, notes), options);
  if (!input.crs.empty()) raw->assign_crs(parse_crs(input.crs));
  state_.reset(new State{raw, notes, input.open_layer != nullptr, without_rows(raw->feed->header)});
  state_->deliver_in(state_->header.crs);
  state_->id_field = id_field;
  if (id_field) id_field->add_to(state_->header);
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const Table& Reader::header() const { return state_->header; }
const std::vector<Field>& Reader::all_fields() const { return state_->raw->feed->all_fields; }
std::optional<std::size_t> Reader::count() { return state_->raw->feed->count(); }
bool Reader::has_spatial_index() { return !state_->reprojection && state_->raw->has_spatial_index(); }
bool Reader::is_confined() const { return state_->raw->neighbourhood.has_value(); }

void Reader::set_windows(std::span<const Box> windows) {
  state_->windows.assign(windows.begin(), windows.end());
  if (state_->longitudes) state_->windows = state_->raw->chart().with_copies(state_->windows);
}

std::optional<std::string> Reader::densifying() const {
  const std::size_t added = state_->added_vertices;
  if (added == 0) return {};
  const double metres = state_->raw->options.densify;
  return fmt::format(
      "{}: densified with {} new {}, {}", state_->header.name, added, added == 1 ? "vertex" : "vertices",
      std::isinf(metres) ? "only so that edges keep their way round the globe"
                         : fmt::format("so that edges stay within {:g} m of their course", metres));
}

Box Reader::extent() {
  state_->agree_on_longitudes();
  if (const std::optional<Box> known = state_->known_extent()) return *known;
  Box found;
  Notes told_later;
  Workers alone({.threads = 1});
  const auto add = [&](Table& chunk) {
    if (const Reprojection* mover = state_->mover_for(extent_of(chunk.shapes.points())))
      chunk.shapes = mover->apply(chunk.shapes, state_->plan(nullptr), alone).shapes;
    found.add(extent_of(chunk.shapes.points()));
  };
  state_->raw->scan(1 << 16, {}, told_later, add, [](std::size_t) {});
  return found;
}

Table Reader::read(const Control& control) { return std::move(read_all({this, 1}, control)[0]); }

void Reader::stream(std::size_t points, const ChunkConsumer& consume, const Control& control) {
  Workers workers(control);
  state_->agree_on_longitudes();
  const JunctionFinder* junctions = state_->group ? &state_->group->find_junctions(points, workers) : nullptr;
  WildCoordinates wild;
  Box whole;
  const auto deliver = [&](Table& chunk) {
    const Box extent = state_->settle(chunk, junctions, workers);
    whole.add(extent);
    wild.survey(chunk.shapes);
    if (WildCoordinates::possible_in(extent)) wild.check(chunk, state_->raw->options, state_->notes);
    if (!chunk.ids.empty()) consume(chunk);
  };
  state_->scan(points, deliver, [&](double share) { workers.report_progress(share); });
  state_->conclude(whole);
}

void check_wild_coordinates(std::span<Table> sources, const Reader& any_reader) {
  WildCoordinates wild;
  for (const Table& source : sources) wild.survey(source.shapes);
  for (Table& source : sources) wild.check(source, any_reader.state_->raw->options, any_reader.state_->notes);
}

std::vector<Table> read_all(std::span<Reader> readers, const Control& control) {
  const std::size_t count = readers.size();
  const auto state = [&](std::size_t i) -> Reader::State& { return *readers[i].state_; };
  Control steering = control;
  // A caller's layers may belong to one dataset.
  for (std::size_t i = 0; i < count; ++i)
    if (state(i).is_callers) steering.threads = 1;
  Workers workers(steering);

  // The first input shows its longitudes as it is read, if it is read here and whole.
  const bool shows_longitudes = count > 0 && state(0).longitudes &&
                                state(0).longitudes->first == state(0).raw && state(0).windows.empty() &&
                                !state(0).raw->neighbourhood;
  for (std::size_t i = 0; !shows_longitudes && i < count; ++i) state(i).agree_on_longitudes();

  std::vector<Table> sources(count);
  std::vector<std::atomic<double>> shares(count);
  workers.for_each(count, 1, [&](std::size_t i) {
    state(i).scan(
        SIZE_MAX, [&](Table& whole) { sources[i] = std::move(whole); },
        [&](double share) {
          shares[i] = share;
          workers.report_progress(std::accumulate(shares.begin(), shares.end(), 0.0) /
                                  static_cast<double>(count));
        });
    shares[i] = 1;
  });

  if (shows_longitudes) state(0).agree_on_longitudes(&sources[0].shapes);

  // Where a whole group is in memory, its junctions need no further pass over the files.
  std::vector<std::optional<JunctionFinder>> finders(count);
  std::vector<const JunctionFinder*> junctions(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!state(i).group || junctions[i]) continue;
    std::vector<std::size_t> members;
    std::vector<Point> vertices;
    for (std::size_t j = i; j < count; ++j) {
      if (state(j).group != state(i).group) continue;
      members.push_back(j);
      state(j).group->add_vertices(sources[j].shapes, vertices);
    }
    const JunctionFinder& finder = members.size() == state(i).group->layers.size()
                                       ? finders[i].emplace(std::move(vertices), workers)
                                       : state(i).group->find_junctions(1 << 22, workers);
    for (const std::size_t member : members) junctions[member] = &finder;
  }
  std::vector<Box> extents(count);
  workers.for_each(count, 1,
                   [&](std::size_t i) { extents[i] = state(i).settle(sources[i], junctions[i], workers); });
  for (std::size_t i = 0; i < count; ++i) state(i).conclude(extents[i]);

  if (std::any_of(extents.begin(), extents.end(), WildCoordinates::possible_in))
    check_wild_coordinates(sources, readers[0]);
  for (std::size_t i = 0; i < count; ++i)
    if (!state(i).windows.empty()) extents[i] = {};
  if (count > 1) warn_if_apart(readers, extents, state(0).notes);
  return sources;
}

}  // namespace overlace::driver
