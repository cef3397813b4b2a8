// Reading layers through GDAL. Everything here throws Failure, UsageError or Cancelled.
#pragma once
#include <optional>
#include <span>

#include "layers/gdal_errors.hpp"
#include "layers/types.hpp"
#include "options/quantity.hpp"

class OGRLayer;

namespace overlace {
class ArcBook;
}

namespace overlace::driver {

struct MemoryTable;

struct Input {
  // Anything that GDAL opens, perhaps with |layername=, |layerid= or |subset=.
  std::string name;
  // If set, this is read instead, with its own filters, and `name` only serves in messages.
  OGRLayer* open_layer = nullptr;
  std::string layer_name = {};                          // -input_lyr
  std::optional<std::vector<std::string>> fields = {};  // -input_fields; all by default
  std::string where = {};                               // -input_where
  std::string crs = {};                                 // replaces the CRS that the layer declares
  std::optional<std::size_t> layer_index = {};          // instead of a name
  // As `open_layer`, for rows that are in memory.
  const MemoryTable* table = nullptr;
  // The name and filter are not to be trusted: reading must neither write a file nor run a program.
  bool confined = false;
  // Those of `fields` that the layer lacks are passed over.
  bool may_lack_fields = false;
};

struct ReadOptions {
  std::vector<std::string> open_options;  // -oo NAME=VALUE
  // -spat: only features that meet this box, given in the first input's own CRS.
  std::optional<Box> spat;
  // -a_srs: the CRS of the first input, and of the others that declare the same as it, or none.
  std::string assigned_crs;
  std::string target_crs;      // -t_srs
  bool skip_failures = false;  // -skipfailures
  unsigned threads = 0;        // that may parse one input; 0 for all
  // --densify: how far an edge may stray from its course, in metres on the ground. It may be infinite.
  double densify = 1;
  bool densify_in_crs_units = false;  // instead of metres
  bool geodesic_edges = false;        // --edges geodesic

  std::string encoding;                  // --encoding: of Shapefiles and text files
  std::vector<std::string> csv_columns;  // --csv-geometry: the WKT column, or the x, y and perhaps z columns
  std::string decimal_mark;              // --csv-decimal: "point" or "comma"
  Quantity curve_tolerance;              // --curve-tolerance: how far a chord may lie from its arc
  bool keep_wild = false;                // --keep-wild-coordinates

  // --keep-arcs: where arcs are recorded, and as those of which input. One that is redrawn loses them.
  std::shared_ptr<ArcBook> arc_book;
  std::optional<std::size_t> arc_input;

  bool may_lie_apart = false;  // if so, that is not warned of

  // While a layer is read whole, this is shown it now and then, and may throw. It may keep what it has
  // counted of the layer so far in `charged`. Called from several threads at once.
  struct Charged {
    std::size_t features = 0, paths = 0, bytes = 0;
  };
  std::function<void(const Table& so_far, Charged& charged)> charge;
};

// Which features may lose what lies far from the result. With `polygons`, all points and lines are kept.
enum class Cutting { none, polygons, all };

// How much of an input a tool needs.
struct Need {
  enum class Near { everywhere, first_input, each_other_input };
  Near near = Near::everywhere;
  Cutting cutting = Cutting::none;
  bool in_order = false;  // of the file, which an index does not keep
};

// One open layer. Use it from one thread at a time; `notes` must outlive it.
class Reader {
 public:
  // It delivers the layer's own CRS; open_inputs() gives readers that agree on one.
  Reader(const Input& input, const ReadOptions& options, Notes& notes);
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  // Names, CRS and fields, without rows.
  const Table& header() const;
  // The file's fields, also those that are not read.
  const std::vector<Field>& all_fields() const;
  // From the file's header where it has one, so perhaps before filters, rounded or out of date.
  Box extent();
  // Before filters. Nothing where counting would take a pass over the file.
  std::optional<std::size_t> count();
  // Whether a window costs only what lies in it.
  bool has_spatial_index();

  // From now on, delivers once each feature that meets one of these boxes, and perhaps others whose own
  // boxes do. No boxes stand for all features. Only for a reader that has_spatial_index().
  void set_windows(std::span<const Box> windows);
  // Whether confine_inputs() left part of it out.
  bool is_confined() const;
  // A line for the summary if the last reading added vertices to edges.
  std::optional<std::string> densifying() const;

  // Each call starts from the first feature.
  Table read(const Control& control = {});
  // The same in chunks of about `points` points and cells. The consumer may move from a chunk.
  void stream(std::size_t points, const std::function<void(Table& chunk)>& consume,
              const Control& control = {});

 private:
  friend std::vector<Reader> open_inputs(std::span<const Input>, const ReadOptions&, Notes&);
  friend std::vector<Table> read_all(std::span<Reader>, const Control&);
  friend void confine_inputs(std::span<Reader>, std::span<const Need>, double, const Control&);
  friend void check_wild_coordinates(std::span<Table>, const Reader&);
  friend void warn_if_apart(std::span<const Reader>, std::span<const Box>, Notes&);
  struct State;
  std::unique_ptr<State> state_;
};

// Readers whose headers, extents, windows and features are all in one CRS: -t_srs, or the first's.
std::vector<Reader> open_inputs(std::span<const Input> inputs, const ReadOptions& options, Notes& notes);

// Leaves out, in their own CRS, what is not needed of the inputs that are reprojected. `margin` is how far
// from another layer a feature is still near it, in the common CRS. Call it before any reading.
void confine_inputs(std::span<Reader> readers, std::span<const Need> needs, double margin,
                    const Control& control = {});

// Reads side by side, and warns of layers that lie apart.
std::vector<Table> read_all(std::span<Reader> readers, const Control& control = {});

// read_all() does this itself. For layers read one by one: one's coordinates may be wild beside another's.
void check_wild_coordinates(std::span<Table> sources, const Reader& any_reader);

void warn_of_no_meeting(const Table& source, const Table& mask, Notes& notes);
// Warns once if some layers lie apart from the others. An empty extent is passed over.
void warn_if_apart(std::span<const Reader> readers, std::span<const Box> extents, Notes& notes);

}  // namespace overlace::driver
