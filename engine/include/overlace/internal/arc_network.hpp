// Circular arcs through an engine that knows only straight edges.
//
// Before the work, each arc is drawn as chords whose vertices are on its true circle, with a vertex wherever
// anything crosses the arc, touches it or comes close. The chords then meet the rest of the map just where
// the arcs do. After the work, runs of those chords are recognised in the rows and become arcs again.
#pragma once
#include <memory>

#include "overlace/internal/arc_book.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace {

namespace detail {
struct ArcPieces;
}

// The arcs of all inputs. Show it every feature with meet(), then call finish(), and then the rest.
class ArcNetwork {
 public:
  struct Distances {
    double curve_tolerance;  // as for read_wkb()
    double tolerance, snap;  // as in OverlayOptions
  };
  ArcNetwork(std::shared_ptr<const ArcBook> book, const Distances& distances);
  ~ArcNetwork();

  // Safe from several threads.
  void meet(const Layer& shapes, detail::Workers& workers);
  void finish(detail::Workers& workers);
  // The same features, with this network's chords for their arcs. Those that have any are added to `curved`.
  // Safe from several threads.
  Layer redraw(const Layer& shapes, std::size_t input, std::vector<FeatureIndex>& curved);

  // Adds a feature whose size is that of the given one with its arcs. Each chord is bent once, by as much
  // as makes up the arc's length in a line and its area in a ring. If `dimension` is 1 or 2, all paths are
  // bent as for that, so that lines which lay on rings still do.
  void add_equivalent(const Layer& shapes, FeatureIndex feature, Layer& out, int dimension = 0) const;

  // About how much memory it holds.
  std::size_t bytes() const;

 private:
  friend class ArcRestorer;
  struct State;
  const detail::ArcPieces& pieces() const;
  const ArcBook& redrawn() const;
  // Whether redraw() gave a feature with arcs that has just these paths.
  bool is_redrawn(const Layer& shapes, FeatureIndex feature) const;
  std::unique_ptr<State> state_;
};

// Gives a result its arcs back. Show it every row with survey(), then call finish(), and then the rest.
// All but finish() are safe from several threads.
class ArcRestorer {
 public:
  explicit ArcRestorer(std::shared_ptr<const ArcNetwork> network);
  ~ArcRestorer();

  void survey(const Layer& rows);
  void finish();

  CurvedPath curve_of(const Path& path) const;
  // In how many places chords stay, since their arc would cross something.
  std::size_t places_with_chords() const;

 private:
  struct State;
  std::shared_ptr<const ArcNetwork> network_;
  std::unique_ptr<State> state_;
};

}  // namespace overlace
