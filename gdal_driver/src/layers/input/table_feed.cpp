// The rows of a table in memory. A row's id is its position.
#include "layers/cells.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/row_filter.hpp"
#include "layers/memory_table.hpp"

namespace overlace::driver {
namespace {

class TableFeed : public Feed {
 public:
  explicit TableFeed(const Input& input)
      : table_(*input.table), filter_(table_.schema.fields, input), is_filtered_(!input.where.empty()) {
    header = {input.name, input.name, table_.schema.crs, table_.schema.type, table_.schema.fields};
    for (const int position : select_fields(input)) chosen_.push_back(&table_.columns[position]);
    for (std::size_t row = 0; row < table_.size(); ++row)
      expected_points += table_.wkb(row).size() / sizeof(Point);
  }

  std::optional<std::size_t> count() override { return table_.size(); }

  void scan(const std::optional<Box>&, Collector& collector) override {
    // Only a filter needs the values as OGR holds them.
    std::vector<CellReader> readers(table_.schema.fields.size());
    std::vector<OGRField> all(is_filtered_ ? readers.size() : 0);
    for (std::size_t row = 0; row < table_.size(); ++row) {
      const auto id = static_cast<GIntBig>(row);
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = readers[i](table_.columns[i], row);

      filter_.accepts(id, all) ? collector.add(id, table_.wkb(row), chosen_, row) : collector.poll();
    }
  }

 private:
  const MemoryTable& table_;
  RowFilter filter_;
  bool is_filtered_;
  std::vector<const Column*> chosen_;
};

}  // namespace

std::unique_ptr<Feed> table_feed(const Input& input) { return std::make_unique<TableFeed>(input); }

}  // namespace overlace::driver
