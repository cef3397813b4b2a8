// Fills an empty SQLite R-tree by writing its nodes, packed along a Hilbert curve (Kamel and Faloutsos,
// "On Packing R-trees", 1993), in place of one insertion for each row. SQLite's rtree.c describes the
// layout of the three tables behind it.
#pragma once
#include <vector>

#include "layers/sqlite.hpp"
#include "overlace/geometry.hpp"

namespace overlace::driver {

class RtreeLoader {
 public:
  RtreeLoader(sqlite3* connection, const std::string& table, const std::string& doing);

  // Ids must differ. It is fastest if they ascend.
  void add(sqlite3_int64 id, const Box& box);
  void finish();

 private:
  struct Cell {
    sqlite3_int64 id;
    float min_x, max_x, min_y, max_y;
  };
  // Writes the cells into nodes, and where each went into `owners`. Returns a cell for each node.
  std::vector<Cell> pack(const std::vector<Cell>& cells, BulkInsert& owners, bool is_root, int depth);
  void pack_leaves(bool is_root);

  sqlite3* connection_;
  std::string table_, doing_;
  std::size_t node_bytes_, capacity_;
  BulkInsert nodes_, leaf_of_row_, parent_of_node_;
  std::vector<Cell> rows_, leaves_;
  sqlite3_int64 next_node_ = 2;  // the root is 1
};

}  // namespace overlace::driver
