#include "c_api/session.hpp"

#include <fmt/core.h>
#include <ogr_api.h>

#include <chrono>
#include <cmath>

#include "layers/crs.hpp"
#include "layers/fields.hpp"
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
  return find_field({.name = "the result", .fields = table.schema.fields}, field);
}

const overlace_wkb* KeptResult::shapes() {
  return array_of(shapes_, table.size(), [&](std::size_t row) {
    return overlace_wkb{table.wkb(row).data(), table.wkb(row).size()};
  });
}

const double* KeptResult::numbers(std::string_view name) {
  const std::size_t position = position_of(name);
  const Field& field = table.schema.fields[position];
  if (!is_numeric(field)) throw UsageError(field.name + " does not hold numbers; overlace_texts() reads it");
  return array_of(numbers_[position], table.size(), [&](std::size_t row) {
    return cell_number(field, table.columns[position][row]).value_or(NAN);
  });
}

const char* const* KeptResult::texts(std::string_view name) {
  const std::size_t position = position_of(name);
  const Field& field = table.schema.fields[position];
  return array_of(texts_[position], table.size(), [&](std::size_t row) -> const char* {
    const OGRField& cell = table.columns[position][row];
    if (is_null(cell)) return nullptr;
    return field.type == OFTString ? cell.String : text_cell(cell_text(field, cell), table.values).String;
  });
}

void Session::add_wkb(std::span<const overlace_wkb> shapes, const char* crs) {
  const std::string name = fmt::format("input {}", inputs_.size() + 1);
  MemoryTable table;
  if (crs) table.schema.crs = parse_crs(crs);
  for (const overlace_wkb& shape : shapes) {
    if (!shape.bytes && shape.size > 0)
      throw UsageError(fmt::format("{}, feature {}: its bytes are null", name, table.size()));
    table.add_row(shape.bytes, shape.size);
  }
  inputs_.push_back({.name = name, .table = &tables_.emplace_back(std::move(table))});
}

MemoryTable& Session::table_for_field(const std::string& field, std::size_t count) {
  if (inputs_.empty() || !inputs_.back().table)
    throw UsageError(fmt::format("field {} must follow overlace_add_wkb()", field));
  MemoryTable& table = tables_.back();
  if (count != table.size())
    throw UsageError(fmt::format("field {} has {} for {}", field, counted(count, "value"),
                                 counted(table.size(), "shape")));
  if (field.empty()) throw UsageError("a field needs a name");
  for (const Field& earlier : table.schema.fields)
    if (earlier.name == field)
      throw UsageError(fmt::format("{} has a field {} already", inputs_.back().name, field));
  table.columns.resize(table.schema.fields.size());  // a field may have run out of memory half-way
  return table;
}

void Session::add_numbers(const std::string& field, std::span<const double> values) {
  MemoryTable& table = table_for_field(field, values.size());
  std::vector<OGRField>& cells = table.columns.emplace_back();
  for (const double value : values) cells.push_back(std::isnan(value) ? null_cell() : real_cell(value));
  table.schema.fields.push_back({field, OFTReal});
}

void Session::add_texts(const std::string& field, std::span<const char* const> values) {
  MemoryTable& table = table_for_field(field, values.size());
  std::vector<OGRField>& cells = table.columns.emplace_back();
  for (const char* value : values) cells.push_back(value ? text_cell(value, table.values) : null_cell());
  table.schema.fields.push_back({field, OFTString});
}

void Session::add_layer(OGRLayer& layer) {
  inputs_.push_back({.name = OGR_L_GetName(reinterpret_cast<OGRLayerH>(&layer)), .open_layer = &layer});
}

void Session::forget_run() {
  report.clear();
  result.reset();
}

std::string Session::run(std::span<const std::string> words) {
  const bool on_files = inputs_.empty() && !output;
  const Request request = parse_request(words, on_files ? Syntax::command : Syntax::options);
  Notes notes;
  KeptResult kept;
  std::unique_ptr<Sink> sink;
  if (!on_files) {
    const WriteOptions options = write_options(request);
    sink = output ? open_output(*output, options, notes) : open_output(kept.table, options);
  }
  Host host{.layers = inputs_, .sink = sink.get(), .notes = &notes};
  if (progress) host.progress = Throttle(progress);
  const Report done = run_request(request, host);
  report = report_json(done);
  if (!on_files && !output) result = std::move(kept);

  if (!done.verification || done.verification->differences.empty()) return {};
  const std::vector<Difference>& found = done.verification->differences;
  return fmt::format("--verify found {}, the first in {}: {}", counted(found.size(), "difference"),
                     found[0].features, found[0].what);
}

}  // namespace overlace::driver
