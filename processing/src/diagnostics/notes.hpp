// What a job tells its user on the way, without ending. Nothing here prints.
#pragma once
#include <functional>
#include <mutex>
#include <set>

#include "diagnostics/errors.hpp"

namespace overlace::processing {

struct SkippedFeature {
  std::string source;
  std::int64_t id;  // negative where the feature could not even be identified
  std::string cause;
  friend auto operator<=>(const SkippedFeature&, const SkippedFeature&) = default;
};

struct RenamedField {
  std::string from, to;
  // Empty for a field that the tool added.
  std::string input;
};

// Safe to use from several threads. What is said twice is kept once, and passwords are taken out.
class Notes {
 public:
  using Listener = std::function<void(const Diagnostic& warning)>;
  // The listener hears each warning as it arises, from one thread at a time.
  explicit Notes(Listener listener = {}) : listener_(std::move(listener)) {}

  template <class... Values>
  void warn(Code code, Pattern<sizeof...(Values)> pattern, const Values&... values) {
    warn({code, pattern, values...});
  }
  void warn(Diagnostic warning);
  // A line for the summary, which a quiet job does not show.
  template <class... Values>
  void tell(Code code, Pattern<sizeof...(Values)> pattern, const Values&... values) {
    tell({code, pattern, values...});
  }
  void tell(Diagnostic fact);
  void skip(std::string_view source, std::int64_t id, std::string_view cause);
  void rename(RenamedField field);

  std::vector<Diagnostic> warnings() const;
  std::vector<Diagnostic> facts() const;
  std::vector<SkippedFeature> skipped() const;
  std::vector<RenamedField> renamed() const;

 private:
  mutable std::mutex mutex_;
  Listener listener_;
  std::set<std::string> said_;
  std::vector<Diagnostic> warnings_, facts_;
  std::set<SkippedFeature> skipped_;
  std::vector<RenamedField> renamed_;
};

}  // namespace overlace::processing
