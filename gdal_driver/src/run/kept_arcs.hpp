// --keep-arcs: the steps before and after a tool's own work. overlace/internal/arc_network.hpp has the idea.
#pragma once
#include "layers/reader.hpp"
#include "overlace/internal/arc_network.hpp"
#include "request/request.hpp"

namespace overlace::driver {

// Where the readers are to record arcs, or null without --keep-arcs. Throws UsageError.
std::shared_ptr<ArcBook> arc_book_for(const Arguments& arguments);

class KeptArcs {
 public:
  // For a job that keeps none.
  KeptArcs() = default;
  // For tables that were read whole. It redraws them.
  KeptArcs(std::shared_ptr<const ArcBook> book, std::span<Table> tables, const Arguments& arguments,
           const Control& control);
  // For inputs that are too large to hold. It reads them twice, and each chunk is then to be redrawn.
  KeptArcs(std::shared_ptr<const ArcBook> book, std::span<Reader> readers, std::size_t chunk_points,
           const Arguments& arguments, const Control& control);

  // Safe from one thread for each input.
  void redraw(std::size_t input, Table& chunk);

  // Null if the inputs have no arcs to keep.
  std::shared_ptr<const ArcNetwork> network() const { return network_; }
  // Adds to the sizes that were read what the arcs have more than their chords.
  void correct_balances(Account& account) const;
  // For Schema::restore_arcs. It refers to the result and the notes.
  std::function<FindCurve()> restorer_for(const Result& result, Notes& notes, const Control& control) const;

 private:
  void start(std::shared_ptr<const ArcBook> book, std::size_t inputs, const Crs& crs,
             const Arguments& arguments);

  std::shared_ptr<ArcNetwork> network_;
  std::vector<Sizes> gains_;  // by input
};

}  // namespace overlace::driver
