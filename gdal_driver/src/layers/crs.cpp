#include "layers/crs.hpp"

#include <gdal.h>
#include <ogr_spatialref.h>

#include <mutex>

#include "layers/bundle.hpp"
#include "layers/gdal_errors.hpp"
#include "layers/handles.hpp"

namespace overlace::driver {

void register_gdal() {
  use_bundled_data();
  static std::once_flag once;
  std::call_once(once, [] {
    if (!GDALGetDriverByName("GPKG")) GDALAllRegister();
  });
}

Crs parse_crs(const std::string& text) {
  use_bundled_data();
  GdalErrors errors;
  OGRSpatialReference crs;
  const char* const offline[] = {"ALLOW_NETWORK_ACCESS=NO", nullptr};
  if (crs.SetFromUserInput(text.c_str(), offline) != OGRERR_NONE || crs.IsEmpty())
    throw UsageError(code::bad_crs, "\"{text}\" is no CRS that PROJ knows; give one such as EPSG:4326", text);
  return copy_crs(&crs);
}

Crs layer_crs(const OGRSpatialReference* crs) {
  // GeoPackage marks an unknown CRS with two placeholders.
  if (!crs || crs->IsEmpty() || (crs->GetName() && lower_case(crs->GetName()).starts_with("undefined ")))
    return nullptr;
  return make_crs(*crs);
}

Crs copy_crs(const OGRSpatialReference* crs) {
  if (!crs) return nullptr;
  OGRSpatialReference copy(*crs);
  copy.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return layer_crs(&copy);
}

bool same_crs(const Crs& a, const Crs& b) {
  if (!a || !b || a == b) return a == b;
  const char* const loosely[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                 "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", nullptr};
  const GdalErrors errors;
  return definition_of(a)->IsSame(definition_of(b), loosely);
}

bool same_coordinates(const Crs& a, const Crs& b) {
  const auto parameters = [](const Crs& crs) {
    const GdalErrors errors;
    const DefaultConfig no_shift("OSR_ADD_TOWGS84_ON_EXPORT_TO_PROJ4", "NO");
    char* text = nullptr;
    definition_of(crs)->exportToProj4(&text);
    const std::unique_ptr<char, ReleaseWith<VSIFree>> owner(text);
    return std::string(text ? text : "");
  };
  if (same_crs(a, b)) return true;
  const bool both_coded =
      definition_of(a)->GetAuthorityCode(nullptr) && definition_of(b)->GetAuthorityCode(nullptr);
  return !both_coded && !parameters(a).empty() && parameters(a) == parameters(b);
}

std::string crs_name(const Crs& crs) { return crs ? crs->name() : "no CRS"; }

}  // namespace overlace::driver
