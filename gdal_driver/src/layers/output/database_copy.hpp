// Changes an SQLite file, such as a GeoPackage, by way of a copy.
//
// A transaction alone does not keep the file whole by itself. With a rollback journal, the file changes as
// rows arrive. With a write-ahead log, it changes when the log is copied back, which can fail halfway after
// the commit has succeeded. So the work is done in a copy, while a lock keeps other writers off the original.
// If nothing else has the original open, the copy takes its name in one step. Otherwise those programs would
// be left with a file that has no name, so the copy's pages go into the original in one short transaction,
// for which the room is taken beforehand.
#pragma once
#include "layers/gdal_errors.hpp"
#include "layers/sqlite.hpp"
#include "layers/staging.hpp"

namespace overlace::driver {

// All of it throws Failure.
class DatabaseCopy {
 public:
  // Locks the database at `path`, and copies it to the staging's path. `name` is for messages.
  DatabaseCopy(std::string path, Staging& staging, const std::string& name);

  // Makes the original what the copy, now closed, has become. Its journal mode stays.
  void commit(Notes& notes);

 private:
  Connection connect(const std::string& path, int flags = 0) const;
  std::string ask(sqlite3* connection, const std::string& sql) const;
  void copy_pages();
  bool replace_file();
  void write_back(Notes& notes);
  void reserve_room();

  std::string path_, name_, doing_;
  Staging& staging_;
  Connection original_;
  bool logs_ahead_ = false;
  std::string stamp_;
};

}  // namespace overlace::driver
