// Keeps a tolerance or snapping from making the features of one layer overlap.
//
// Each vertex moves by itself, so a border can fold over itself or over another. In such a fold two features
// may both wind around a face that only one of them covered before. So the faces of a moved layer are not
// labelled by its rings. They are labelled as follows.
//
// Before the move, the layer divides the plane into regions: one for each set of features that cover a place
// together, and one for the void. The borders between regions move with the rings, each knowing the region on
// its left and on its right. Afterwards, each region winds some number of times around each face. Crossing a
// border adds one for a region and takes one from another, so these numbers add up to one everywhere, and
// some region's number is positive. The face takes the label of such a region.
//
// Every label is thus one that the layer had before, so features that did not overlap still do not. A face
// goes to the void only if no other region claims it, so no gap opens either. A region's number changes only
// where its own border has swept, which is within the tolerance. And the choice at a point depends only on
// the borders near it, so the partitions of a divided job agree.
#pragma once
#include <functional>

#include "labelling/labels.hpp"

namespace overlace::detail {

// The box around a whole feature or group, as it was given.
using KeyBox = std::function<Box(std::size_t layer, FeatureIndex key)>;

class CarriedLabels {
 public:
  // Takes the covers of the map before the move, and appends the borders to its paths. After that the DCEL is
  // good only for those paths. The layers before `first_moved` stay, and get no borders.
  CarriedLabels(Dcel& dcel, std::vector<Cover> covers, u32 first_moved);

  // The layer whose move a path takes part in.
  static std::size_t layer_of(const PathInfo& path) {
    return path.layer == border_layer ? path.key : path.layer;
  }

  // Removes the borders from the paths, once those have been moved and noded for the last time.
  void take_borders(Noded& noded);

  // Replaces the labels of the moved layers. Returns whether there was a fold. If so, a feature may now end
  // at an edge that is not one of its own.
  bool relabel(const Dcel& dcel, const KeyBox& box_of, std::vector<Cover>& covers, Workers& workers);

 private:
  // The layer number of a border's path, which sorts after all real ones. Its key is the real layer.
  static constexpr std::uint16_t border_layer = 0xffff;

  struct Sides {
    SetId left, right;
  };
  // A segment of a border, in either direction, that starts at a junction.
  struct Departure {
    std::array<u32, 3> place;  // the layer, and the segment's two noded vertices
    Sides sides;
  };

  void add_borders(Dcel& dcel, std::size_t layer);
  bool relabel_layer(const Dcel& dcel, u32 layer, const KeyBox& box_of, Cover& cover, Workers& workers);

  std::vector<Cover> before_;
  u32 first_moved_, first_border_;
  Array<Sides> sides_;  // by border
  Array<Departure> departures_;
};

}  // namespace overlace::detail
