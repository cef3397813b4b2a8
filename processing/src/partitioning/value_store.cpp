#include "partitioning/value_store.hpp"

#include <array>

namespace overlace::processing {

void pack_value(const Column& column, std::size_t row, Bytes& out) {
  pack(column.is_null(row), out);
  if (column.is_null(row)) return;
  switch (column.type()) {
    case FieldType::int32:
    case FieldType::int64:
      return pack(column.integer(row), out);
    case FieldType::real:
      return pack(column.real(row), out);
    case FieldType::text:
    case FieldType::binary:
      return pack_list<char>(column.text(row), out);
    case FieldType::date:
    case FieldType::time:
    case FieldType::date_time:
      return pack(column.date_time(row), out);
    default:
      pack(column.first_item(row + 1) - column.first_item(row), out);
      for (std::size_t item = column.first_item(row); item < column.first_item(row + 1); ++item)
        pack_value(column.items(), item, out);
  }
}

void unpack_value(Unpacker& in, Column& column) {
  if (in.one<bool>()) return column.append_null();
  switch (column.type()) {
    case FieldType::int32:
    case FieldType::int64:
      return column.append_integer(in.one<std::int64_t>());
    case FieldType::real:
      return column.append_real(in.one<double>());
    case FieldType::text:
    case FieldType::binary: {
      const std::span<const char> bytes = in.list<char>();
      return column.append_text({bytes.data(), bytes.size()});
    }
    case FieldType::date:
    case FieldType::time:
    case FieldType::date_time:
      return column.append_date_time(in.one<DateTime>());
    default:
      for (auto items = in.one<std::size_t>(); items > 0; --items) unpack_value(in, column.items());
      column.end_list();
  }
}

ValueStore::ValueStore(const std::string& prefix)
    : prefix_(prefix), values_(prefix + "values"), starts_(prefix + "starts") {
  starts_.append(std::array<char, sizeof(std::size_t)>{});
}

void ValueStore::add(const Table& chunk) {
  Bytes row, ends;
  for (std::size_t feature = 0; feature < chunk.size(); ++feature) {
    row.clear();
    pack(chunk.ids[feature], row);
    for (const Column& column : chunk.columns) pack_value(column, feature, row);
    values_.append(row);
    pack(values_.size(), ends);
  }
  starts_.append(ends);
}

void ValueStore::close() {
  values_.close();
  starts_.close();
}

void ValueStore::load(std::span<const FeatureIndex> features, Table& into) const {
  into.ids.clear();
  into.columns = columns_for(into.fields);
  if (features.empty()) return;
  for (Column& column : into.columns) column.reserve(features.size());
  SpillReader values(prefix_ + "values"), starts(prefix_ + "starts");
  for (const std::size_t feature : features) {
    const auto start = starts.item<std::size_t>(feature);
    Unpacker row(values.view(start, starts.item<std::size_t>(feature + 1) - start));
    into.ids.push_back(row.one<std::int64_t>());
    for (Column& column : into.columns) unpack_value(row, column);
  }
}

}  // namespace overlace::processing
