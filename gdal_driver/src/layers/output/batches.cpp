#include "layers/output/batches.hpp"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <deque>

#include "options/common_options.hpp"
#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/parallel.hpp"
#include "overlace/internal/predicates.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::driver {
namespace {

// A valid ring turns its own way at its least vertex.
bool runs_clockwise(std::span<const Point> ring) {
  const std::size_t count = ring.size(), least = std::min_element(ring.begin(), ring.end()) - ring.begin();
  const auto neighbour = [&](std::size_t step) {
    std::size_t i = (least + step) % count;
    while (i != least && ring[i] == ring[least]) i = (i + step) % count;
    return ring[i];
  };
  return detail::orient(neighbour(count - 1), ring[least], neighbour(1)) < 0;
}

// Turns rings into lines, as -nlt may ask, or winds them as a format does.
void redraw_rings(const Layer& from, bool as_lines, RowEncoding::Winding winding, Layer& to) {
  using enum RowEncoding::Winding;
  const bool winds = !as_lines && (winding == clockwise || winding == anticlockwise);
  std::vector<Point> points;
  std::vector<double> z, m;
  to.clear();
  for (FeatureIndex feature = 0; feature < from.size(); ++feature) {
    to.add_feature();
    for (std::size_t i = 0; i < from.path_count(feature); ++i) {
      const Path path = from.path(feature, i);
      const bool is_ring = path.kind >= PathKind::shell;
      const bool reverse =
          is_ring && winds &&
          runs_clockwise(path.points) != ((path.kind == PathKind::shell) == (winding == clockwise));
      const auto copy = [&](auto values, auto& into) {
        into.assign(values.begin(), values.end());
        if (is_ring && !values.empty() && path.points.front() != path.points.back())
          into.push_back(values.front());
        if (reverse) std::reverse(into.begin(), into.end());
      };
      copy(path.points, points), copy(path.z, z), copy(path.m, m);
      to.add_path({is_ring && as_lines ? PathKind::line : path.kind, points, z, m});
    }
  }
}

void append_geopackage_header(const EncodedRows::Row& row, int srs_id, std::string& out) {
  const bool with_envelope = row.simplest != WkbType::point;
  out += {'G', 'P', '\0', with_envelope ? '\3' : '\1'};
  append_number(srs_id, out);
  if (with_envelope)
    for (const double bound : {row.box.min.x, row.box.max.x, row.box.min.y, row.box.max.y})
      append_number(bound, out);
}

bool has_ordinate(const Shape& shape, std::span<const double> Path::*ordinate) {
  for (std::size_t i = shape.first; i < shape.end; ++i) {
    const std::span<const double> values = shape.layer.path(shape.feature, i).*ordinate;
    if (std::ranges::any_of(values, [](double value) { return !std::isnan(value); })) return true;
  }
  return false;
}

void encode_row(const Record& record, const RowEncoding& encoding, EncodedRows& out) {
  const Shape& shape = record.shape;
  EncodedRows::Row row{record.row, out.bytes.size(), 0, {}, simplest_type(shape), record.id};
  for (std::size_t i = shape.first; encoding.with_boxes && i < shape.end; ++i)
    row.box.add(extent_of(shape.layer.path(shape.feature, i).points));
  if (encoding.form == RowEncoding::Form::records) {
    encoding.append_record(record, out.bytes);
  } else if (row.simplest != WkbType::any) {
    if (encoding.form == RowEncoding::Form::geopackage)
      append_geopackage_header(row, encoding.srs_id, out.bytes);
    const auto write = encoding.form == RowEncoding::Form::wkt ? write_wkt : write_wkb;
    const bool with_z = encoding.with_z && (!encoding.own_ordinates || has_ordinate(shape, &Path::z));
    const bool with_m = encoding.with_m && (!encoding.own_ordinates || has_ordinate(shape, &Path::m));
    write(shape, encoding.type, with_z, with_m, out.bytes, encoding.curves);
  }
  row.end = out.bytes.size();
  out.rows.push_back(row);
}

// A time without a zone is taken to be in UTC, as in GDAL.
Column in_utc(const Column& times) {
  Column moved(times.type());
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (times.is_null(row)) {
      moved.append_null();
      continue;
    }
    DateTime time = times.date_time(row);
    if (time.has_offset() && time.zone != 0) time = from_microseconds(to_utc_microseconds(time));
    time.zone = 0;
    moved.append_date_time(time);
  }
  return moved;
}

Column as_text(const Column& values) {
  Column texts(FieldType::text);
  for (std::size_t row = 0; row < values.size(); ++row) texts.append(values, row);
  return texts;
}

