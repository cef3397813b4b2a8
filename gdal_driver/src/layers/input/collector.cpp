#include "layers/input/collector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "layers/fields.hpp"
#include "layers/parse/text.hpp"
#include "overlace/internal/large_pages.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::driver {

void fail_feature(const std::string& source, GIntBig id, std::string_view cause, const ReadOptions& options,
                  Notes& notes) {
  if (options.skip_failures) return notes.skip(source, id, cause);
  throw Failure(
      fmt::format("{}, feature {}: {} (-skipfailures leaves such features out)", source, id, cause));
}

Source without_rows(const Source& source) {
  return {source.name, source.layer_name, source.crs, source.declared_type, source.fields};
}

void keep_rows(Source& source, const std::vector<bool>& keep) {
  if (std::find(keep.begin(), keep.end(), false) == keep.end()) return;
  Layer shapes;
  const std::size_t width = source.fields.size();
  for (FeatureIndex row = 0; row < keep.size(); ++row) {
    if (!keep[row]) continue;
    const std::size_t kept = shapes.add_feature(source.shapes, row);
    source.ids[kept] = source.ids[row];
    for (std::size_t i = 0; i < width; ++i) source.values.cells[kept * width + i] = source.value(row, i);
  }
  source.ids.resize(shapes.size());
  source.values.cells.resize(shapes.size() * width);
  source.shapes = std::move(shapes);
}

Collector::Collector(Feed& feed, const ReadOptions& options, Notes& notes, Plan plan)
    : feed_(feed),
      options_(options),
      notes_(notes),
      plan_(std::move(plan)),
      chunk_(without_rows(feed.header)),
      warned_(feed.header.fields.size()) {
  for (const Field& field : feed.header.fields)
    if (feed.takes_encoding && !is_utf8(field.name) && !is_cut_utf8(field.name))
      throw Failure(feed.header.name + ": a field's name is not UTF-8; name the code page with --encoding");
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
        detail::reserve_large(chunk_.values.cells, rows * chunk_.fields.size());
    } catch (const std::bad_alloc&) {  // only an estimate: the real points may still fit
    }
  }
  if (plan_.boxes.empty()) feed_.scan({}, *this);
  for (; box_ < plan_.boxes.size(); ++box_) feed_.scan(plan_.boxes[box_], *this);
  if (curve_deviation_ > 0 && options_.curve_tolerance == 0)
    notes_.warn(
        fmt::format("{}: arcs were made linear, within a tolerance of {:.2g}; --curve-tolerance sets another",
                    feed_.header.name, curve_deviation_));
  if (curve_deviation_ > 1.001 * options_.curve_tolerance && options_.curve_tolerance > 0)
    notes_.warn(fmt::format("{}: --curve-tolerance is too fine; arcs were made linear within {:.2g}",
                            feed_.header.name, curve_deviation_));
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
  throw Failure(fmt::format("{} {} (-skipfailures reads what can be read)", feed_.header.name, problem));
}

void Collector::warn_of_value(GIntBig id, std::size_t field, std::string_view problem) {
  if (warned_[field]) return;
  warned_[field] = true;
  notes_.warn(fmt::format("{}, feature {} and perhaps others: the value of {} {}", feed_.header.name, id,
                          feed_.header.fields[field].name, problem));
}

bool Collector::add_shape(GIntBig id, std::span<const unsigned char> wkb) {
  Layer& shapes = chunk_.shapes;
  bool nested = false;
  try {
    if (wkb.empty()) {
      shapes.add_feature();
    } else if (feed_.loose_rings) {
      loose_.clear();
      read_wkb(wkb, loose_);
      nest_rings(loose_, 0, shapes);
    } else {
      curve_deviation_ = std::max(curve_deviation_, read_wkb(wkb, shapes, options_.curve_tolerance, &nested));
    }
  } catch (const std::invalid_argument& error) {
    fail(id, error.what());
    return false;
  } catch (const std::length_error& error) {
    throw Failure(fmt::format("{}, feature {} is past a limit: {}", feed_.header.name, id, error.what()));
  }
  const auto added = static_cast<FeatureIndex>(shapes.size() - 1);
  const bool wanted = !plan_.is_wanted || plan_.is_wanted(shapes, added, box_);
  if (!wanted) shapes.pop_feature();
  if (wanted && nested && !std::exchange(warned_of_rings_, true))
    notes_.warn(
        fmt::format("{}, feature {} and perhaps others: a polygon's rings are not a shell and then its "
                    "holes, and are read by which lies in which",
                    feed_.header.name, id));
  return wanted;
}

OGRField Collector::checked_text(GIntBig id, std::size_t field, std::string_view text) {
  if (const std::size_t valid = utf8_length(text); valid < text.size()) {
    if (!feed_.takes_encoding) {
      warn_of_value(id, field, "is not UTF-8; its bytes are kept as they are");
    } else if (const Field& declared = feed_.header.fields[field];
               is_cut_utf8(text) && text.size() == static_cast<std::size_t>(declared.width)) {
      warn_of_value(id, field, "ends in half a character, which is left out");
      text = text.substr(0, valid);
    } else {
      throw Failure(
          fmt::format("{}, feature {}: the value of {} is not UTF-8; name the code page with --encoding",
                      feed_.header.name, id, declared.name));
    }
  }
  return text_cell(text, chunk_.values);
}

void Collector::add(GIntBig id, std::span<const unsigned char> wkb, std::span<const OGRField> cells) {
  ++seen_;
  work_ += wkb.size();
  poll();
  if (!add_shape(id, wkb)) return;
  chunk_.ids.push_back(id);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const OGRFieldType type = chunk_.fields[i].type;
    chunk_.values.cells.push_back(type == OFTString && !is_null(cells[i])
                                      ? checked_text(id, i, cells[i].String)
                                      : copy_cell(type, cells[i], chunk_.values));
  }
  if (chunk_.shapes.points().size() + chunk_.values.bytes() / sizeof(Point) + chunk_.ids.size() <
      plan_.chunk_points)
    return;
  plan_.consume(chunk_);
  chunk_ = without_rows(feed_.header);
}

}  // namespace overlace::driver
