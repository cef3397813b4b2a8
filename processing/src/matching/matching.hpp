// Which features of the second input match those of the first, as the options say.
#pragma once
#include "batches/batch.hpp"
#include "matching/match_options.hpp"
#include "measuring/surface.hpp"

namespace overlace::processing {

// Of a result that has the first input's shapes unchanged.
std::optional<GeometryType> type_of_copies(const Inputs& inputs);

class Matching {
 public:
  // What the tool wants of the matches.
  struct Needs {
    MatchRule::Keep keep = MatchRule::Keep::all;
    bool sizes = false;      // MatchedPair::shared
    bool distances = false;  // of the nearest features
  };
  // Throws UsageError for options that contradict each other or that these kinds of geometry cannot meet.
  Matching(const Inputs& inputs, const Arguments& arguments, Needs needs, const Context& context);

  // `feature` is a row of the batch's own features, and `other` one of the portion.
  using PairVisitor = std::function<void(const Excerpt& portion, std::span<const MatchedPair> pairs)>;
  // Visits the matches in each portion of the surroundings, by feature and then by other. Each portion
  // gives at least those that Needs::keep would keep of it, so the choice among them is the caller's.
  void match(const Batch& batch, const Control& control, const PairVisitor& visit) const;
  // Each feature's whole size, as shared ones are measured.
  std::vector<Sizes> sizes(const SharedTable& table, const Control& control) const;

  const std::optional<double>& distance() const { return rule_.distance; }
  const Surface& distance_surface() const { return distances_; }

 private:
  void choose_surfaces(const Inputs& inputs, const Arguments& arguments, Needs needs, Notes& notes);
  std::shared_ptr<const Layer> shapes_to_measure(const SharedTable& table, const Control& control) const;
  void measure_apart(const Layer& own, const SharedTable& others, std::vector<MatchedPair>& pairs,
                     const Control& control) const;

  MatchRule rule_;
  Surface distances_, sizes_;
  std::shared_ptr<const ArcNetwork> arcs_;
  // Of the sizes that are shared, as far as the kinds of the layers tell.
  int dimension_ = 2;
  // Whether pairs are found on one surface, and measured on another.
  bool measures_apart_ = false;
};

}  // namespace overlace::processing