// One thread's work, with the memory that it reuses.
class BatchEncoder {
 public:
  void encode(const RowSource& rows, std::size_t begin, std::size_t end, const RowEncoding& encoding,
              EncodedRows& out) {
    const std::size_t count = end - begin;
    const bool has_shapes = encoding.form != RowEncoding::Form::none;
    batch_.columns = columns_for(encoding.fields);
    for (Column& column : batch_.columns) column.reserve(count);
    batch_.clear();
    rows.fill(begin, end, batch_);
    if (std::ranges::any_of(batch_.columns, [&](const Column& column) { return column.size() != count; }) ||
        (has_shapes && batch_.shapes.size() != count) || (encoding.with_ids && batch_.ids.size() != count))
      throw std::logic_error("a tool's rows do not match its schema");
    out.columns = std::move(batch_.columns);
    for (Column& column : out.columns)
      if (encoding.times_in_utc && column.type() == FieldType::date_time) column = in_utc(column);
    for (const std::size_t field : encoding.as_text) out.columns[field] = as_text(out.columns[field]);

    const bool as_lines = encoding.type == WkbType::line || encoding.type == WkbType::multi_line;
    if (as_lines || encoding.winding != RowEncoding::Winding::untouched) {
      redraw_rings(batch_.shapes, as_lines, encoding.winding, spare_);
      std::swap(batch_.shapes, spare_);
    }
    out.rows.clear();
    out.bytes.clear();
    out.bytes.reserve(batch_.shapes.points().size_bytes() / 8 * 9 + 80 * count);
    for (FeatureIndex row = 0; row < count; ++row) {
      const std::int64_t id = encoding.with_ids ? batch_.ids[row] : OGRNullFID;
      const auto add = [&](const Shape& shape) { encode_row({shape, out.columns, row, id}, encoding, out); };
      if (!has_shapes)
        out.rows.push_back({row, 0, 0, {}, WkbType::any, id});
      else if (encoding.explode && batch_.shapes.path_count(row) > 1)
        for_each_part({batch_.shapes, row}, add);
      else
        add({batch_.shapes, row});
    }
  }

 private:
  RowBuffer batch_;
  Layer spare_;
};

// Each thread consumes if the next batch is ready and nobody else is consuming, and otherwise encodes.
class BatchQueue {
 public:
  BatchQueue(const RowSource& rows, const RowEncoding& encoding, detail::Workers& workers,
             const std::function<void(const EncodedRows&)>& consume)
      : rows_(rows),
        encoding_(encoding),
        workers_(workers),
        consume_(consume),
        most_ahead_(8 + 4 * workers.count()) {}

  void work() {
    BatchEncoder encoder;
    std::unique_lock lock(mutex_);
    try {
      while (!failed_ && (next_row_ < rows_.size || !slots_.empty())) {
        if (!consuming_ && !slots_.empty() && slots_.front().ready)
          consume_next(lock);
        else if (next_row_ < rows_.size && slots_.size() < most_ahead_)
          encode_next(encoder, lock);
        else
          changed_.wait(lock);
      }
    } catch (...) {
      if (!lock) lock.lock();
      failed_ = true;
      changed_.notify_all();
      throw;
    }
  }

 private:
  struct Slot {
    std::size_t end;
    EncodedRows encoded;
    bool ready = false;
  };

  void encode_next(BatchEncoder& encoder, std::unique_lock<std::mutex>& lock) {
    constexpr std::size_t batch_bytes = 1 << 19, most_rows = 1024;
    const std::size_t begin = next_row_;
    next_row_ = std::min(begin + batch_rows_, rows_.size);
    Slot& slot = slots_.emplace_back(Slot{next_row_});
    if (!spare_.empty()) {
      slot.encoded = std::move(spare_.back());
      spare_.pop_back();
    }
    lock.unlock();
    encoder.encode(rows_, begin, slot.end, encoding_, slot.encoded);
    lock.lock();
    slot.ready = true;
    // Rows that are near in order are alike in size.
    const std::size_t suitable = (slot.end - begin) * batch_bytes / (slot.encoded.bytes.size() + 1);
    batch_rows_ = std::clamp<std::size_t>(suitable, 1, std::min(4 * batch_rows_, most_rows));
    if (batch_rows_ > 32) batch_rows_ -= batch_rows_ % 32;  // whole statements of a BulkInsert
    changed_.notify_all();
  }

  void consume_next(std::unique_lock<std::mutex>& lock) {
    Slot& slot = slots_.front();
    consuming_ = true;
    lock.unlock();
    consume_(slot.encoded);
    workers_.report_progress(static_cast<double>(slot.end) / static_cast<double>(rows_.size));
    lock.lock();
    consuming_ = false;
    if (slot.encoded.bytes.capacity() < 1 << 22) spare_.push_back(std::move(slot.encoded));
    slots_.pop_front();
    changed_.notify_all();
  }

  const RowSource& rows_;
  const RowEncoding& encoding_;
  detail::Workers& workers_;
  const std::function<void(const EncodedRows&)>& consume_;
  const std::size_t most_ahead_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Slot> slots_;
  std::vector<EncodedRows> spare_;
  std::size_t next_row_ = 0, batch_rows_ = 4;
  bool consuming_ = false, failed_ = false;
};

}  // namespace

void RowEncoding::set_type(OGRwkbGeometryType layer_type) {
  if (layer_type == wkbNone) form = Form::none;
  if (wkbFlatten(layer_type) <= wkbGeometryCollection) type = static_cast<WkbType>(wkbFlatten(layer_type));
  with_z = OGR_GT_HasZ(layer_type);
  with_m = OGR_GT_HasM(layer_type);
}

void RowEncoding::set_rows(const Schema& schema, const WriteOptions& options) {
  fields = schema.fields;
  with_ids = schema.has_ids;
  explode = options.explode_collections;
  if (with_ids && explode)
    throw UsageError(code::bad_option_value,
                     "{option} cannot go with {other}, as the parts would share an id", option::preserve_fid,
                     option::explode);
}

void encode_in_order(const RowSource& rows, const RowEncoding& encoding, const Control& control,
                     const std::function<void(const EncodedRows&)>& consume) {
  detail::Workers workers(control);
  BatchQueue queue(rows, encoding, workers, consume);
  workers.for_each(std::min<std::size_t>(workers.count(), (rows.size + 3) / 4), 1,
                   [&](std::size_t) { queue.work(); });
}

}  // namespace overlace::driver
