#include "verify/originals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "layers/crs.hpp"
#include "measuring/map_units.hpp"
#include "overlace/internal/progress.hpp"
#include "verify/globe.hpp"
#include "verify/plain_ogr.hpp"

namespace overlace::driver {
namespace {

struct PlainInput {
  GDALDatasetUniquePtr dataset;
  OGRLayer* layer = nullptr;
  // The layer has its coordinates in y, x order.
  bool is_swapped = false;
};

CPLStringList plain_open_options(const Origins& origins) {
  const CPLStringList columns(CSLTokenizeString2(origins.csv_geometry.c_str(), ",", CSLT_HONOURSTRINGS));
  std::vector<std::string> defaults = {"@AUTODETECT_TYPE=YES", "@AUTODETECT_SIZE_LIMIT=0"};
  if (columns.size() == 1) {
    defaults.push_back(fmt::format("@GEOM_POSSIBLE_NAMES={}", columns[0]));
  } else {
    defaults.push_back(
        fmt::format("@X_POSSIBLE_NAMES={}", columns.empty() ? "x,lon,lng,longitude" : columns[0]));
    defaults.push_back(fmt::format("@Y_POSSIBLE_NAMES={}", columns.empty() ? "y,lat,latitude" : columns[1]));
  }
  if (!origins.encoding.empty()) defaults.push_back("@ENCODING=" + origins.encoding);
  return option_list(origins.open_options, defaults);
}

OGRLayer& named_layer(GDALDataset& dataset, const LayerAddress& address, const Origin& origin) {
  const std::string& name = address.layer.empty() ? origin.layer_name : address.layer;
  std::vector<OGRLayer*> fitting;
  if (!name.empty()) {
    fitting = {dataset.GetLayerByName(name.c_str())};
  } else if (address.layer_index >= 0) {
    // The layers of a folder have no order of their own.
    if (!is_folder(dataset.GetDescription()) || dataset.GetLayerCount() == 1)
      fitting = {dataset.GetLayer(address.layer_index)};
  } else {
    for (OGRLayer* layer : dataset.GetLayers())
      if (layer->GetGeomType() != wkbNone) fitting.push_back(layer);
  }
  if (fitting.size() != 1 || !fitting[0] || fitting[0]->GetGeomType() == wkbNone)
    throw Unreadable("OGR does not find its shapes");
  return *fitting[0];
}

void set_plain_filter(OGRLayer& layer, const std::string& subset, const std::string& where,
                      bool is_shapefile) {
  const std::string filter =
      subset.empty() || where.empty() ? subset + where : fmt::format("({}) AND ({})", subset, where);
  if (filter.empty()) return;
  const char* encoding = is_shapefile ? layer.GetMetadataItem("SOURCE_ENCODING", "SHAPEFILE") : "UTF-8";
  if (!(encoding && EQUAL(encoding, "UTF-8")) &&
      std::ranges::any_of(filter, [](unsigned char byte) { return byte > 127; }))
    throw Unreadable("OGR may decode the text that the filter compares in another way");
  if (layer.SetAttributeFilter(filter.c_str()) != OGRERR_NONE) throw Unreadable("OGR refuses the filter");
}

PlainInput open_original(const Origins& origins, const Origin& origin, Original& original) {
  const LayerAddress address = parse_address(origin.name);
  PlainInput input{open_plainly(address.dataset, plain_open_options(origins), origins.confined)};
  const std::string_view driver = input.dataset->GetDriverName();
  // A database would run the filter as SQL.
  if (origins.confined && !(address.subset + origin.where).empty())
    throw Unreadable("a query's filter is not passed to OGR");
  input.layer = &named_layer(*input.dataset, address, origin);
  set_plain_filter(*input.layer, address.subset, origin.where, driver == "ESRI Shapefile");
  original.is_text = driver == "CSV";
  original.has_stable_ids = is_one_of(driver, {"ESRI Shapefile", "FlatGeobuf", "GeoJSON"}) ||
                            (driver != "OGR_VRT" && *input.layer->GetFIDColumn() != '\0');
  const OGRSpatialReference* declared = input.layer->GetSpatialRef();
  original.crs = origin.crs.empty() ? copy_crs(declared) : parse_crs(origin.crs);
  input.is_swapped = origin.crs.empty() && original.crs &&
                     declared->GetDataAxisToSRSAxisMapping()[0] !=
                         definition_of(original.crs)->GetDataAxisToSRSAxisMapping()[0];
  return input;
}

Layer with_axes_swapped(const Layer& shape) {
  Layer swapped;
  swapped.add_feature();
  for (std::size_t i = 0; i < shape.path_count(0); ++i) {
    std::vector<Point> points;
    for (const Point point : shape.path(0, i).points) points.push_back({point.y, point.x});
    swapped.add_path({shape.path(0, i).kind, points});
  }
  return swapped;
}

// Whether a feature certainly meets the box of -spat. One that may or may not is allowed either way.
class SpatTest {
 public:
  SpatTest(const Trial& trial, const Crs& own, const Crs& of_box)
      : geos_(trial.geos),
        box_(trial.origins.spat.value_or(Box{})),
        is_drawn_alike_(same_crs(own, of_box) && !trial.origins.geodesic_edges),
        there_(own, of_box),
        back_(of_box, own) {}

