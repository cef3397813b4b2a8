#include "c_api/session.hpp"

#include <fmt/core.h>
#include <ogr_api.h>

#include <chrono>
#include <cmath>

#include "c_api/combine.hpp"
#include "layers/crs.hpp"
#include "options/overlay_options.hpp"
#include "run/outputs.hpp"
#include "run/run.hpp"

namespace overlace::driver {
namespace {

// A call into Python or a user interface is costly, so only news is passed on: the start, each further
// hundredth, the end, and a sign of life often enough to cancel by.
class Throttle {
 public:
  explicit Throttle(std::function<bool(double)> listener) : listener_(std::move(listener)) {}

  bool operator()(std::string_view, double share) {
    const auto now = std::chrono::steady_clock::now();
    const bool is_due = share >= std::min(told_ + 0.01, 1.0) || now - when_ > std::chrono::milliseconds(50);
    if (!goes_on_ || !is_due) return goes_on_;
    told_ = share;
    when_ = now;
    return goes_on_ = listener_(share);
  }

 private:
  std::function<bool(double)> listener_;
  bool goes_on_ = true;
  double told_ = -1;
  std::chrono::steady_clock::time_point when_;
};

// Fills an array on first use. Even for no rows its address is not null, which would mean an error.
template <class Item, class Make>
const Item* array_of(std::vector<Item>& items, std::size_t rows, const Make& make) {
  items.reserve(rows + 1);
  while (items.size() < rows) items.push_back(make(items.size()));
  return items.data();
}

}  // namespace

std::size_t KeptResult::position_of(std::string_view field) const {
  return find_field(table->schema.fields, field, "the result");
}

const overlace_wkb* KeptResult::shapes() {
  return array_of(shapes_, table->size(), [&](std::size_t row) {
    const std::span<const unsigned char> wkb = table->wkb(row);
    return overlace_wkb{wkb.empty() ? nullptr : wkb.data(), wkb.size()};
  });
}

const double* KeptResult::numbers(std::string_view name) {
  const std::size_t position = position_of(name);
  const Field& field = table->schema.fields[position];
  if (!is_numeric(field))
    throw UsageError(code::bad_call, "{field} does not hold numbers; overlace_texts() reads it", field.name);
  return array_of(numbers_[position], table->size(),
                  [&](std::size_t row) { return table->columns[position].number(row).value_or(NAN); });
}

const char* const* KeptResult::texts(std::string_view name) {
  const std::size_t position = position_of(name);
  const Column& column = table->columns[position];
  return array_of(texts_[position], table->size(), [&](std::size_t row) -> const char* {
    return column.is_null(row) ? nullptr : kept_texts_.emplace_back(column.as_text(row)).c_str();
  });
}

std::string Session::next_name() const { return fmt::format("input {}", inputs_.size() + 1); }

void Session::add_wkb(std::span<const overlace_wkb> shapes, const char* crs) {
  const std::string name = next_name();
  MemoryTable table;
  if (crs) table.schema.crs = parse_crs(crs);
  for (const overlace_wkb& shape : shapes) {
    if (!shape.bytes && shape.size > 0)
      throw UsageError(code::bad_call, "{input}, feature {feature}: its bytes are null", name, table.size());
    table.add_row(shape.bytes, shape.size);
  }
  inputs_.push_back({.name = name, .table = &tables_.emplace_back(std::move(table))});
}

MemoryTable& Session::table_for_field(const std::string& field, std::size_t count) {
  if (inputs_.empty() || !inputs_.back().table)
    throw UsageError(code::bad_call, "field {field} must follow overlace_add_wkb()", field);
  MemoryTable& table = tables_.back();
  if (count != table.size())
    throw UsageError(code::bad_call, "field {field} has {count} for {other_count}", field,
                     counted(count, "value"), counted(table.size(), "shape"));
  if (field.empty()) throw UsageError(code::bad_call, "a field needs a name");
  for (const Field& earlier : table.schema.fields)
    if (earlier.name == field)
      throw UsageError(code::bad_call, "{input} has a field {field} already", inputs_.back().name, field);
  // A field may have run out of memory half-way.
  if (table.columns.size() > table.schema.fields.size()) table.columns.pop_back();
  return table;
}

void Session::add_numbers(const std::string& field, std::span<const double> values) {
  MemoryTable& table = table_for_field(field, values.size());
  Column& column = table.columns.emplace_back(FieldType::real);
  for (const double value : values) std::isnan(value) ? column.append_null() : column.append_real(value);
  table.schema.fields.push_back({field, FieldType::real});
}

void Session::add_texts(const std::string& field, std::span<const char* const> values) {
  MemoryTable& table = table_for_field(field, values.size());
  Column& column = table.columns.emplace_back(FieldType::text);
  for (const char* value : values) value ? column.append_text(value) : column.append_null();
  table.schema.fields.push_back({field, FieldType::text});
}

void Session::add_arrow(ArrowArrayStream& stream) {
  const std::string name = next_name();
  ArrowInput read = read_stream(stream, name);
  geometry_columns_.emplace_back(name, std::move(read.geometry));
  inputs_.push_back({.name = name, .table = &tables_.emplace_back(std::move(read.table))});
}

void Session::add_path(const std::string& path) { inputs_.push_back({.name = path}); }

void Session::write_result(ArrowArrayStream& out) const {
  if (!result) throw UsageError(code::bad_call, "the job keeps no result");
  write_stream(result->table, geometry_columns_.empty() ? nullptr : &geometry_columns_[0].second, out);
}

// --edges holds for all inputs, so one input's word cannot set it.
void Session::check_edges(const Request& request) const {
  if (request.arguments.has(option::edges)) return;
  for (const auto& [name, column] : geometry_columns_)
    if (column.has_curved_edges)
      throw UsageError(code::missing_option,
                       "{input} says that its edges follow the globe; give {option} as geodesic, or as "
                       "straight to take them as drawn",
                       name, option::edges);
}

void Session::add_layer(OGRLayer& layer) {
  inputs_.push_back({.name = OGR_L_GetName(reinterpret_cast<OGRLayerH>(&layer)), .open_layer = &layer});
}

void Session::forget_run() {
  report.clear();
  result.reset();
}

void Session::combine(std::string_view operation) {
  if (inputs_.size() != 2 || !inputs_[0].table || !inputs_[1].table)
    throw UsageError(code::bad_call, "combining needs two inputs of WKB or Arrow");
  Control control;
  if (progress)
    control.progress = [throttle = Throttle(progress)](double share) mutable { return throttle("", share); };
  KeptResult kept;
  *kept.table = combine_rows(*inputs_[0].table, *inputs_[1].table, operation, control);
  result = std::move(kept);
}

std::optional<Diagnostic> Session::run(std::span<const std::string> words) {
  const bool on_files = inputs_.empty() && !output;
  const Request request = parse_request(words, on_files ? Syntax::command : Syntax::options);
  check_edges(request);
  Notes notes;
  KeptResult kept;
  std::unique_ptr<Sink> sink;
  if (!on_files) {
    const WriteOptions options = write_options(request);
    const Ordinates ordinates = geometry_columns_.empty() ? Ordinates::of_layer : Ordinates::of_row;
    sink = output ? open_output(*output, options, notes) : open_output(*kept.table, options, ordinates);
  }
  Host host{.layers = inputs_, .sink = sink.get(), .notes = &notes};
  if (progress) host.progress = Throttle(progress);
  const Report done = run_request(request, host);
  report = report_json(done);
  if (!on_files && !output) result = std::move(kept);

  return objection_in(done.account);
}

}  // namespace overlace::driver
