// The type of an Arrow array: an ArrowSchema, parsed and owned.
#pragma once
#include <ogr_recordbatch.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace overlace::driver {

// A schema or an array that breaks the specification. The catcher adds the input's and the column's names.
struct BadArrow : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct ArrowType {
  // How the values lie in buffers and children. A map lies as a list does.
  enum class Layout {
    null,
    bits,
    fixed,
    bytes,
    byte_views,
    list,
    list_view,
    fixed_list,
    structure,
    sparse_union,
    dense_union,
    run_ends,
  };
  // What a value stands for, where a Column can hold that.
  enum class Meaning { other, boolean, integer, natural, real, decimal, text, binary, date, time, timestamp };

  // From a format string. The caller adds the children. Throws BadArrow.
  explicit ArrowType(std::string format, std::string name = {});
  explicit ArrowType(const ArrowSchema& schema, int depth = 0);

  // The type of the values, behind any dictionary or runs.
  const ArrowType& values() const;
  bool is_list() const {
    return layout == Layout::list || layout == Layout::list_view || layout == Layout::fixed_list;
  }
  bool is_union() const { return layout == Layout::sparse_union || layout == Layout::dense_union; }
  // Views have one more for each buffer of data.
  std::size_t buffer_count() const;
  std::optional<std::string> find_metadata(std::string_view key) const;
  // Empty for none.
  std::string extension() const;
  // For messages, and equal for types whose values are packed alike.
  std::string description() const;
  // `out` owns all that it points to.
  void write(ArrowSchema& out) const;

  std::string format, name;
  std::int64_t flags = ARROW_FLAG_NULLABLE;
  std::vector<std::pair<std::string, std::string>> metadata;
  std::vector<ArrowType> children;
  std::vector<ArrowType> dictionary;  // one, if this array holds positions in it
  std::vector<std::string> levels;    // the values of the dictionaries seen, packed

  Layout layout = Layout::fixed;
  Meaning meaning = Meaning::other;
  // The bytes of a value or an offset, or the items of a fixed list.
  std::size_t width = 0;
  int precision = 0, scale = 0;    // of a decimal
  std::int64_t ticks_per_day = 0;  // of a date, a time or a timestamp
  std::string zone;                // of a timestamp
  std::vector<int> type_ids;       // of a union's children
};

// An Arrow structure that is released at the end of the scope, unless it has been already.
template <class Structure>
struct Released : Structure {
  Released() : Structure{} {}
  // Moves, as the specification allows.
  explicit Released(Structure& from) : Structure(from) { from.release = nullptr; }
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;
  ~Released() {
    if (this->release) this->release(this);
  }
};

}  // namespace overlace::driver
