#include "layers/sqlite.hpp"

#include <algorithm>

#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"

namespace overlace::driver {
namespace {

// OR FAIL spares SQLite a journal for undoing each statement; we undo the whole transaction.
std::string insert_sql(const std::string& into, int columns, int rows) {
  std::string sql = "INSERT OR FAIL INTO " + into + " VALUES ";
  for (int i = 0; i < columns * rows; ++i) sql += i == 0 ? "(?" : i % columns == 0 ? "),(?" : ",?";
  return sql + ")";
}

}  // namespace

BulkInsert::BulkInsert(sqlite3* connection, const std::string& into, int columns, const std::string& doing)
    : columns_(columns),
      many_rows_(std::clamp(999 / columns, 1, 32)),  // 999 parameters is SQLite's oldest limit
      one_(connection, insert_sql(into, columns, 1), doing),
      many_(connection, insert_sql(into, columns, many_rows_), doing) {}

sqlite3* geopackage_connection(GDALDatasetH dataset) {
  if (driver_name(dataset) != "GPKG" || !CPLTestBool(CPLGetConfigOption("OVERLACE_DIRECT_SQLITE", "YES")))
    return nullptr;
  // Where GDAL carries its own copy of SQLite, ours is another version or has never been used.
  if (sqlite3_memory_used() == 0) return nullptr;
  const GdalErrors errors;
  const bool same = run_sql(dataset, "SELECT sqlite_source_id()") == sqlite3_sourceid();
  return same ? static_cast<sqlite3*>(GDALGetInternalHandle(dataset, "SQLITE_HANDLE")) : nullptr;
}

Statement::Statement(sqlite3* connection, const std::string& sql, std::string doing)
    : connection_(connection), doing_(std::move(doing)) {
  check(sqlite3_prepare_v2(connection, sql.c_str(), -1, &statement_, nullptr));
}

bool Statement::step() {
  const int status = sqlite3_step(statement_);
  if (status == SQLITE_ROW) return true;
  if (status != SQLITE_DONE) check(status);
  sqlite3_reset(statement_);
  return false;
}

void Statement::check(int status) const {
  if (status == SQLITE_NOMEM) throw std::bad_alloc();
  if (status != SQLITE_OK)
    throw Failure(code::cannot_write, "{action}: {cause}", doing_, sqlite3_errmsg(connection_));
}

std::string rtree_table(OGRLayerH layer) {
  return std::string("rtree_") + OGR_L_GetName(layer) + "_" + OGR_L_GetGeometryColumn(layer);
}

}  // namespace overlace::driver
