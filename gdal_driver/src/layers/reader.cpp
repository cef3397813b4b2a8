#include "layers/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "layers/crs.hpp"
#include "layers/input/address.hpp"
#include "layers/input/checks.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/convoy.hpp"
#include "layers/input/reprojection.hpp"
#include "overlace/internal/boxes.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {

using detail::Workers;

void warn_if_apart(std::span<const Reader> readers, std::span<const Box> extents, Notes& notes) {
  std::vector<std::size_t> apart;
  for (std::size_t i = 0; i < extents.size(); ++i)
    if (!extents[i].empty()) apart.push_back(i);
  if (apart.size() < 2) return;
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
  notes.warn(fmt::format("the extents of {} and {} do not meet{}; is a CRS wrong, or are x and y swapped?",
                         spell(joined[0]), spell(apart[0]),
                         apart.size() > 1 ? fmt::format(", and {} more lie apart", apart.size() - 1) : ""));
}

struct Reader::State {
  std::shared_ptr<RawLayer> raw;
  Notes& notes;
  bool is_callers;
  Source header;
  WorldWidth world;
  std::optional<Box> window;
  std::optional<Reprojection> reprojection;
  std::shared_ptr<Convoy> convoy;
  std::optional<IdField> id_field;

  void deliver_in(const Crs& crs) {
    const Crs& own = raw->feed->header.crs;
    if (!same_crs(own, crs)) reprojection.emplace(own, crs, header.name);
    header.crs = crs;
    world = world_width(crs, reprojection.has_value());
  }

  // An edge that is straight in one CRS is not in another, so a window cannot be taken back there.
  void scan(std::size_t points, const ChunkConsumer& consume,
            const std::function<void(double)>& reach) const {
    const bool whole = !window && !raw->options.spat;
    const auto count = static_cast<double>(whole ? raw->feed->count().value_or(0) : 0);
    raw->scan(points, reprojection ? std::nullopt : window, notes, consume, [&](std::size_t seen) {
      reach(count > 0 ? std::min(static_cast<double>(seen) / count, 1.0) : 0);
    });
  }

  // Brings what scan() gave into the common CRS, and returns its extent.
  Box settle(Source& source, const JunctionFinder* junctions, Workers& workers) const {
    if (reprojection) reprojection->apply(source, *junctions, raw->options, notes, workers);
    if (reprojection && window) {
      std::vector<bool> keep(source.shapes.size());
      for (FeatureIndex i = 0; i < keep.size(); ++i) keep[i] = source.shapes.bounds(i).meets(*window);
      keep_rows(source, keep);
    }
    source.crs = header.crs;
    if (id_field) id_field->add_to(source);
    const Box extent = extent_of(source.shapes.points());
    check_longitudes(source, extent, world, notes);
    return extent;
  }
};

Reader::Reader(const Input& input, const ReadOptions& options, Notes& notes) {
  register_gdal();
  Input of_file = input;
  const std::optional<IdField> id_field = take_id_field(of_file);
  auto raw = std::make_shared<RawLayer>(RawLayer{open_feed(split_name(of_file), options, notes), options});
  if (!input.crs.empty()) raw->feed->header.crs = parse_crs(input.crs);
  state_.reset(new State{raw, notes, input.open_layer != nullptr, without_rows(raw->feed->header)});
  state_->deliver_in(state_->header.crs);
  state_->id_field = id_field;
  if (id_field) id_field->add_to(state_->header);
}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

const Source& Reader::header() const { return state_->header; }
const std::vector<Field>& Reader::all_fields() const { return state_->raw->feed->all_fields; }
std::optional<std::size_t> Reader::count() { return state_->raw->feed->count(); }
bool Reader::has_spatial_index() { return !state_->reprojection && state_->raw->feed->has_spatial_index(); }
void Reader::set_window(const std::optional<Box>& window) { state_->window = window; }

Box Reader::extent() {
  std::optional<Box> extent = state_->raw->feed->extent();
  if (extent && state_->reprojection) extent = state_->reprojection->apply(*extent);
  if (extent) return *extent;
  Box found;
  Notes told_later;
  Workers alone({.threads = 1});
  const JunctionFinder none({}, alone);
  const auto add = [&](Source& chunk) {
    if (state_->reprojection)
      state_->reprojection->apply(chunk, none, state_->raw->options, told_later, alone);
    found.add(extent_of(chunk.shapes.points()));
  };
  state_->raw->scan(1 << 16, {}, told_later, add, [](std::size_t) {});
  return found;
}

Source Reader::read(const Control& control) { return std::move(read_all({this, 1}, control)[0]); }

