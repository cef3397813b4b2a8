#include "layers/output/database_copy.hpp"

#include <filesystem>
#include <utility>

#include "layers/handles.hpp"
#include "layers/output/output_file.hpp"

#ifdef __linux__
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#endif

namespace overlace::driver {
namespace {

using BackupPtr = std::unique_ptr<sqlite3_backup, ReleaseWith<sqlite3_backup_finish>>;

// Whether this process has the file open once, no other has it open, and a new file could stand in for it.
// Linux grants a write lease only for a file's one descriptor, and holds others up until that is closed.
bool lease_file([[maybe_unused]] const std::string& path) {
#ifdef __linux__
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || status.st_nlink != 1 || status.st_uid != geteuid() ||
      status.st_gid != getegid())
    return false;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", error)) {
    if (!std::filesystem::equivalent(entry.path(), path, error)) continue;
    const int descriptor = std::stoi(entry.path().filename());
    // A lease's holder is signalled when another wants the file. SIGIO would end us, and SIGURG is ignored.
    return fcntl(descriptor, F_SETSIG, SIGURG) == 0 && fcntl(descriptor, F_SETLEASE, F_WRLCK) == 0;
  }
#endif
  return false;
}

// Changes when the connection finds that another has written.
unsigned data_version(sqlite3* connection) {
  unsigned version = 0;
  sqlite3_file_control(connection, "main", SQLITE_FCNTL_DATA_VERSION, &version);
  return version;
}

// Whether all that the log holds is now in the file too.
bool copy_log_back(sqlite3* connection) {
  int frames = 0, copied = 0;
  const int status =
      sqlite3_wal_checkpoint_v2(connection, "main", SQLITE_CHECKPOINT_TRUNCATE, &frames, &copied);
  return status == SQLITE_OK || (status == SQLITE_BUSY && frames >= 0 && frames == copied);
}

}  // namespace

