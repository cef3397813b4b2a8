#include "benchmarks/support/workloads.hpp"

#include <gdal.h>
#include <ogr_api.h>

#include <cstdio>
#include <cstdlib>

namespace overlace::test {
namespace {

void add_workload_paths(OGRGeometryH geometry, PathKind kind, Layer& layer) {
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  if (type != wkbPoint && type != wkbLineString) {
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
      const PathKind ring = i == 0 ? PathKind::shell : PathKind::hole;
      add_workload_paths(OGR_G_GetGeometryRef(geometry, i), type == wkbPolygon ? ring : kind, layer);
    }
    return;
  }
  std::vector<Point> points(OGR_G_GetPointCount(geometry));
  if (points.empty()) return;
  OGR_G_GetPoints(geometry, &points[0].x, sizeof(Point), &points[0].y, sizeof(Point), nullptr, 0);
  layer.add_path({type == wkbPoint ? PathKind::point : kind, points});
}

}  // namespace

Layer load_workload(const std::string& name, const std::string& layer) {
  const char* folder = std::getenv("OVERLACE_WORKLOADS");
  const std::string path = std::string(folder ? folder : ".") + "/" + name + "/" + layer + ".gpkg";
  GDALAllRegister();
  Layer shapes;
  GDALDatasetH dataset = GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
  if (!dataset) {
    std::fprintf(stderr, "Skipping %s: cannot open %s (see $OVERLACE_WORKLOADS)\n", name.c_str(),
                 path.c_str());
    return shapes;
  }
  while (OGRFeatureH feature = OGR_L_GetNextFeature(GDALDatasetGetLayer(dataset, 0))) {
    shapes.add_feature();
    if (OGRGeometryH geometry = OGR_F_GetGeometryRef(feature))
      add_workload_paths(geometry, PathKind::line, shapes);
    OGR_F_Destroy(feature);
  }
  GDALClose(dataset);
  return shapes;
}

}  // namespace overlace::test
