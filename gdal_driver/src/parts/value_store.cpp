#include "parts/value_store.hpp"

#include <array>

#include "layers/fields.hpp"

namespace overlace::driver {
namespace {

// Calls visit(pointer, count) if the cell is an array of plain items.
template <class Visit>
void with_cell_items(OGRFieldType type, OGRField& cell, const Visit& visit) {
  if (type == OFTBinary) visit(cell.Binary.paData, cell.Binary.nCount);
  if (type == OFTIntegerList) visit(cell.IntegerList.paList, cell.IntegerList.nCount);
  if (type == OFTInteger64List) visit(cell.Integer64List.paList, cell.Integer64List.nCount);
  if (type == OFTRealList) visit(cell.RealList.paList, cell.RealList.nCount);
}

std::span<char*> texts_of_cell(OGRFieldType type, OGRField& cell) {
  if (type == OFTStringList)
    return {cell.StringList.paList, static_cast<std::size_t>(cell.StringList.nCount)};
  return {&cell.String, type == OFTString ? 1U : 0U};
}

void pack_cell(OGRFieldType type, OGRField cell, Bytes& out) {
  pack(cell, out);
  if (is_null(cell)) return;
  with_cell_items(type, cell, [&]<class T>(T* items, int count) {
    pack_items<T>({items, items + count}, out);
  });
  for (const char* text : texts_of_cell(type, cell)) pack_list<char>({text, std::strlen(text) + 1}, out);
}

OGRField unpack_cell(OGRFieldType type, Unpacker& in, Values& owner) {
  OGRField cell = in.one<OGRField>();
  if (is_null(cell)) return cell;
  with_cell_items(type, cell,
                  [&]<class T>(T*& items, int count) { items = const_cast<T*>(in.items<T>(count).data()); });
  std::vector<char*> list(type == OFTStringList ? cell.StringList.nCount : 0);
  if (type == OFTStringList) cell.StringList.paList = list.data();
  for (char*& text : texts_of_cell(type, cell)) text = const_cast<char*>(in.list<char>().data());
  return copy_cell(type, cell, owner);
}

}  // namespace

ValueStore::ValueStore(const std::string& prefix)
    : prefix_(prefix), values_(prefix + "values"), starts_(prefix + "starts") {
  starts_.append(std::array<char, sizeof(std::size_t)>{});
}

void ValueStore::add(const Source& chunk) {
  Bytes row, ends;
  for (std::size_t feature = 0; feature < chunk.ids.size(); ++feature) {
    row.clear();
    pack(chunk.ids[feature], row);
    for (std::size_t field = 0; field < chunk.fields.size(); ++field)
      pack_cell(chunk.fields[field].type, chunk.value(feature, field), row);
    values_.append(row);
    pack(values_.size(), ends);
  }
  starts_.append(ends);
}

void ValueStore::close() {
  values_.close();
  starts_.close();
}

void ValueStore::load(std::span<const FeatureIndex> features, Source& into) const {
  into.ids.clear();
  into.values = {};
  if (features.empty()) return;
  into.values.cells.reserve(features.size() * into.fields.size());
  SpillReader values(prefix_ + "values"), starts(prefix_ + "starts");
  for (const std::size_t feature : features) {
    const auto start = starts.item<std::size_t>(feature);
    Unpacker row(values.view(start, starts.item<std::size_t>(feature + 1) - start));
    into.ids.push_back(row.one<GIntBig>());
    for (const Field& field : into.fields)
      into.values.cells.push_back(unpack_cell(field.type, row, into.values));
  }
}

}  // namespace overlace::driver
