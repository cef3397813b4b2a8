// The SQLite connection under a GeoPackage, through which rows go faster than through OGR's features.
#pragma once
#include <gdal.h>
#include <sqlite3.h>

#include <memory>
#include <string>

namespace overlace::driver {

// Null unless the dataset is a GeoPackage and GDAL runs on the same SQLite library as this code.
// The configuration option OVERLACE_DIRECT_SQLITE=NO makes it null too.
sqlite3* geopackage_connection(GDALDatasetH dataset);

struct CloseConnection {
  void operator()(sqlite3* connection) const { sqlite3_close(connection); }
};
using Connection = std::unique_ptr<sqlite3, CloseConnection>;

// Errors throw Failure("`doing`: SQLite's reason").
class Statement {
 public:
  Statement(sqlite3* connection, const std::string& sql, std::string doing);
  ~Statement() { sqlite3_finalize(statement_); }
  Statement(const Statement&) = delete;
  Statement& operator=(const Statement&) = delete;

  sqlite3_stmt* get() const { return statement_; }
  // Whether there is another row. If not, the statement is ready to run again.
  bool step();
  void check(int status) const;

 private:
  sqlite3* connection_;
  sqlite3_stmt* statement_ = nullptr;
  std::string doing_;
};

// Inserts rows many to a statement, which costs SQLite far less than one at a time.
class BulkInsert {
 public:
  // `into` is a table with its columns, if not all: "roads"("geom", "name")
  BulkInsert(sqlite3* connection, const std::string& into, int columns, const std::string& doing);

  // Calls bind(statement, first_parameter, row) for each row.
  template <class Bind>
  void run(std::size_t rows, const Bind& bind) {
    for (std::size_t row = 0; row < rows;) {
      const int together = rows - row >= static_cast<std::size_t>(many_rows_) ? many_rows_ : 1;
      Statement& statement = together > 1 ? many_ : one_;
      for (int i = 0; i < together; ++i) bind(statement, 1 + i * columns_, row++);
      statement.step();
    }
  }

 private:
  int columns_, many_rows_;
  Statement one_, many_;
};

// The table that holds a layer's spatial index, unquoted.
std::string rtree_table(OGRLayerH layer);

}  // namespace overlace::driver
