// Reading layers through GDAL. Everything here throws Failure, UsageError or Cancelled.
#pragma once
#include <optional>
#include <span>

#include "layers/notes.hpp"
#include "layers/table.hpp"

class OGRLayer;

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

  std::string encoding;                  // --encoding: of Shapefiles and text files
  std::vector<std::string> csv_columns;  // --csv-geometry: the WKT column, or the x, y and perhaps z columns
  std::string decimal_mark;              // --csv-decimal: "point" or "comma"
  double curve_tolerance = 0;            // --curve-tolerance: how far a chord may lie from its arc
  bool keep_wild = false;                // --keep-wild-coordinates

  // While a layer is read whole, this is shown it now and then, and may throw. It may keep what it has
  // counted of the layer so far in `charged`. Called from several threads at once.
  struct Charged {
    std::size_t features = 0, paths = 0, bytes = 0;
  };
  std::function<void(const Source& so_far, Charged& charged)> charge;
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
  const Source& header() const;
  // The file's fields, also those that are not read.
  const std::vector<Field>& all_fields() const;
  // From the file's header where it has one, so perhaps before filters, rounded or out of date.
  Box extent();
  // Before filters. Nothing where counting would take a pass over the file.
  std::optional<std::size_t> count();
  // Whether a window costs only what lies in it.
  bool has_spatial_index();

  // From now on, delivers the features that meet this box, and perhaps others whose own boxes do.
  void set_window(const std::optional<Box>& window);

  // Each call starts from the first feature.
  Source read(const Control& control = {});
  // The same in chunks of about `points` points and cells. The consumer may move from a chunk.
  void stream(std::size_t points, const std::function<void(Source& chunk)>& consume,
              const Control& control = {});

 private:
  friend std::vector<Reader> open_inputs(std::span<const Input>, const ReadOptions&, Notes&);
  friend std::vector<Source> read_all(std::span<Reader>, const Control&);
  friend void check_wild_coordinates(std::span<Source>, const Reader&);
  struct State;
  std::unique_ptr<State> state_;
};

// Readers whose headers, extents, windows and features are all in one CRS: -t_srs, or the first's.
std::vector<Reader> open_inputs(std::span<const Input> inputs, const ReadOptions& options, Notes& notes);

// Reads side by side, and warns of layers that lie apart.
std::vector<Source> read_all(std::span<Reader> readers, const Control& control = {});

// read_all() does this itself. For layers read one by one: one's coordinates may be wild beside another's.
void check_wild_coordinates(std::span<Source> sources, const Reader& any_reader);

// Warns once if some layers lie apart from the others. An empty extent is passed over.
void warn_if_apart(std::span<const Reader> readers, std::span<const Box> extents, Notes& notes);

}  // namespace overlace::driver
