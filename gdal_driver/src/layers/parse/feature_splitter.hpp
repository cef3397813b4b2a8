// Finds where the features of a GeoJSON text begin and end, so that they can be parsed apart and side by
// side. It looks only at quotes and braces, of which coordinates have none.
#pragma once
#include <optional>
#include <string>
#include <vector>

namespace overlace::driver {

// The text is a FeatureCollection, or any number of features or geometries one after another.
class FeatureSplitter {
 public:
  struct Range {
    std::size_t begin, end;
  };

  // Appends the features that are whole in `text`, and returns how many bytes it is done with. The others
  // must come again at the start of the next text.
  std::size_t split(const std::string& text, std::vector<Range>& features);
  // What is wrong with a file that ends after the last text.
  std::optional<std::string> damage() const;

  // Of a collection, the text up to its first feature and that after its last. Empty until they are seen.
  const std::string& head() const { return head_; }
  const std::string& tail() const { return tail_; }
  std::size_t count() const { return count_; }

 private:
  enum class Place { between_objects, in_collection, after_collection, lost };

  // Each takes what starts at `at`, and returns its end, or npos if more text is needed.
  std::size_t take_outer(const std::string& text, std::size_t at, std::vector<Range>& features);
  std::size_t take_inner(const std::string& text, std::size_t at, std::vector<Range>& features);

  Place place_ = Place::between_objects;
  std::string head_, tail_;
  std::size_t count_ = 0;
  bool has_one_per_line_ = false, awaits_more_ = false;
};

}  // namespace overlace::driver
