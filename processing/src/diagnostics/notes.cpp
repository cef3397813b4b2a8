#include "diagnostics/notes.hpp"

#include "diagnostics/redact.hpp"

namespace overlace::processing {

void Notes::warn(Diagnostic warning) {
  const std::lock_guard lock(mutex_);
  if (!said_.insert(warning.message.text()).second) return;
  warnings_.push_back(std::move(warning));
  if (listener_) listener_(warnings_.back());
}

void Notes::tell(Diagnostic fact) {
  const std::lock_guard lock(mutex_);
  if (said_.insert(fact.message.text()).second) facts_.push_back(std::move(fact));
}

void Notes::skip(std::string_view source, std::int64_t id, std::string_view cause) {
  const std::lock_guard lock(mutex_);
  skipped_.insert({redact(source), id, redact(cause)});
}

void Notes::rename(RenamedField field) {
  const std::lock_guard lock(mutex_);
  renamed_.push_back(std::move(field));
}

std::vector<Diagnostic> Notes::warnings() const {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

std::vector<Diagnostic> Notes::facts() const {
  const std::lock_guard lock(mutex_);
  return facts_;
}

std::vector<SkippedFeature> Notes::skipped() const {
  const std::lock_guard lock(mutex_);
  return {skipped_.begin(), skipped_.end()};
}

std::vector<RenamedField> Notes::renamed() const {
  const std::lock_guard lock(mutex_);
  return renamed_;
}

}  // namespace overlace::processing
