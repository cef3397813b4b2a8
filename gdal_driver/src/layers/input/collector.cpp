#include "layers/input/collector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "layers/cells.hpp"
#include "measuring/map_units.hpp"
#include "options/common_options.hpp"
#include "overlace/internal/arc_book.hpp"
#include "overlace/internal/large_pages.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlace/internal/wkb.hpp"
#include "text/unicode.hpp"

namespace overlace::driver {

void fail_feature(const std::string& source, GIntBig id, std::string_view cause, const ReadOptions& options,
                  Notes& notes) {
  if (options.skip_failures) return notes.skip(source, id, cause);
  throw Failure(code::bad_feature, "{input}, feature {feature}: {cause} ({option} leaves such features out)",
                source, id, cause, option::skip_failures);
}

Collector::Collector(Feed& feed, const ReadOptions& options, Notes& notes, Plan plan)
    : feed_(feed),
      options_(options),
      notes_(notes),
      plan_(std::move(plan)),
      chunk_(without_rows(feed.header)),
      warned_(feed.header.fields.size()),
      curve_tolerance_(in_map_units(option::curve_tolerance, options.curve_tolerance, feed.header.crs)) {
  for (const Field& field : feed.header.fields)
    if (feed.takes_encoding && !is_utf8(field.name) && !is_cut_utf8(field.name))
      throw Failure(code::bad_encoding,
                    "{input}: a field's name is not UTF-8; name the code page with {option}",
                    feed.header.name, option::encoding);
}

void Collector::run() {
  // Regrowing would copy the points again and again, and hold them twice.
  if (!plan_.is_wanted && plan_.chunk_points >= feed_.expected_points) {
    try {
      chunk_.shapes.reserve(feed_.expected_points);
      detail::prefer_huge_pages(chunk_.shapes.points().data(), feed_.expected_points * sizeof(Point));
      // No feature takes less room in a file than a point does, whatever a damaged header says.
      const std::size_t rows =
          feed_.expected_points ? std::min(feed_.count().value_or(0), feed_.expected_points) : 0;
      detail::reserve_large(chunk_.ids, rows);
      if (plan_.chunk_points / (chunk_.fields.size() + 1) >= rows)
        for (Column& column : chunk_.columns) column.reserve(rows);
    } catch (const std::bad_alloc&) {  // only an estimate: the real points may still fit
    }
  }
  if (plan_.boxes.empty()) feed_.scan({}, *this);
  for (; box_ < plan_.boxes.size(); ++box_) feed_.scan(plan_.boxes[box_], *this);
  if (curve_deviation_ > 0 && options_.arc_book && !options_.arc_input)
    notes_.warn(code::arcs_made_linear,
                "{input}: arcs were made linear, within {curve_deviation:.2g}, as {option} cannot keep them "
                "through a reprojection",
                feed_.header.name, curve_deviation_, option::keep_arcs);
  if (curve_deviation_ > 0 && curve_tolerance_ == 0 && !options_.arc_book)
    notes_.warn(
        code::arcs_made_linear,
        "{input}: arcs were made linear, within a tolerance of {curve_deviation:.2g}; {option} sets another",
        feed_.header.name, curve_deviation_, option::curve_tolerance);
  if (curve_deviation_ > 1.001 * curve_tolerance_ && curve_tolerance_ > 0)
    notes_.warn(code::arcs_made_linear,
                "{input}: {option} is too fine; arcs were made linear within {curve_deviation:.2g}",
                feed_.header.name, option::curve_tolerance, curve_deviation_);
  charge();
  plan_.consume(chunk_);
}

void Collector::poll() {
  constexpr std::size_t bytes_per_poll = 1 << 18, bytes_per_row = 256;
  work_ += bytes_per_row;
  if (work_ < bytes_per_poll) return;
  work_ = 0;
  plan_.poll(seen_);
  charge();
}

void Collector::charge() {
  if (!options_.charge || plan_.chunk_points != SIZE_MAX) return;
  options_.charge(chunk_, charged_);
}

void Collector::fail(GIntBig id, std::string_view cause) {
  fail_feature(feed_.header.name, id, cause, options_, notes_);
  poll();
}

void Collector::fail_after(GIntBig last, std::string_view cause) {
  const std::string where = last < 0 ? "from its first feature on" : fmt::format("after feature {}", last);
  const std::string problem = fmt::format("cannot be read {}: {}", where, cause);
  if (options_.skip_failures) return notes_.skip(feed_.header.name, -1, "the file " + problem);
  throw Failure(code::cannot_read, "{input} {cause} ({option} reads what can be read)", feed_.header.name,
                problem, option::skip_failures);
}

void Collector::warn_of_value(GIntBig id, std::size_t field, std::string_view problem) {
  if (warned_[field]) return;
  warned_[field] = true;
  notes_.warn(code::bad_value, "{input}, feature {feature} and perhaps others: the value of {field} {cause}",
              feed_.header.name, id, feed_.header.fields[field].name, problem);
}

bool Collector::add_shape(GIntBig id, std::span<const unsigned char> wkb) {
  Layer& shapes = chunk_.shapes;
  bool nested = false;
  std::vector<PathArcs> curved;
  try {
    if (wkb.empty()) {
      shapes.add_feature();
    } else if (feed_.loose_rings) {
      loose_.clear();
      read_wkb(wkb, loose_);
      nest_rings(loose_, 0, shapes);
    } else {
      curve_deviation_ = std::max(curve_deviation_, read_wkb(wkb, shapes, curve_tolerance_, &nested,
                                                             options_.arc_input ? &curved : nullptr));
    }
  } catch (const std::invalid_argument& error) {
    fail(id, error.what());
    return false;
  } catch (const std::length_error& error) {
    throw Failure(code::past_limit, "{input}, feature {feature} is past a limit: {cause}", feed_.header.name,
                  id, error.what());
  }
  const auto added = static_cast<FeatureIndex>(shapes.size() - 1);
  const bool wanted = !plan_.is_wanted || plan_.is_wanted(shapes, added, box_);
  if (!wanted) shapes.pop_feature();
  for (std::size_t i = 0; wanted && i < curved.size(); ++i)
    options_.arc_book->add(options_.arc_input.value(), curved[i]);
  if (wanted && nested && !std::exchange(warned_of_rings_, true))
    notes_.warn(code::bad_feature,
                "{input}, feature {feature} and perhaps others: a polygon's rings are not a shell and then "
                "its holes, and are read by which lies in which",
                feed_.header.name, id);
  return wanted;
}

std::string_view Collector::checked_text(GIntBig id, std::size_t field, std::string_view text) {
  if (const std::size_t valid = utf8_length(text); valid < text.size()) {
    if (!feed_.takes_encoding) {
      warn_of_value(id, field, "is not UTF-8; its bytes are kept as they are");
    } else if (const Field& declared = feed_.header.fields[field];
               is_cut_utf8(text) && text.size() == static_cast<std::size_t>(declared.width)) {
      warn_of_value(id, field, "ends in half a character, which is left out");
      text = text.substr(0, valid);
    } else {
      throw Failure(
          code::bad_encoding,
          "{input}, feature {feature}: the value of {field} is not UTF-8; name the code page with {option}",
          feed_.header.name, id, declared.name, option::encoding);
    }
  }
  return text;
}

bool Collector::begin_row(GIntBig id, std::span<const unsigned char> wkb) {
  ++seen_;
  work_ += wkb.size();
  poll();
  if (!add_shape(id, wkb)) return false;
  chunk_.ids.push_back(id);
  return true;
}

void Collector::add(GIntBig id, std::span<const unsigned char> wkb, std::span<const Column* const> columns,
                    std::size_t row) {
  if (!begin_row(id, wkb)) return;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i]->type() == FieldType::text && !columns[i]->is_null(row))
      chunk_.columns[i].append_text(checked_text(id, i, columns[i]->text(row)));
    else
      chunk_.columns[i].append(*columns[i], row);
  }
  end_row();
}

void Collector::add(GIntBig id, std::span<const unsigned char> wkb, std::span<const OGRField> cells) {
  if (!begin_row(id, wkb)) return;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Column& column = chunk_.columns[i];
    if (column.type() == FieldType::text && !is_null(cells[i]))
      column.append_text(checked_text(id, i, cells[i].String));
    else
      append_cell(cells[i], column);
  }
  end_row();
}

void Collector::end_row() {
  if (plan_.chunk_points == SIZE_MAX ||
      chunk_.shapes.points().size() + chunk_.value_bytes() / sizeof(Point) + chunk_.size() <
          plan_.chunk_points)
    return;
  plan_.consume(chunk_);
  chunk_ = without_rows(feed_.header);
}

}  // namespace overlace::driver
