// A GeoPackage table straight from SQLite, with no OGR feature or geometry in between.
#include <fmt/core.h>

#include <climits>

#include "layers/cells.hpp"
#include "layers/input/collector.hpp"
#include "layers/input/ogr_feed.hpp"
#include "layers/sqlite.hpp"
#include "overlace/internal/wkb.hpp"

namespace overlace::driver {
namespace {

std::span<const unsigned char> column_bytes(sqlite3_stmt* row, int column) {
  const auto* bytes = static_cast<const unsigned char*>(sqlite3_column_blob(row, column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(row, column))};
}

// SQLite lets any column hold any value. Nothing if this one is not of the field's type.
std::optional<OGRField> column_cell(sqlite3_stmt* row, int column, FieldType type) {
  const int stored = sqlite3_column_type(row, column);
  if (stored == SQLITE_NULL) return null_cell();
  OGRField cell{};
  if (type == FieldType::int32 || type == FieldType::int64) {
    const GIntBig value = sqlite3_column_int64(row, column);
    if (stored != SQLITE_INTEGER || (type == FieldType::int32 && (value < INT_MIN || value > INT_MAX)))
      return {};
    return type == FieldType::int32 ? integer_cell(static_cast<int>(value)) : integer64_cell(value);
  }
  if (type == FieldType::real) {
    if (stored != SQLITE_INTEGER && stored != SQLITE_FLOAT) return {};
    return real_cell(sqlite3_column_double(row, column));
  }
  if (type == FieldType::binary) {
    const auto bytes = column_bytes(row, column);
    cell.Binary = {static_cast<int>(bytes.size()), const_cast<GByte*>(bytes.data())};
    return cell;
  }
  auto* text = reinterpret_cast<char*>(const_cast<unsigned char*>(sqlite3_column_text(row, column)));
  if (!text) throw std::bad_alloc();
  if (type == FieldType::text)
    cell.String = text;
  else if (!OGRParseDate(text, &cell, 0))
    return {};
  return cell;
}

class GeoPackageFeed : public OgrFeed {
 public:
  GeoPackageFeed(OpenLayer opened, const Input& input, sqlite3* connection)
      : OgrFeed(std::move(opened), input), connection_(connection) {
    if (input.where.empty() && GDALDatasetGetLayerCount(opened_.dataset.get()) == 1)
      expected_points = file_size(opened_.path) / sizeof(Point);
  }

  void scan(const std::optional<Box>& window, Collector& collector) override {
    const bool by_window = window && has_spatial_index();
    Statement rows(connection_, query(by_window), "cannot read " + header.name);
    if (by_window) {
      int parameter = 0;
      for (const double bound : {window->min.x, window->min.y, window->max.x, window->max.y})
        sqlite3_bind_double(rows.get(), ++parameter, bound);
    }
    std::vector<OGRField> cells(header.fields.size());
    GIntBig id = -1;
    int status = SQLITE_OK;
    while ((status = step(rows.get(), collector)) == SQLITE_ROW) {
      id = sqlite3_column_int64(rows.get(), 0);
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const auto cell = column_cell(rows.get(), static_cast<int>(i) + 2, header.fields[i].type);
        if (!cell) collector.warn_of_value(id, i, "is not of the field's type, and is read as NULL");
        cells[i] = cell.value_or(null_cell());
      }
      std::span<const unsigned char> wkb = column_bytes(rows.get(), 1);
      try {
        if (!wkb.empty()) wkb = geopackage_wkb(wkb);
      } catch (const std::invalid_argument& error) {
        collector.fail(id, error.what());
        continue;
      }
      collector.add(id, wkb, cells);
    }
    if (status == SQLITE_NOMEM || sqlite3_errcode(connection_) == SQLITE_NOMEM) throw std::bad_alloc();
    if (status != SQLITE_DONE) collector.fail_after(id, sqlite3_errmsg(connection_));
  }

 private:
  std::string query(bool by_window) const {
    const std::string key = quote_identifier(OGR_L_GetFIDColumn(opened_.layer));
    std::string sql =
        fmt::format("SELECT {}, {}", key, quote_identifier(OGR_L_GetGeometryColumn(opened_.layer)));
    for (const Field& field : header.fields) sql += ", " + quote_identifier(field.name);
    sql += fmt::format(" FROM {} WHERE 1", quote_identifier(header.layer_name));
    if (by_window)
      sql += fmt::format(
          " AND {} IN (SELECT id FROM {} WHERE maxx >= ? AND maxy >= ? AND minx <= ? AND miny <= ?)", key,
          quote_identifier(rtree_table(opened_.layer)));
    return input_.where.empty() ? sql : sql + " AND (" + input_.where + "\n)";
  }

  // A filter can pass over millions of rows in one step, so SQLite is asked to poll.
  int step(sqlite3_stmt* rows, Collector& collector) const {
    if (input_.where.empty()) return sqlite3_step(rows);
    struct Polling {
      Collector& collector;
      std::exception_ptr stop;
    } polling{collector, nullptr};
    const auto poll = [](void* context) {
      auto& state = *static_cast<Polling*>(context);
      try {
        state.collector.poll();
      } catch (...) {
        state.stop = std::current_exception();
      }
      return state.stop ? 1 : 0;
    };
    sqlite3_progress_handler(connection_, 1000, poll, &polling);
    const int status = sqlite3_step(rows);
    sqlite3_progress_handler(connection_, 0, nullptr, nullptr);
    if (polling.stop) std::rethrow_exception(polling.stop);
    return status;
  }

  sqlite3* connection_;
};

// A view has no index of its own, and only GDAL knows which table's serves it.
bool is_view(sqlite3* connection, const char* name) {
  Statement found(connection, "SELECT 1 FROM sqlite_master WHERE type = 'view' AND name = ? COLLATE NOCASE",
                  fmt::format("cannot read {}", name));
  sqlite3_bind_text(found.get(), 1, name, -1, SQLITE_STATIC);
  return found.step();
}

}  // namespace

std::unique_ptr<Feed> geopackage_feed(OpenLayer& opened, const Input& input) {
  if (input.confined && !input.where.empty()) return nullptr;
  sqlite3* connection = geopackage_connection(opened.dataset.get());
  if (!connection || !*OGR_L_GetFIDColumn(opened.layer) || !*OGR_L_GetGeometryColumn(opened.layer) ||
      is_view(connection, OGR_L_GetName(opened.layer)))
    return nullptr;
  return std::make_unique<GeoPackageFeed>(std::move(opened), input, connection);
}

}  // namespace overlace::driver
