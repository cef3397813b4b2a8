#include "layers/gdal_errors.hpp"

#include <cpl_error.h>

#include <algorithm>
#include <utility>

namespace overlace::driver {

GdalErrors::GdalErrors(Notes* notes, std::string subject) : notes_(notes), subject_(std::move(subject)) {
  CPLPushErrorHandlerEx(
      [](CPLErr level, CPLErrorNum, const char* text) {
        static_cast<GdalErrors*>(CPLGetErrorHandlerUserData())->receive(level >= CE_Failure, text);
      },
      this);
  CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

GdalErrors::~GdalErrors() { CPLPopErrorHandler(); }

void GdalErrors::receive(bool is_error, std::string text) {
  constexpr int most_warnings = 10;
  std::replace(text.begin(), text.end(), '\n', ' ');
  text.erase(text.find_last_not_of(' ') + 1);
  if (is_error) {
    if (error_.empty()) error_ = text.empty() ? "unknown error" : std::move(text);
  } else if (text.find("cannot be translated to Simple Geometry") != std::string::npos ||
             text.find("invalid winding order") != std::string::npos || text.starts_with("Non closed ring")) {
    // We nest, turn and close rings ourselves.
  } else if (misread_ && text.find("parsed incompletely") != std::string::npos) {
    *misread_ = true;
  } else if (notes_ && warnings_ <= most_warnings) {
    notes_->warn(code::from_gdal, "{input}: {cause}", subject_,
                 warnings_++ < most_warnings ? text : "GDAL has more warnings like these");
  }
}

std::string GdalErrors::take(std::string_view otherwise) {
  return failed() ? std::exchange(error_, {}) : std::string(otherwise);
}

void GdalErrors::check(bool ok, std::string_view what) {
  if (!ok || failed()) throw Failure(code::from_gdal, "{action}: {cause}", what, take());
}

}  // namespace overlace::driver
