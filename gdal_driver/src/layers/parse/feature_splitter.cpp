#include "layers/parse/feature_splitter.hpp"

#include <cstring>
#include <string_view>

namespace overlace::driver {
namespace {

constexpr std::size_t unfinished = std::string::npos;
constexpr char record_separator = '\x1E';

// Past the bracket of `"features": [`, if that is what starts at `at`.
std::optional<std::size_t> past_features_key(std::string_view text, std::size_t at) {
  constexpr std::string_view key = R"("features")";
  if (text.substr(at, key.size()) != key) return {};
  at += key.size();
  for (const char wanted : {':', '['}) {
    at = text.find_first_not_of(" \t\r\n", at);
    if (at == unfinished || text[at++] != wanted) return {};
  }
  return at;
}

struct ObjectWalk {
  int depth = 0;
  // Where a sequence's separator cuts an object short, the next objects are still found.
  bool ends_with_line = false;
  bool seeks_features = false, found_features = false;

  // Past the brace that leaves no object open, or past the bracket that opens the features.
  std::size_t find_end(const std::string& text, std::size_t at) {
    const char* const outside = ends_with_line ? "\"{}\x1E\n" : "\"{}\x1E";
    const char* const inside = ends_with_line ? "\"\\\x1E\n" : "\"\\\x1E";
    for (bool in_string = false; at < text.size(); ++at) {
      at += std::strcspn(&text[at], in_string ? inside : outside);
      const char c = text[at];
      if (c == '\n' || c == record_separator) return at;
      if (c == '\\') ++at;
      if (c == '{') ++depth;
      if (c == '}' && --depth == 0) return at + 1;
      if (c != '"') continue;
      in_string = !in_string;
      if (const auto end =
              in_string && seeks_features && depth == 1 ? past_features_key(text, at) : std::nullopt) {
        found_features = true;
        return *end;
      }
    }
    return unfinished;
  }
};

}  // namespace

std::size_t FeatureSplitter::take_outer(const std::string& text, std::size_t at,
                                        std::vector<Range>& features) {
  // A line that is no object goes to the parser, which then names it.
  ObjectWalk walk{.ends_with_line = has_one_per_line_, .seeks_features = count_ == 0};
  const std::size_t end = text[at] == '{' ? walk.find_end(text, at) : text.find('\n', at);
  if (end == unfinished) return end;
  const std::string_view object = std::string_view(text).substr(at, end - at);
  if (walk.found_features) {
    head_ = object;
    place_ = Place::in_collection;
    return end;
  }
  if (count_++ == 0) has_one_per_line_ = object.find('\n') == std::string_view::npos;
  features.push_back({at, end});
  return end;
}

std::size_t FeatureSplitter::take_inner(const std::string& text, std::size_t at,
                                        std::vector<Range>& features) {
  if (text[at] == '{') {
    const std::size_t end = ObjectWalk{}.find_end(text, at);
    if (end != unfinished) features.push_back({at, end}), ++count_;
    return end;
  }
  if (text[at] == ']') {
    const std::size_t end = ObjectWalk{.depth = 1}.find_end(text, at);
    if (end != unfinished) tail_ = text.substr(at, end - at), place_ = Place::after_collection;
    return end;
  }
  if (text.size() - at < 4) return unfinished;
  if (text.compare(at, 4, "null") != 0) place_ = Place::lost;
  return at + 4;
}

std::size_t FeatureSplitter::split(const std::string& text, std::vector<Range>& features) {
  std::size_t at = count_ == 0 && head_.empty() && text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  while (at < text.size() && place_ != Place::lost) {
    if (static_cast<unsigned char>(text[at]) <= ' ' || text[at] == ',') {
      awaits_more_ |= text[at++] == record_separator;
    } else if (place_ == Place::after_collection) {
      place_ = Place::lost;
    } else {
      const std::size_t end =
          place_ == Place::in_collection ? take_inner(text, at, features) : take_outer(text, at, features);
      awaits_more_ = end == unfinished;
      if (awaits_more_) return at;
      at = end;
    }
  }
  return text.size();
}

std::optional<std::string> FeatureSplitter::damage() const {
  if (place_ == Place::lost && !tail_.empty()) return "more follows its FeatureCollection";
  const std::string after = " after " + std::to_string(count_) + (count_ == 1 ? " feature" : " features");
  if (place_ == Place::lost) return "something else than a feature comes" + after;
  if (awaits_more_ || place_ == Place::in_collection) return "it breaks off" + after;
  return {};
}

}  // namespace overlace::driver
