// Gathers what a feed gives into chunks, and decides what becomes of features that cannot be read.
#pragma once
#include "layers/input/feed.hpp"

namespace overlace::driver {

// Throws Failure, or with -skipfailures notes the feature.
void fail_feature(const std::string& source, GIntBig id, std::string_view cause, const ReadOptions& options,
                  Notes& notes);

class Collector {
 public:
  struct Plan {
    std::size_t chunk_points;
    // The feed is scanned once for each box, or else once for all of it.
    std::vector<Box> boxes = {};
    // If set, it chooses among what the scan for that box gives.
    std::function<bool(const Layer& shapes, FeatureIndex feature, std::size_t box)> is_wanted = {};
    std::function<void(Table& chunk)> consume = {};
    std::function<void(std::size_t features_seen)> poll;
  };

  Collector(Feed& feed, const ReadOptions& options, Notes& notes, Plan plan);
  // Scans the feed. There is always a last chunk, which may be empty.
  void run();

  // For feeds. `wkb` is empty for a null geometry; nothing need outlive the call.
  void add(GIntBig id, std::span<const unsigned char> wkb, std::span<const OGRField> cells);
  // The same for values that lie in columns already: one row of each.
  void add(GIntBig id, std::span<const unsigned char> wkb, std::span<const Column* const> columns,
           std::size_t row);
  void fail(GIntBig id, std::string_view cause);
  // The feed can go no further than the feature `last`, which is negative if there was none.
  void fail_after(GIntBig last, std::string_view cause);
  // Once for each field.
  void warn_of_value(GIntBig id, std::size_t field, std::string_view problem);
  void poll();
  Notes& notes() const { return notes_; }

 private:
  void charge();
  bool begin_row(GIntBig id, std::span<const unsigned char> wkb);
  void end_row();
  bool add_shape(GIntBig id, std::span<const unsigned char> wkb);
  std::string_view checked_text(GIntBig id, std::size_t field, std::string_view text);

  Feed& feed_;
  const ReadOptions& options_;
  Notes& notes_;
  Plan plan_;
  Table chunk_;
  Layer loose_;
  std::vector<bool> warned_;
  bool warned_of_rings_ = false;
  std::size_t seen_ = 0, work_ = 0, box_ = 0;
  ReadOptions::Charged charged_;
  double curve_tolerance_, curve_deviation_ = 0;
};

}  // namespace overlace::driver
