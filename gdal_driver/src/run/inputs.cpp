#include "run/inputs.hpp"

#include <cpl_conv.h>

#include <atomic>
#include <utility>

#include "measuring/map_units.hpp"
#include "options/overlay_options.hpp"
#include "overlace/internal/halo.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/spill.hpp"
#include "run/field_checks.hpp"
#include "run/input_options.hpp"
#include "run/nearby.hpp"

namespace overlace::driver {
namespace {

// Stops all readers once what they have read is past the budget.
struct PastBudget : std::exception {};

decltype(ReadOptions::charge) meter_for(std::size_t budget) {
  return [budget, total = std::make_shared<std::atomic<std::size_t>>()](const Table& so_far,
                                                                        ReadOptions::Charged& charged) {
    charged.paths += paths_in(so_far.shapes, std::exchange(charged.features, so_far.shapes.size()));
    const std::size_t bytes = overlay_bytes(so_far, charged.paths);
    if ((*total += bytes - std::exchange(charged.bytes, bytes)) > budget) throw PastBudget();
  };
}

MemoryLimit limit_for(const Request& request, const Host& host) {
  MemoryLimit limit = memory_limit(request, host.cluster != nullptr);
  if (request.arguments.has(option::temp_dir)) return limit;
  // Workers cannot reach this machine's temporary folder, but may well reach the output's.
  limit.temporary = host.cluster ? TemporaryPlace{CPLGetDirname(request.output.c_str()), true}
                                 : TemporaryPlace{CPLGetConfigOption("CPL_TMPDIR", "")};
  return limit;
}

// Which features of the readers matter.
struct Nearness {
  // By reader: only those near each of the other layers. Reading clears it where it read all.
  std::vector<bool> only_near;
  // How far from another layer a feature is still near it.
  double margin;
};

Nearness confine(std::span<Reader> readers, std::size_t inputs, const Request& request,
                 const Control& control) {
  const Arguments& arguments = request.arguments;
  const Crs& crs = readers[0].header().crs;
  // In degrees a distance on the ground is at most 1% more than along the equator, since the overlay takes
  // its least over the map. In a projection it is as much more as the map exaggerates: twelve times at the
  // top of a web map.
  const auto longest = [&](const DistanceOption& distance) {
    return (varies_over_map(arguments[distance], crs, arguments) ? 12 : 1) *
           in_map_units(distance, arguments[distance], crs);
  };
  Nearness nearness{std::vector<bool>(readers.size()),
                    longest(option::tolerance) + detail::snap_influence * longest(option::snap) +
                        in_map_units(option::grid, arguments[option::grid], crs)};
  const Option* radius = search_radius(request);
  if (radius) nearness.margin += in_map_units(*radius, arguments[DistanceOption(*radius)], crs);
  std::vector<Need> needs(readers.size());
  for (std::size_t i = 0; i < inputs && (radius || !looks_afar(request)); ++i) {
    needs[i] = need_of(arguments, input_at(*request.tool, i), readers[i].header());
    // An arc may reach into a window that its chords keep out of.
    nearness.only_near[i] =
        needs[i].near == Need::Near::each_other_input && !needs[i].in_order && !arguments[option::keep_arcs];
  }
  // What lies near on the ellipsoid may lie anywhere in the map.
  if (radius && (is_in_degrees(crs) || arguments[option::geodesic]))
    nearness.only_near.assign(readers.size(), false);
  confine_inputs(readers, needs, nearness.margin, share_of(control, 0, 0));
  return nearness;
}

// Nothing if they are past the budget.
std::optional<Inputs> read_whole(OpenInputs& opened, Nearness& nearness, Notes& notes,
                                 const Control& control) {
  std::vector<bool> only_near = nearness.only_near;
  try {
    Inputs inputs{.tables = read_nearby(opened.readers, only_near, nearness.margin, notes, control),
                  .limit = opened.limit};
    nearness.only_near = only_near;
    return inputs;
  } catch (const PastBudget&) {
    return std::nullopt;
  }
}

ReadInputs read_into_spill(OpenInputs& opened, Nearness& nearness, const Arguments& arguments, Notes& notes,
                           const Control& control) {
  Inputs headers{.limit = opened.limit};
  for (const Reader& reader : opened.readers) headers.tables.push_back(without_rows(reader.header()));
  InputSpiller spiller(std::move(headers));
  KeptArcs arcs(opened.arc_book, opened.readers, spiller.chunk_points(), arguments, share_of(control, 0, 0));
  if (const std::size_t bytes = arcs.network() ? arcs.network()->bytes() : 0;
      bytes > std::max(opened.limit.budget.value_or(SIZE_MAX), least_allowance)) {
    notes.warn(code::past_limit,
               "{option} holds all arcs at once, in about {memory}, so the job may pass its memory limit",
               option::keep_arcs, spell_bytes(bytes));
  }
  stream_nearby(
      opened.readers, nearness.only_near, nearness.margin, spiller.chunk_points(),
      [&](std::size_t layer, Table& chunk) {
        arcs.redraw(layer, chunk);
        spiller.add(layer, chunk);
      },
      notes, control);
  return {.inputs = std::move(spiller).finish(), .arcs = std::move(arcs)};
}

void check_kinds(const Inputs& inputs, std::size_t position, const Tool& tool, const Message& role,
                 Kinds wanted, Notes& notes) {
  if (wanted == Kinds::any) return;
  const Kinds found = inputs.kinds(position), unwanted = found & Kinds(~unsigned(wanted));
  if (unwanted == Kinds::none) return;
  const std::string& name = inputs.tables[position].name;
  if (found == unwanted) {
    throw UsageError(code::wrong_geometry_kind, "{input} has {kinds}, but {tool} needs {wanted} as {role}",
                     name, list_kinds(unwanted), tool.name, list_kinds(wanted), role);
  }
  notes.warn(code::unused_geometry, "{input}: {tool} makes no use of its {kinds}", name, tool.name,
             list_kinds(unwanted));
}

InputAccount account_of_reading(const Inputs& inputs, std::size_t position, bool partial) {
  const Table& table = inputs.tables[position];
  const Survey* spilled = inputs.spill ? &inputs.spilled_surveys[position] : nullptr;
  return {.name = table.name,
          .partial = partial,
          .features = spilled ? spilled->features : table.size(),
          .vertices = spilled ? spilled->vertices : table.shapes.points().size()};
}

}  // namespace

OpenInputs open_job_inputs(const Request& request, const Host& host, Notes& notes) {
  OpenInputs opened{.limit = limit_for(request, host)};
  std::vector<Input> inputs = describe_inputs(request, host.layers, notes);
  ReadOptions options = describe_reading(request.arguments);
  options.may_lie_apart = looks_afar(request);
  options.arc_book = opened.arc_book = arc_book_for(request.arguments);
  // The inputs are read side by side.
  if (const unsigned threads = request.arguments[option::threads]; threads > 0 && !inputs.empty())
    options.threads = std::max(1U, threads / static_cast<unsigned>(inputs.size()));
  if (opened.limit.budget) options.charge = meter_for(*opened.limit.budget);
  const bool shares_fields = inputs.size() > 2 && inputs[1].fields;
  for (std::size_t i = 1; i < inputs.size(); ++i) inputs[i].may_lack_fields = shares_fields;
  opened.readers = open_inputs(inputs, options, notes);
  if (shares_fields) check_shared_fields(*inputs[1].fields, std::span(opened.readers).subspan(1));
  check_named_fields(request, opened.readers);
  check_bare_degrees(request.tool->options, request.arguments, opened.readers[0].header().crs, notes);
  return opened;
}

ReadInputs read_job_inputs(OpenInputs opened, const Request& request, const Host& host, Notes& notes,
                           const Control& control) {
  const Tool& tool = *request.tool;
  const std::vector<const Option*> options = given_layer_options(request);
  const std::size_t count = opened.readers.size() - options.size();
  Nearness nearness = confine(opened.readers, count, request, control);
  std::optional<Inputs> whole = host.cluster ? std::nullopt : read_whole(opened, nearness, notes, control);
  // A caller's layers may belong to one dataset, which only one thread may read.
  const Control streaming{request.inputs.empty() ? 1 : control.threads, control.progress};
  ReadInputs read = whole ? ReadInputs{std::move(*whole)}
                          : read_into_spill(opened, nearness, request.arguments, notes, streaming);
  if (whole)
    read.arcs = KeptArcs(opened.arc_book, read.inputs.tables, request.arguments, share_of(control, 1, 1));

  for (std::size_t i = 0; i < opened.readers.size(); ++i) {
    const Reader& reader = opened.readers[i];
    read.accounts.push_back(
        account_of_reading(read.inputs, i, nearness.only_near[i] || reader.is_confined()));
    if (const auto line = reader.densifying()) notes.tell(code::densified, "{summary}", *line);
    if (i < count) {
      check_kinds(read.inputs, i, tool, Message("{role}", input_at(tool, i).name), input_at(tool, i).kinds,
                  notes);
    } else {
      const Option& option = *options[i - count];
      check_kinds(read.inputs, i, tool, Message("{option}", option), option.kinds, notes);
      read.inputs.option_tables.emplace(option.name, std::move(read.inputs.tables[i]));
    }
  }
  read.inputs.tables.resize(count);
  return read;
}

}  // namespace overlace::driver
