// The rows of a table in memory. A row's id is its position.
#include "layers/cells.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/row_filter.hpp"
#include "layers/memory_table.hpp"

namespace overlace::driver {
namespace {

class TableFeed : public Feed {
 public:
  explicit TableFeed(const Input& input) : table_(*input.table), filter_(table_.schema.fields, input) {
    header = {input.name, input.name, table_.schema.crs, table_.schema.type, table_.schema.fields};
    positions_ = select_fields(input);
    for (std::size_t row = 0; row < table_.size(); ++row)
      expected_points += table_.wkb(row).size() / sizeof(Point);
  }

  std::optional<std::size_t> count() override { return table_.size(); }

  void scan(const std::optional<Box>&, Collector& collector) override {
    std::vector<OGRField> all(table_.schema.fields.size()), chosen(positions_.size());
    std::vector<CellReader> readers(all.size());
    for (std::size_t row = 0; row < table_.size(); ++row) {
      const auto id = static_cast<GIntBig>(row);
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = readers[i](table_.columns[i], row);
      for (std::size_t i = 0; i < chosen.size(); ++i) chosen[i] = all[positions_[i]];
      filter_.accepts(id, all) ? collector.add(id, table_.wkb(row), chosen) : collector.poll();
    }
  }

 private:
  const MemoryTable& table_;
  RowFilter filter_;
  std::vector<int> positions_;
};

}  // namespace

std::unique_ptr<Feed> table_feed(const Input& input) { return std::make_unique<TableFeed>(input); }

}  // namespace overlace::driver