void Reader::stream(std::size_t points, const ChunkConsumer& consume, const Control& control) {
  Workers workers(control);
  const JunctionFinder* junctions =
      state_->convoy ? &state_->convoy->find_junctions(points, workers) : nullptr;
  WildCoordinates wild;
  const auto deliver = [&](Source& chunk) {
    const Box extent = state_->settle(chunk, junctions, workers);
    wild.survey(chunk.shapes);
    if (WildCoordinates::possible_in(extent)) wild.check(chunk, state_->raw->options, state_->notes);
    if (!chunk.ids.empty()) consume(chunk);
  };
  state_->scan(points, deliver, [&](double share) { workers.report_progress(share); });
}

std::vector<Reader> open_inputs(std::span<const Input> inputs, const ReadOptions& options, Notes& notes) {
  register_gdal();
  const Crs assigned = options.assigned_crs.empty() ? nullptr : parse_crs(options.assigned_crs);
  const Crs target = options.target_crs.empty() ? nullptr : parse_crs(options.target_crs);
  std::vector<Reader> readers;
  for (const Input& input : inputs) readers.emplace_back(input, options, notes);
  if (readers.empty()) return readers;

  // The first input's CRS, or else the first that there is, stands in for those that are missing.
  const Crs first_declared = readers[0].header().crs;
  Crs usual = assigned;
  for (const Reader& reader : readers)
    if (!usual) usual = reader.header().crs;
  if (target && !usual)
    throw Failure(readers[0].header().name + " has no CRS, so -t_srs cannot apply; name its CRS with -a_srs");

  for (Reader& reader : readers) {
    Reader::State& state = *reader.state_;
    Crs& own = state.raw->feed->header.crs;
    if (!own && !assigned)
      notes.warn(state.header.name + (usual ? " has no CRS, and is taken to be in " + crs_name(usual)
                                            : " has no CRS; -a_srs names one for the result"));
    if (!own || same_crs(own, first_declared)) own = usual;
    state.deliver_in(target ? target : usual);
    if (options.spat && !same_crs(own, usual))
      state.raw->options.spat = Reprojection(usual, own, "-spat").apply(*options.spat);
    if (!state.reprojection) continue;
    for (const Reader& other : readers)
      if (const auto& convoy = other.state_->convoy;
          convoy && same_crs(own, convoy->layers[0]->feed->header.crs))
        state.convoy = convoy;
    if (!state.convoy) state.convoy = std::make_shared<Convoy>();
    state.convoy->layers.push_back(state.raw);
  }
  return readers;
}

void check_wild_coordinates(std::span<Source> sources, const Reader& any_reader) {
  WildCoordinates wild;
  for (const Source& source : sources) wild.survey(source.shapes);
  for (Source& source : sources)
    wild.check(source, any_reader.state_->raw->options, any_reader.state_->notes);
}

std::vector<Source> read_all(std::span<Reader> readers, const Control& control) {
  const std::size_t count = readers.size();
  const auto state = [&](std::size_t i) -> Reader::State& { return *readers[i].state_; };
  Control steering = control;
  // A caller's layers may belong to one dataset.
  for (std::size_t i = 0; i < count; ++i)
    if (state(i).is_callers) steering.threads = 1;
  Workers workers(steering);

  std::vector<Source> sources(count);
  std::vector<std::atomic<double>> shares(count);
  workers.for_each(count, 1, [&](std::size_t i) {
    state(i).scan(
        SIZE_MAX, [&](Source& whole) { sources[i] = std::move(whole); },
        [&](double share) {
          shares[i] = share;
          workers.report_progress(std::accumulate(shares.begin(), shares.end(), 0.0) /
                                  static_cast<double>(count));
        });
    shares[i] = 1;
  });

  // Where a whole convoy is in memory, its junctions need no further pass over the files.
  std::vector<std::optional<JunctionFinder>> finders(count);
  std::vector<const JunctionFinder*> junctions(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (!state(i).convoy || junctions[i]) continue;
    std::vector<std::size_t> members;
    std::vector<Point> vertices;
    for (std::size_t j = i; j < count; ++j) {
      if (state(j).convoy != state(i).convoy) continue;
      members.push_back(j);
      vertices.insert(vertices.end(), sources[j].shapes.points().begin(), sources[j].shapes.points().end());
    }
    const JunctionFinder& finder = members.size() == state(i).convoy->layers.size()
                                       ? finders[i].emplace(std::move(vertices), workers)
                                       : state(i).convoy->find_junctions(1 << 22, workers);
    for (const std::size_t member : members) junctions[member] = &finder;
  }
  std::vector<Box> extents(count);
  workers.for_each(count, 1,
                   [&](std::size_t i) { extents[i] = state(i).settle(sources[i], junctions[i], workers); });

  if (std::any_of(extents.begin(), extents.end(), WildCoordinates::possible_in))
    check_wild_coordinates(sources, readers[0]);
  for (std::size_t i = 0; i < count; ++i)
    if (state(i).window) extents[i] = {};
  if (count > 1) warn_if_apart(readers, extents, state(0).notes);
  return sources;
}

}  // namespace overlace::driver