DatabaseCopy::DatabaseCopy(std::string path, Staging& staging, const std::string& name)
    : path_(std::move(path)), name_(name), doing_("cannot write " + name), staging_(staging) {
  // The job that we wait for may put another file in its place.
  for (int moved = 1; moved;) {
    original_ = connect(path_);
    logs_ahead_ = ask(original_.get(), "PRAGMA journal_mode") == "wal";
    if (logs_ahead_) copy_log_back(original_.get());
    ask(original_.get(), "BEGIN IMMEDIATE");
    moved = 0;
    sqlite3_file_control(original_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  }
  stamp_ = file_stamp(path_);
  copy_pages();
}

// Through SQLite's own descriptor, as closing another would give up the lock. Only pages that are still in
// the log need a second connection, whose descriptor stays open with the first and so rules out a lease.
void DatabaseCopy::copy_pages() {
  const std::string log = std::string(sqlite3_db_filename(original_.get(), "main")) + "-wal";
  if (file_size(log) > 0) {
    const Connection copy = connect(staging_.path(), SQLITE_OPEN_CREATE), reader = connect(path_);
    const BackupPtr backup(sqlite3_backup_init(copy.get(), "main", reader.get(), "main"));
    const int status = backup ? sqlite3_backup_step(backup.get(), -1) : SQLITE_NOMEM;
    if (status != SQLITE_DONE)
      throw Failure(code::cannot_write, "{action}: {status}", doing_, sqlite3_errstr(status));
    return;
  }
  sqlite3_file* file = nullptr;
  sqlite3_file_control(original_.get(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
  const std::size_t size = file_size(path_);
  OutputFile copy(staging_.path(), name_);
  std::string block;
  for (std::size_t at = 0; at < size; at += block.size()) {
    block.resize(std::min<std::size_t>(size - at, 1 << 16));
    const int status = file->pMethods->xRead(file, block.data(), static_cast<int>(block.size()),
                                             static_cast<sqlite3_int64>(at));
    if (status != SQLITE_OK)
      throw Failure(code::cannot_write, "{action}: {status}", doing_, sqlite3_errstr(status));
    copy.write(block);
  }
  copy.close();
}

Connection DatabaseCopy::connect(const std::string& path, int flags) const {
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(path.c_str(), &opened, SQLITE_OPEN_READWRITE | flags, nullptr);
  Connection connection(opened);
  if (status != SQLITE_OK)
    throw Failure(code::cannot_write, "{action}: {status}", doing_, sqlite3_errstr(status));
  sqlite3_busy_timeout(opened, std::atoi(CPLGetConfigOption("SQLITE_BUSY_TIMEOUT", "5000")));
  return connection;
}

std::string DatabaseCopy::ask(sqlite3* connection, const std::string& sql) const {
  Statement statement(connection, sql, doing_);
  if (!statement.step()) return {};
  std::string answer = reinterpret_cast<const char*>(sqlite3_column_text(statement.get(), 0));
  statement.step();  // which commits
  return answer;
}

void DatabaseCopy::commit(Notes& notes) {
  {
    // Leaving the write-ahead mode fails unless the copy holds all of its log.
    const Connection copy = connect(staging_.path());
    ask(copy.get(), "PRAGMA journal_mode = DELETE");
    if (logs_ahead_) ask(copy.get(), "PRAGMA journal_mode = WAL");
  }
  if (!replace_file()) write_back(notes);
  original_.reset();
}

bool DatabaseCopy::replace_file() {
  const std::string real_path = sqlite3_db_filename(original_.get(), "main");
  if (file_size(real_path + "-wal") > 0 || !lease_file(path_)) return false;
  if (file_stamp(path_) != stamp_) fail_as_changed(name_);
  // The log's files go now, since on closing they could already be those of the new file.
  int persist = 1;
  sqlite3_file_control(original_.get(), "main", SQLITE_FCNTL_PERSIST_WAL, &persist);
  for (const char* suffix : {"-wal", "-shm"}) VSIUnlink((real_path + suffix).c_str());
  staging_.commit();
  return true;
}

void DatabaseCopy::write_back(Notes& notes) {
  const Connection copy = connect(staging_.path());
  sqlite3* original = original_.get();
  ask(original, "ROLLBACK");
  const unsigned version = data_version(original);
  int moved = 0;
  sqlite3_file_control(original, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  if (moved) fail_as_changed(name_);
  BackupPtr backup(sqlite3_backup_init(original, "main", copy.get(), "main"));
  // A step of no pages takes the lock again.
  int status = backup ? sqlite3_backup_step(backup.get(), 0) : SQLITE_NOMEM;
  if (status == SQLITE_OK) {
    if (data_version(original) != version) fail_as_changed(name_);
    if (logs_ahead_) reserve_room();
    status = sqlite3_backup_step(backup.get(), -1);
  }
  if (status != SQLITE_DONE)
    throw Failure(code::cannot_write, "{action}: {status}", doing_, sqlite3_errstr(status));
  backup.reset();
  if (logs_ahead_ && !copy_log_back(original))
    notes.warn(code::format_limit,
               "another program is reading {output}, so the new rows are still in its -wal file; close that "
               "program before you copy or send it",
               name_);
}

// SQLite ignores what a file has beyond the pages that its header counts, and later cuts it off.
void DatabaseCopy::reserve_room() {
  auto size = static_cast<sqlite3_int64>(file_size(staging_.path()));
  int chunk = 512, none = 0;  // without a chunk size, the hint is ignored
  sqlite3_file_control(original_.get(), "main", SQLITE_FCNTL_CHUNK_SIZE, &chunk);
  const int status = sqlite3_file_control(original_.get(), "main", SQLITE_FCNTL_SIZE_HINT, &size);
  sqlite3_file_control(original_.get(), "main", SQLITE_FCNTL_CHUNK_SIZE, &none);
  if (status != SQLITE_OK)
    throw Failure(code::cannot_write, "{action}: {errstr}", doing_, sqlite3_errstr(SQLITE_FULL));
}

}  // namespace overlace::driver
