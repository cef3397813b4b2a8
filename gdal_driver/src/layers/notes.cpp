#include "layers/notes.hpp"

#include <cpl_error.h>

#include <algorithm>
#include <utility>

namespace overlace::driver {

void Notes::warn(std::string_view text) {
  std::string warning = redact(text);
  const std::lock_guard lock(mutex_);
  if (std::find(warnings_.begin(), warnings_.end(), warning) == warnings_.end())
    warnings_.push_back(std::move(warning));
}

void Notes::skip(std::string_view source, std::int64_t id, std::string_view cause) {
  const std::lock_guard lock(mutex_);
  skipped_.insert({redact(source), id, redact(cause)});
}

void Notes::rename(std::string from, std::string to) {
  const std::lock_guard lock(mutex_);
  renamed_.push_back({std::move(from), std::move(to)});
}

std::vector<std::string> Notes::warnings() const {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

std::vector<SkippedFeature> Notes::skipped() const {
  const std::lock_guard lock(mutex_);
  return {skipped_.begin(), skipped_.end()};
}

std::vector<RenamedField> Notes::renamed() const {
  const std::lock_guard lock(mutex_);
  return renamed_;
}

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
             text.starts_with("Non closed ring")) {
    // We nest and close rings ourselves.
  } else if (misread_ && text.find("parsed incompletely") != std::string::npos) {
    *misread_ = true;
  } else if (notes_ && warnings_ <= most_warnings) {
    notes_->warn(subject_ + ": " +
                 (warnings_++ < most_warnings ? text : "GDAL has more warnings like these"));
  }
}

std::string GdalErrors::take(std::string_view otherwise) {
  return failed() ? std::exchange(error_, {}) : std::string(otherwise);
}

void GdalErrors::check(bool ok, std::string_view what) {
  if (!ok || failed()) throw Failure(std::string(what) + ": " + take());
}

}  // namespace overlace::driver
