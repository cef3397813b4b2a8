// Holding GDAL's errors, which it would otherwise print.
#pragma once
#include <string>
#include <string_view>

#include "diagnostics/notes.hpp"
#include "layers/names.hpp"

namespace overlace::driver {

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
