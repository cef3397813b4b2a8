// What a tool may know of its caller, beside its inputs and options.
#pragma once
#include <functional>
#include <memory>

#include "diagnostics/notes.hpp"
#include "overlace/internal/progress.hpp"
#include "table/field.hpp"

namespace overlace {
class ArcNetwork;
}

namespace overlace::processing {

struct ResultUnderTest;
struct Verification;

// Has the partitions of a job computed elsewhere.
struct Cluster {
  std::size_t least_partitions = 1;
  // Returns once compute_partition() has succeeded for each partition, or throws.
  std::function<void(const std::string& folder, std::size_t partitions, const Control& control)> compute;
};

// Where the result will go, as far as that shapes it.
struct Destination {
  // As a Shapefile does, it holds one kind of geometry, and tells holes from shells by their direction.
  bool is_shapefile = false;
  // It is one of the tool's file_formats, so the result needs a mesh.
  bool takes_mesh = false;
  // It is drawn too, so its rows may have colours.
  bool is_drawn = false;
  // Someone will read the balance of sizes, which takes time to get right for invalid polygons.
  bool wants_balance = true;
  // Fields are named and filled as ogr_layer_algebra does.
  bool layer_algebra = false;
  // With that: the fields of the output layer, if the rows will be added to one.
  std::vector<Field> existing_fields = {};
};

struct Context {
  Notes& notes;
  // The threads, progress and cancelling of the tool's computing.
  Control control = {};
  Destination destination = {};
  // If given, the job is partitioned, and this has the partitions computed.
  const Cluster* cluster = nullptr;
  // The second opinion that --verify asks for.
  std::function<Verification(const ResultUnderTest&, const Control&)> verify = {};

  // With --keep-arcs, the arcs that some of the inputs' edges are chords of. Null if there are none.
  std::shared_ptr<const ArcNetwork> arcs = {};

  // For this share of the tool's computing.
  Control share(double from, double to) const { return share_of(control, from, to); }
};

}  // namespace overlace::processing
