// What a job has to tell its user: errors that end it, and notes that do not. Nothing here prints.
#pragma once
#include <cstdint>
#include <mutex>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "layers/names.hpp"

namespace overlace::driver {

// The job could not be done: exit status 1.
struct Failure : std::runtime_error {
  explicit Failure(std::string_view message) : std::runtime_error(redact(message)) {}
};

// The job was asked for wrongly: exit status 2.
struct UsageError : std::runtime_error {
  explicit UsageError(std::string_view message) : std::runtime_error(redact(message)) {}
};

struct SkippedFeature {
  std::string source;
  std::int64_t id;  // negative where the feature could not even be identified
  std::string cause;
  friend auto operator<=>(const SkippedFeature&, const SkippedFeature&) = default;
};

struct RenamedField {
  std::string from, to;
};

// Safe to use from several threads. Passwords are taken out of all that goes in.
class Notes {
 public:
  // A repeated warning or skipped feature is kept once.
  void warn(std::string_view text);
  void skip(std::string_view source, std::int64_t id, std::string_view cause);
  void rename(std::string from, std::string to);

  std::vector<std::string> warnings() const;
  std::vector<SkippedFeature> skipped() const;
  std::vector<RenamedField> renamed() const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::string> warnings_;
  std::set<SkippedFeature> skipped_;
  std::vector<RenamedField> renamed_;
};

// While it lives, GDAL's errors on this thread are held instead of printed. Its warnings go to
// `notes` under the name `subject`, or are dropped.
class GdalErrors {
 public:
  explicit GdalErrors(Notes* notes = nullptr, std::string subject = {});
  ~GdalErrors();
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  bool failed() const { return !error_.empty(); }
  // From now on, a warning that a number's text was read only in part is not passed on, but sets the flag.
  void flag_misread_numbers(bool& flag) { misread_ = &flag; }
  // The first error since the last call, on one line, or `otherwise`.
  std::string take(std::string_view otherwise = "GDAL gave no reason");
  // Throws Failure("what: cause") if not `ok`, or if an error is held.
  void check(bool ok, std::string_view what);

 private:
  void receive(bool is_error, std::string text);

  Notes* notes_;
  std::string subject_, error_;
  int warnings_ = 0;
  bool* misread_ = nullptr;
};

}  // namespace overlace::driver
