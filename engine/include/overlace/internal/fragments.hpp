// Puts together what the partitions of a job have found: rows from their fragments, and remarks from their
// flags. The results are exactly those of an overlay of the whole map.
#pragma once
#include <functional>

#include "overlace/internal/ordinates.hpp"
#include "overlace/internal/own_sizes.hpp"
#include "overlace/internal/row_key.hpp"
#include "overlace/overlay.hpp"

namespace overlace::detail {

// Fragments of one row. To put two sets together, append one's features and passages to the other's; their
// order does not matter. All members are plain data that can be stored and read back.
struct Fragments {
  // The row's points, and stretches of its lines and of its border. Those of the border are shells here.
  Layer paths;
  // One for each line: tags for the segments by which it enters from another partition and leaves to one.
  struct Passage {
    std::uint32_t entry, exit, is_loop;
  };
  std::vector<Passage> passages;
  // Z and M for a path that has none of its own. All fragments of a row agree on them.
  Ordinates fallback = unknown_ordinates;
};

// Adds the row as one feature. Throws std::logic_error if the fragments do not fit together.
void join_row(const Fragments& fragments, Layer& out);
// From the fragments of all regions, adds a feature for each bounded one.
void join_regions(const Fragments& fragments, Layer& out);

// Rows whose shapes are stored elsewhere. The keys are copied at once, and the other functions are kept.
// Bit d of `dimensions` says that some row has a shape of dimension d.
Rows stored_rows(std::size_t count, const std::function<Key(std::size_t row)>& key_of, unsigned dimensions,
                 std::function<void(std::size_t row, Layer& out)> trace,
                 std::function<std::vector<Weight>(std::size_t row)> weights);

// What one partition saw of a feature's validity. The bits mean nothing outside the engine.
struct FeatureFlags {
  FeatureIndex feature;
  std::uint16_t layer, bits;
};
// Two rings of one polygon that touch, by their positions among the feature's paths.
struct RingTouch {
  std::uint32_t layer, feature, places[2];
};

// What one partition saw of one polygon or line of a feature.
struct PartFate {
  enum Bit : std::uint8_t { had_size = 1, has_size = 2, leaves_extent = 4 };
  std::uint32_t layer, feature;
  std::uint32_t
      path;  // any number that tells the parts of a feature apart, and is the same in all partitions
  std::uint32_t bits;
};

struct ValidityFlags;

// Adds up the flags, touches and fates of all partitions, in any order.
class RemarkTally {
 public:
  explicit RemarkTally(std::span<const std::size_t> features_by_layer);
  ~RemarkTally();

  void add(const FeatureFlags& flags);
  void add(const RingTouch& touch) { touches_.push_back(touch); }
  void add(const PartFate& fate);
  // By layer, then feature.
  std::vector<Remark> remarks();

 private:
  std::unique_ptr<ValidityFlags> flags_;
  std::vector<RingTouch> touches_;
};

}  // namespace overlace::detail
