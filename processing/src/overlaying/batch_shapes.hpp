// The shapes that a result makes of one batch of an overlay's rows.
#pragma once
#include "overlace/overlay.hpp"
#include "overlaying/small_pieces.hpp"

namespace overlace::processing {

struct ShapeStyle {
  // A shape for each part of a row, and not for the row.
  bool exploded = false;
  bool undirected = false;
  // A row that has only such pieces gives no shape.
  std::optional<SmallPieces> dropped = {};
};

// It refers to the rows and the style.
class BatchShapes {
 public:
  // Adds what it leaves out to `dropped`.
  BatchShapes(const Rows& rows, const ShapeStyle& style, DroppedPieces& dropped, const Control& control);

  std::size_t size() const { return owners_ ? owners_->size() : rows_.size(); }
  std::size_t row(std::size_t shape) const { return owners_ ? (*owners_)[shape] : shape; }
  void trace(std::size_t shape, Layer& out) const;

 private:
  void find_small_pieces(DroppedPieces& dropped, const Control& control);
  void explode(const Control& control);
  void trace_whole(std::size_t row, Layer& out) const;
  void trace_kept(std::size_t row, Layer& out) const;

  const Rows& rows_;
  const ShapeStyle& style_;
  // Each shape's row, unless there is just one shape for each.
  std::optional<std::vector<std::size_t>> owners_;
  // The pieces that are left out, each as its row and the position of its shell there. They ascend.
  std::vector<std::pair<std::size_t, std::size_t>> small_;
  Layer parts_;
};

}  // namespace overlace::processing