  bool operator()(const Layer& shape) const {
    const Box bounds = shape.bounds(0);
    if (is_drawn_alike_ && !bounds.meets(box_)) return false;
    // Far outside its zone, a projection can give any point, but not one that leads back.
    const double near = 1e-6 * magnitude_of(bounds);
    for (const Point vertex : shape.points()) {
      const std::optional<Point> point = there_(vertex);
      if (!point || !box_.contains(*point)) continue;
      const std::optional<Point> again = back_(*point);
      if (again && std::hypot(again->x - vertex.x, again->y - vertex.y) <= near) return true;
    }
    if (!is_drawn_alike_) return false;
    const Geos::Geometry frame = geos_.make(GEOSEnvelope_r, geos_.line(std::array{box_.min, box_.max}).get());
    return std::ranges::any_of(std::array{1, 2}, [&](int dimension) {
      const Geos::Geometry part = geos_.paths_of(shape, 0, dimension);
      return geos_.why_invalid(part.get()).empty() &&
             GEOSIntersects_r(geos_.context(), part.get(), frame.get()) == 1;
    });
  }

 private:
  const Geos& geos_;
  Box box_;
  bool is_drawn_alike_;
  PointTransform there_, back_;
};

void read_original(const Trial& trial, std::size_t layer, const PlainInput& input, const Crs& usual,
                   Original& original, const Control& control) {
  const Origins& origins = trial.origins;
  const Table& source = trial.result.tables[layer];
  std::set<GIntBig> skipped;
  for (const SkippedFeature& feature : origins.skipped) {
    if (feature.source != source.name) continue;
    if (feature.id < 0 || !original.has_stable_ids) throw Unreadable("features were skipped");
    skipped.insert(feature.id);
  }
  const bool in_degrees = original.crs && original.crs->is_geographic();
  const bool is_bent = origins.geodesic_edges && in_degrees;
  original.is_moved = is_bent || !same_crs(original.crs, source.crs);
  const SpatTest meets_spat(trial, original.crs, usual);
  // Of a large layer, what lies far from all that was overlaid need not be held.
  const bool keeps_far = original.is_moved || !origins.inputs[layer].partial;
  const auto keep = [&](const OGRFeature& feature, const Layer& shape) {
    const Box box = shape.bounds(0);
    if (original.is_text && original.is_moved && box.empty())
      throw Unreadable("OGR misses some of its shapes");
    original.extent.add(box);
    const bool wraps = in_degrees && magnitude_of(box) > full_turn(original.crs) / 2;
    const bool is_curved = feature.GetGeometryRef() && feature.GetGeometryRef()->hasCurveGeometry(TRUE);
    if (!keeps_far && !wraps && !is_curved && !box.meets(trial.box) &&
        !(in_degrees && magnitude_of(trial.box) > full_turn(original.crs) / 2))
      return;
    if (is_bent) add_along_geodesics(shape, 0, original.crs, original.shapes);
    if (!is_bent) original.shapes.add_feature(shape, 0);
    original.ids.push_back(feature.GetFID());
    original.is_required.push_back(!origins.spat || (!is_curved && meets_spat(shape)));
    // A chord over 4 degrees of arc lies less than a hundredth of its length from it.
    const double diagonal = std::hypot(box.max.x - box.min.x, box.max.y - box.min.y);
    original.play.push_back(
        is_curved
            ? in_map_units(option::curve_tolerance, origins.curve_tolerance, original.crs) + diagonal / 100
            : 0);
  };
  std::size_t seen = 0;
  scan_plainly(
      *input.dataset, *input.layer,
      [&](const OGRFeature& feature, const Layer& shape) {
        if (++seen % 256 == 0) report_progress(control, std::min(1.0, seen / (source.ids.size() + 1.0)));
        input.is_swapped ? keep(feature, with_axes_swapped(shape)) : keep(feature, shape);
      },
      [&](GIntBig id) { return skipped.contains(id); });
  std::vector<GIntBig> ids = original.ids;
  std::ranges::sort(ids);
  if (std::ranges::adjacent_find(ids) != ids.end()) original.has_stable_ids = false;
  original.is_known = true;
}

// Longitudes of different conventions may have been brought to one.
void note_wrapping(const Crs& target, std::span<Original> originals) {
  if (!target || !target->is_geographic()) return;
  const auto runs_over = [&](const Original& it) {
    return it.is_known && !it.is_moved && magnitude_of(it.extent) > full_turn(target) / 2;
  };
  if (std::ranges::none_of(originals, runs_over)) return;
  for (Original& original : originals) original.is_moved = true;
}

}  // namespace

std::vector<Original> read_originals(const Trial& trial, const Control& control) {
  const Origins& origins = trial.origins;
  const std::size_t count = origins.inputs.size();
  std::vector<Original> originals(count);
  std::vector<PlainInput> inputs(count);
  const auto attempt = [&](std::size_t layer, const auto& step) {
    try {
      step();
    } catch (const Unreadable& reason) {
      trial.findings.undecided.push_back(
          {trial.result.tables[layer].name, std::string("not read again: ") + reason.what()});
    }
  };
  for (std::size_t i = 0; i < count; ++i)
    attempt(i, [&] { inputs[i] = open_original(origins, origins.inputs[i], originals[i]); });
  if (count == 0) return originals;

  // -a_srs, or else the first CRS that there is, stands for the first layer's and for those that are missing.
  const bool assigns = !is_one_of(lower_case(origins.assigned_crs), {"", "none", "null"});
  const Crs first = originals[0].crs;
  Crs usual = assigns ? parse_crs(origins.assigned_crs) : nullptr;
  // We may know a CRS that OGR does not, of a text file or a pipe.
  std::vector<bool> hides_crs(count);
  for (std::size_t i = 0; i < count; ++i)
    hides_crs[i] = !originals[i].crs && (!inputs[i].layer || originals[i].is_text);
  bool is_guess = false;
  for (std::size_t i = 0; i < count && !usual && !is_guess; ++i) {
    is_guess = hides_crs[i];
    usual = is_guess ? trial.result.tables[0].crs : originals[i].crs;
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (!inputs[i].layer) continue;
    attempt(i, [&] {
      Crs& own = originals[i].crs;
      const bool takes_usual = !own || same_crs(own, first);
      if (hides_crs[i]) {
        // If this is wrong, no feature is found again, and check_reading() gives the layer up.
        own = trial.result.tables[0].crs;
      } else if (((takes_usual || origins.spat) && is_guess && usual) || (assigns && hides_crs[0] && i > 0)) {
        throw Unreadable("its place depends on the CRS of an input that OGR cannot tell");
      } else if (takes_usual) {
        own = usual;
      }
      read_original(trial, i, inputs[i], usual, originals[i],
                    share_of(control, static_cast<double>(i) / count, (i + 1.0) / count));
    });
  }
  note_wrapping(trial.result.tables[0].crs, originals);
  return originals;
}

}  // namespace overlace::driver
