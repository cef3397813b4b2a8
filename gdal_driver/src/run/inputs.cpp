#include "run/inputs.hpp"

#include <cpl_string.h>
#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "layers/fields.hpp"
#include "layers/input/collector.hpp"
#include "layers/parse/csv_layout.hpp"
#include "layers/parse/text.hpp"
#include "overlace/internal/progress.hpp"
#include "parts/budget.hpp"
#include "parts/spill.hpp"
#include "parts/system_memory.hpp"
#include "run/nearby.hpp"

namespace overlace::driver {
namespace {

std::vector<const Option*> given_layer_options(const Job& job) {
  std::vector<const Option*> options;
  for (const Option& option : job.request.tool->options) {
    if (option.type == OptionType::layer && job.arguments.has(option.name)) options.push_back(&option);
  }
  return options;
}

std::vector<const Option*> field_options(const Tool& tool, std::size_t position) {
  std::vector<const Option*> options;
  for (const Option& option : tool.options) {
    const bool names_fields = option.type == OptionType::field || option.type == OptionType::fields;
    if (names_fields && option.input == position) options.push_back(&option);
  }
  return options;
}

// Nothing stands for all fields.
std::optional<std::vector<std::string>> fields_to_read(const Job& job, std::size_t position) {
  const Tool& tool = *job.request.tool;
  const std::string choice = position == 0 ? "-input_fields" : "-method_fields";
  std::vector<std::string> names;
  if (input_at(tool, position).uses_fields) {
    names = job.arguments.texts(choice);
    const auto is = [&](std::string_view word) { return names.size() == 1 && same_name(names[0], word); };
    // The Update of ogr_layer_algebra fills the first layer's fields from the second's, chosen or not.
    const bool fills = job.request.layer_algebra && tool.name == "update" && position > 0;
    if (!job.arguments.has(choice) || is("ALL") || fills) return std::nullopt;
    if (is("NONE")) names.clear();
  }
  for (const Option* option : field_options(tool, position)) {
    for (const std::string& name : job.arguments.texts(option->name)) {
      const auto same = [&](const std::string& chosen) { return same_name(chosen, name); };
      if (std::ranges::none_of(names, same)) names.push_back(name);
    }
  }
  return names;
}

// Options that would change nothing are more likely slips than meant.
void warn_of_idle_options(Job& job, std::size_t further_inputs) {
  const Tool& tool = *job.request.tool;
  for (const Option& option : common_options()) {
    if (!job.arguments.has(option.name) || job.request.layer_algebra) continue;
    if (option.input > further_inputs) {
      job.notes.warn(option.name + " does nothing, as there is no further input");
    } else if (option.type == OptionType::fields && !input_at(tool, option.input).uses_fields &&
               !same_name(job.arguments.text(option.name), "NONE")) {
      job.notes.warn(
          fmt::format("{} does nothing, as {} does not copy that layer's fields; see overlace {} --help",
                      option.name, tool.name, tool.name));
    }
  }
}

std::vector<Input> describe_inputs(Job& job, std::span<const Input> open_layers) {
  const Arguments& arguments = job.arguments;
  std::vector<Input> inputs(open_layers.begin(), open_layers.end());
  if (inputs.empty())
    for (const std::string& name : job.request.inputs) inputs.push_back({.name = name});
  std::size_t count = inputs.size();
  check_input_count(*job.request.tool, count);
  for (const Option* option : given_layer_options(job))
    inputs.push_back({.name = arguments.text(option->name)});
  // To a tool with one input, the layer of an option is the further one.
  if (job.request.tool->inputs.size() == 1) count = inputs.size();
  warn_of_idle_options(job, count - 1);
  const std::vector<std::string> further_crs = arguments.texts("-method_srs");
  if (further_crs.size() > 1 && further_crs.size() != count - 1) {
    throw UsageError("give -method_srs once, or once for each further input");
  }
  for (std::size_t i = 0; i < count; ++i) {
    Input& input = inputs[i];
    input.layer_name = arguments.text(i == 0 ? "-input_lyr" : "-method_lyr");
    input.where = arguments.text(i == 0 ? "-input_where" : "-method_where");
    input.fields = fields_to_read(job, i);
    if (i == 0) input.crs = arguments.text("-input_srs");
    if (i > 0 && !further_crs.empty()) input.crs = further_crs[std::min(i, further_crs.size()) - 1];
  }
  for (Input& input : inputs) input.confined = job.request.confined;
  return inputs;
}

// Of several further inputs, each gives those of the chosen fields that it has, but one must have each.
void check_shared_fields(std::span<const std::string> chosen, std::span<const Reader> further) {
  std::vector<std::string> read, offered;
  for (const Reader& reader : further) {
    for (const Field& field : reader.header().fields) read.push_back(field.name);
    for (const Field& field : reader.all_fields()) offered.push_back(field.name);
  }
  for (const std::string& name : chosen) {
    if (!find_name(read, name))
      throw UsageError(
          fmt::format("no further input has a field \"{}\"; their fields are {}", name, list_names(offered)));
  }
}

// One stray value makes text of a column of numbers in a CSV, GeoJSON or GML file. If the field has numbers
// too, this throws with the first such value.
void refuse_stray_text(Reader& reader, std::size_t position, std::string_view option) {
  const Field& field = reader.header().fields[position];
  if (field.type != OFTString) return;
  struct AllText : std::exception {};
  bool has_number = false;
  std::string stray;
  const auto search = [&](const Source& chunk) {
    for (std::size_t row = 0; row < chunk.ids.size(); ++row) {
      const OGRField& cell = chunk.value(row, position);
      if (is_null(cell) || is_missing_number(cell.String)) continue;
      if (csv_coordinate(cell.String, '.'))
        has_number = true;
      else if (stray.empty())
        stray = fmt::format("feature {} has \"{}\"", chunk.ids[row], cut_utf8(trim(cell.String), 40));
    }
    if (stray.empty()) return;
    if (!has_number) throw AllText();
    std::ranges::replace(stray, '\n', ' ');
    throw UsageError(fmt::format("{} needs numbers, but the field '{}' of {} is text: {}", option, field.name,
                                 chunk.name, stray));
  };
  try {
    reader.stream(1 << 18, search);
  } catch (const AllText&) {  // the caller names the fields that would do
  }
}

void check_numeric_fields(const Job& job, Reader& reader, std::size_t input) {
  const Source& header = reader.header();
  for (const Option* option : field_options(*job.request.tool, input)) {
    for (const std::string& name : job.arguments.texts(option->name)) {
      const std::size_t position = find_field(header, name);
      if (!option->numeric || is_numeric(header.fields[position])) continue;
      refuse_stray_text(reader, position, option->name);
      // The choices are among all fields, not only those to be read.
      const Source whole{.fields = reader.all_fields()};
      require_numeric(whole.fields, find_field(whole, name), option->name);
    }
  }
}

// --apportion names the result's fields, where a name that no prefix changes is the first input's that has
// it.
void check_apportioned_fields(const Job& job, std::span<Reader> readers) {
  if (!job.arguments.has("--apportion")) return;
  for (const std::string& name : job.arguments.texts("--apportion")) {
    for (Reader& reader : readers) {
      const std::vector<Field>& fields = reader.header().fields;
      const auto found = std::ranges::find(fields, name, &Field::name);
      if (found == fields.end()) continue;
      if (!job.arguments.has("--input-prefix") && !job.arguments.has("--method-prefix"))
        refuse_stray_text(reader, found - fields.begin(), "--apportion");
      break;
    }
  }
}

struct DoesNotFit : std::exception {};

void parse_densify(const std::string& text, ReadOptions& options) {
  static const std::map<std::string, double> metres{
      {"", 1}, {"m", 1}, {"km", 1000}, {"ft", 0.3048}, {"mi", 1609.344}};
  char* end = nullptr;
  const double number = CPLStrtod(text.c_str(), &end);
  if (same_name(text, "none")) {
    options.densify = HUGE_VAL;
  } else if (metres.contains(end) && number > 0 && std::isfinite(number)) {
    options.densify = number * metres.at(end);
    options.densify_in_crs_units = *end == 0;
  } else {
    throw UsageError(fmt::format("--densify takes a distance, such as 10m, or none, not \"{}\"", text));
  }
}

Need need_of(const Job& job, const ToolInput& input, const Source& header) {
  // Any feature may help to enclose a gap.
  if (job.arguments.has("--gaps") || (!input.only_near_others && input.may_be_cut == Kinds::none)) return {};
  Need need{input.only_near_others ? Need::Near::each_other_input : Need::Near::first_input};
  // A share is of the whole feature. In the result, a field's name may have gained a prefix or a suffix.
  for (const std::string& name : job.arguments.texts("--apportion")) {
    for (const Field& field : header.fields)
      if (is_numeric(field) && lower_case(name).find(lower_case(field.name)) != std::string::npos)
        return need;
  }
  if (input.may_be_cut != Kinds::none)
    need.cutting = input.may_be_cut == Kinds::polygons ? Cutting::polygons : Cutting::all;
  return need;
}

ReadOptions describe_reading(const Job& job) {
  const Arguments& arguments = job.arguments;
  ReadOptions options;
  if (job.budget) {
    options.charge = [budget = *job.budget, total = std::make_shared<std::atomic<std::size_t>>()](
                         const Source& so_far, ReadOptions::Charged& charged) {
      charged.paths += paths_in(so_far.shapes, std::exchange(charged.features, so_far.shapes.size()));
      const std::size_t bytes = overlay_bytes(so_far, charged.paths);
      if ((*total += bytes - std::exchange(charged.bytes, bytes)) > budget) throw DoesNotFit();
    };
  }
  options.open_options = arguments.texts("-oo");
  options.spat = arguments.extent("-spat");
  if (!drops_crs(arguments)) options.assigned_crs = arguments.text("-a_srs");
  options.target_crs = arguments.text("-t_srs");
  if (arguments.has("--densify")) parse_densify(arguments.text("--densify"), options);
  options.geodesic_edges = arguments.choice("--edges") == 1;
  options.skip_failures = arguments.has("-skipfailures");
  options.encoding = arguments.text("--encoding");
  const CPLStringList columns(
      CSLTokenizeString2(arguments.text("--csv-geometry").c_str(), ",", CSLT_HONOURSTRINGS));
  for (int i = 0; i < columns.size(); ++i) options.csv_columns.emplace_back(columns[i]);
  options.decimal_mark = arguments.text("--csv-decimal");
  options.curve_tolerance = arguments.number("--curve-tolerance");
  options.keep_wild = arguments.has("--keep-wild-coordinates");
  return options;
}

void check_kinds(Job& job, const Source& source, const std::string& role, Kinds wanted) {
  if (wanted == Kinds::any) return;
  const Kinds found = kinds_in(source), unwanted = found & Kinds(~unsigned(wanted));
  if (unwanted == Kinds::none) return;
  const std::string &tool = job.request.tool->name, others = list_choices(kind_names(unwanted));
  if (found == unwanted) {
    throw UsageError(fmt::format("{} has {}, but {} needs {} as {}", source.name, others, tool,
                                 list_choices(kind_names(wanted)), role));
  }
  job.notes.warn(fmt::format("{}: {} makes no use of its {}", source.name, tool, others));
}

// Leaves the job's sources without rows.
void read_into_spill(Job& job, std::span<Reader> readers, std::vector<bool>& only_near, double margin,
                     Control control) {
  return_freed_memory();
  for (const Reader& reader : readers) job.sources.push_back(without_rows(reader.header()));
  Spill& spill = *(job.spill = std::make_shared<Spill>(job));
  // A caller's layers may belong to one dataset.
  if (job.request.inputs.empty()) control.threads = 1;
  stream_nearby(
      readers, only_near, margin, spill.chunk_points(),
      [&](std::size_t layer, Source& chunk) { spill.layers[layer].add(chunk); }, job.notes, control);
  for (SpilledLayer& layer : spill.layers) layer.close();
  return_freed_memory();
}

}  // namespace

bool drops_crs(const Arguments& arguments) {
  return same_name(arguments.text("-a_srs"), "NONE") || same_name(arguments.text("-a_srs"), "NULL");
}

std::vector<Reader> open_layers_of(Job& job, std::span<const Input> open_layers) {
  job.budget = budget_for(job);
  std::vector<Input> inputs = describe_inputs(job, open_layers);
  const ReadOptions options = describe_reading(job);
  const bool shares_fields = inputs.size() > 2 && inputs[1].fields;
  for (std::size_t i = 1; i < inputs.size(); ++i) inputs[i].may_lack_fields = shares_fields;
  std::vector<Reader> readers = open_inputs(inputs, options, job.notes);
  if (shares_fields) check_shared_fields(*inputs[1].fields, std::span(readers).subspan(1));
  for (std::size_t i = 0; i < readers.size(); ++i) check_numeric_fields(job, readers[i], i);
  check_apportioned_fields(job, readers);
  return readers;
}

void read_layers_of(Job& job, std::vector<Reader> readers, const Control& control) {
  const Tool& tool = *job.request.tool;
  const std::vector<const Option*> options = given_layer_options(job);
  const std::size_t inputs = readers.size() - options.size();
  // Any feature may help to enclose a gap.
  std::vector<bool> only_near(readers.size());
  for (std::size_t i = 0; i < inputs; ++i)
    only_near[i] = input_at(tool, i).only_near_others && !job.arguments.has("--gaps");
  const double margin = job.arguments.number("--tolerance") + job.arguments.number("--grid");
  std::vector<Need> needs(readers.size());
  for (std::size_t i = 0; i < inputs; ++i) needs[i] = need_of(job, input_at(tool, i), readers[i].header());
  confine_inputs(readers, needs, margin, share_of(control, 0, 0));
  const std::vector<bool> wanted = only_near;
  try {
    if (!job.cluster) job.sources = read_nearby(readers, only_near, margin, job.notes, control);
  } catch (const DoesNotFit&) {
    only_near = wanted;
  }
  if (job.sources.empty()) read_into_spill(job, readers, only_near, margin, control);

  for (std::size_t i = 0; i < job.sources.size(); ++i) {
    Source& source = job.sources[i];
    const SpilledLayer* spilled = job.spill ? &job.spill->layers[i] : nullptr;
    job.report.inputs.push_back({.name = source.name,
                                 .partial = only_near[i] || readers[i].is_confined(),
                                 .features = spilled ? spilled->features : source.shapes.size(),
                                 .vertices = spilled ? spilled->vertices : source.shapes.points().size()});
    if (const auto line = readers[i].densifying()) job.report.facts.push_back(*line);
    if (i < inputs) {
      check_kinds(job, source, input_at(tool, i).name, input_at(tool, i).kinds);
    } else {
      const Option& option = *options[i - inputs];
      check_kinds(job, source, option.name, option.kinds);
      job.option_layers.emplace(option.name, std::move(source));
    }
  }
  job.sources.resize(inputs);
}

}  // namespace overlace::driver
