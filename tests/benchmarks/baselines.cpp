// What overlay_benchmark.py and crowded_benchmark.py hold the program against.
//   baselines floor A B RESULT OUT   prints the seconds plain GDAL takes to read A and B and write RESULT
//   baselines union A B OUT          by GEOS, pair by pair, indexed and on all cores
//   baselines intersection A B OUT   likewise, and A may hold lines
//   baselines join A B OUT           likewise: each feature of A with the fields of each in B that it meets
//   baselines summarize A B OUT      likewise: each feature of A with the area of B in it, in its last field
//   baselines dissolve A OUT         by GEOS's unary union
#include <geos_c.h>
#include <ogrsf_frmts.h>

#include <chrono>
#include <future>
#include <thread>
#include <utility>

namespace {

struct Table {
  GDALDatasetUniquePtr file;
  std::vector<OGRFeatureUniquePtr> rows;

  explicit Table(const char* path, bool keep = true)
      : file(GDALDataset::Open(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR)) {
    if (!file) std::exit(1);
    while (OGRFeatureUniquePtr row{layer().GetNextFeature()})
      if (keep) rows.push_back(std::move(row));
  }
  OGRLayer& layer() const { return *file->GetLayer(0); }
};

// A row's shape, and the features whose fields it carries: null for NULLs.
struct Piece {
  OGRGeometry* shape;
  const OGRFeature* sources[2];
};

void write_pieces(const char* path, const std::vector<const Table*>& tables,
                  const std::vector<Piece>& pieces) {
  const GDALDatasetUniquePtr file(
      GetGDALDriverManager()->GetDriverByName("GPKG")->Create(path, 0, 0, 0, GDT_Unknown, nullptr));
  if (!file) std::exit(1);
  OGRLayer& first = tables[0]->layer();
  OGRLayer* layer = file->CreateLayer("result", first.GetSpatialRef(), first.GetGeomType());
  std::vector<int> first_fields{0};
  for (const Table* table : tables) {
    OGRFeatureDefn* fields = table->layer().GetLayerDefn();
    for (int i = 0; i < fields->GetFieldCount(); ++i) layer->CreateField(fields->GetFieldDefn(i));
    first_fields.push_back(layer->GetLayerDefn()->GetFieldCount());
  }
  file->StartTransaction();
  for (const Piece& piece : pieces) {
    OGRFeature row(layer->GetLayerDefn());
    row.SetGeometryDirectly(piece.shape);
    for (std::size_t side = 0; side < tables.size(); ++side) {
      for (int i = first_fields[side]; piece.sources[side] && i < first_fields[side + 1]; ++i)
        row.SetField(i, piece.sources[side]->GetRawFieldRef(i - first_fields[side]));
    }
    if (layer->CreateFeature(&row) != OGRERR_NONE) std::exit(1);
  }
  file->CommitTransaction();
}

// Each thread has its own, because GEOS's geometries cache what they compute.
class GeosOverlay {
 public:
  GeosOverlay(const std::vector<const Table*>& tables, std::string job)
      : tables_(tables), job_(std::move(job)) {
    for (const int side : {0, 1}) {
      shapes_[side].reserve(tables[side]->rows.size());
      for (const OGRFeatureUniquePtr& row : tables[side]->rows) {
        shapes_[side].push_back(row->GetGeometryRef()->exportToGEOS(geos_));
        GEOSSTRtree_insert_r(geos_, trees_[side], shapes_[side].back(), &shapes_[side].back());
      }
    }
  }

  // The feature's overlaps, if it is in the first layer, and for a union what the other layer leaves of it.
  void add_feature(int side, std::size_t feature, std::vector<Piece>& pieces) {
    const GEOSGeometry* own = shapes_[side][feature];
    std::vector<GEOSGeometry**> candidates;
    const auto note = [](void* item, void* list) {
      static_cast<decltype(&candidates)>(list)->push_back(static_cast<GEOSGeometry**>(item));
    };
    GEOSSTRtree_query_r(geos_, trees_[1 - side], own, note, &candidates);
    const GEOSPreparedGeometry* prepared = GEOSPrepare_r(geos_, own);
    Piece piece{};
    piece.sources[side] = tables_[side]->rows[feature].get();
    std::vector<GEOSGeometry*> others;
    for (GEOSGeometry** other : candidates) {
      if (GEOSPreparedIntersects_r(geos_, prepared, *other) != 1) continue;
      others.push_back(*other);
      if (side == 1 || job_ == "summarize") continue;
      if (job_ == "join") {
        pieces.push_back({piece.sources[0]->GetGeometryRef()->clone(),
                          {piece.sources[0], tables_[1]->rows[other - shapes_[1].data()].get()}});
        continue;
      }
      const bool within = GEOSPreparedContainsProperly_r(geos_, prepared, *other) == 1;
      keep(within ? GEOSGeom_clone_r(geos_, *other) : GEOSIntersection_r(geos_, own, *other),
           {nullptr, {piece.sources[0], tables_[1]->rows[other - shapes_[1].data()].get()}}, pieces);
    }
    GEOSPreparedGeom_destroy_r(geos_, prepared);
    if (job_ == "union") keep(remainder(own, others), piece, pieces);
    if (job_ == "summarize") pieces.push_back(summary(*tables_[0]->rows[feature], own, others));
  }

 private:
  Piece summary(OGRFeature& zone, const GEOSGeometry* own, const std::vector<GEOSGeometry*>& others) const {
    double sum = 0, area = 0;
    for (const GEOSGeometry* other : others) {
      GEOSGeometry* common = GEOSIntersection_r(geos_, own, other);
      if (!common || GEOSArea_r(geos_, common, &area) != 1) std::exit(1);
      GEOSGeom_destroy_r(geos_, common);
      sum += area;
    }
    zone.SetField(zone.GetFieldCount() - 1, sum);
    return {zone.GetGeometryRef()->clone(), {&zone}};
  }

  // Those of the first layer's dimension.
  OGRGeometry* parts_of(GEOSGeometry* shape) const {
    if (!shape) std::exit(1);
    const OGRGeometry& sample = *tables_[0]->rows[0]->GetGeometryRef();
    OGRGeometry* all = OGRGeometryFactory::createFromGEOS(geos_, shape);
    GEOSGeom_destroy_r(geos_, shape);
    if (wkbFlatten(all->getGeometryType()) == wkbGeometryCollection) {
      OGRGeometryCollection* parts = all->toGeometryCollection();
      for (int i = parts->getNumGeometries(); i-- > 0;)
        if (parts->getGeometryRef(i)->getDimension() < sample.getDimension()) parts->removeGeometry(i);
    }
    if (all->getDimension() == sample.getDimension() && !all->IsEmpty())
      return OGRGeometryFactory::forceTo(all, sample.getGeometryType());
    delete all;
    return nullptr;
  }

  void keep(GEOSGeometry* shape, Piece piece, std::vector<Piece>& pieces) const {
    piece.shape = parts_of(shape);
    if (piece.shape) pieces.push_back(piece);
  }

  GEOSGeometry* remainder(const GEOSGeometry* own, std::vector<GEOSGeometry*> others) const {
    // Uniting the others first pays only when they are many.
    GEOSGeometry* united = nullptr;
    if (others.size() > 16) {
      for (GEOSGeometry*& other : others) other = GEOSGeom_clone_r(geos_, other);
      GEOSGeometry* heap =
          GEOSGeom_createCollection_r(geos_, GEOS_GEOMETRYCOLLECTION, others.data(), others.size());
      others.assign(1, united = GEOSUnaryUnion_r(geos_, heap));
      GEOSGeom_destroy_r(geos_, heap);
    }
    GEOSGeometry* left = GEOSGeom_clone_r(geos_, own);
    for (std::size_t i = 0; i < others.size() && !GEOSisEmpty_r(geos_, left); ++i) {
      GEOSGeometry* const before = std::exchange(left, GEOSDifference_r(geos_, left, others[i]));
      GEOSGeom_destroy_r(geos_, before);
      if (left && GEOSGeomTypeId_r(geos_, left) != GEOS_GEOMETRYCOLLECTION) continue;
      const std::unique_ptr<OGRGeometry> polygons(parts_of(left));
      left = polygons ? polygons->exportToGEOS(geos_) : GEOSGeom_createEmptyPolygon_r(geos_);
    }
    if (united) GEOSGeom_destroy_r(geos_, united);
    return left;
  }

  const std::vector<const Table*>& tables_;
  std::string job_;
  GEOSContextHandle_t geos_ = GEOS_init_r();
  GEOSSTRtree* trees_[2] = {GEOSSTRtree_create_r(geos_, 10), GEOSSTRtree_create_r(geos_, 10)};
  std::vector<GEOSGeometry*> shapes_[2];
};

std::pair<Table, Table> read_both(char** paths, bool keep) {
  auto second = std::async(std::launch::async, [&] { return Table(paths[1], keep); });
  Table first(paths[0], keep);
  return {std::move(first), second.get()};
}

void time_floor(char** paths) {
  const Table result(paths[2]);
  std::vector<Piece> pieces;
  pieces.reserve(result.rows.size());
  for (const OGRFeatureUniquePtr& row : result.rows) pieces.push_back({row->StealGeometry(), {row.get()}});
  const auto start = std::chrono::steady_clock::now();
  read_both(paths, false);
  write_pieces(paths[3], {&result}, pieces);
  std::printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

void overlay_with_geos(char** paths, const std::string& job) {
  const std::pair<Table, Table> inputs = read_both(paths, true);
  const std::vector<const Table*> tables{&inputs.first, &inputs.second};
  const std::size_t first_size = tables[0]->rows.size(),
                    total = first_size + (job == "union" ? tables[1]->rows.size() : 0);
  std::atomic<std::size_t> next = 0;
  std::vector<std::future<std::vector<Piece>>> shares(std::thread::hardware_concurrency());
  for (auto& share : shares) {
    share = std::async(std::launch::async, [&] {
      GeosOverlay geos(tables, job);
      std::vector<Piece> pieces;
      for (std::size_t i = next++; i < total; i = next++)
        geos.add_feature(i >= first_size, i < first_size ? i : i - first_size, pieces);
      return pieces;
    });
  }
  std::vector<Piece> pieces;
  for (auto& share : shares)
    for (const Piece& piece : share.get()) pieces.push_back(piece);
  write_pieces(paths[2], tables, pieces);
}

void dissolve_with_geos(char** paths) {
  const Table input(paths[0]);
  const GEOSContextHandle_t geos = GEOS_init_r();
  std::vector<GEOSGeometry*> shapes;
  for (const OGRFeatureUniquePtr& row : input.rows)
    shapes.push_back(row->GetGeometryRef()->exportToGEOS(geos));
  GEOSGeometry* united = GEOSUnaryUnion_r(
      geos, GEOSGeom_createCollection_r(geos, GEOS_GEOMETRYCOLLECTION, shapes.data(), shapes.size()));
  if (!united) std::exit(1);
  OGRGeometry* shape = OGRGeometryFactory::forceTo(OGRGeometryFactory::createFromGEOS(geos, united),
                                                   input.layer().GetGeomType());
  write_pieces(paths[1], {&input}, {{shape, {}}});
}

}  // namespace

int main(int argc, char** argv) {
  GDALAllRegister();
  const std::string job = argc > 1 ? argv[1] : "";
  if (argc == 6 && job == "floor") {
    time_floor(argv + 2);
  } else if (argc == 5 && (job == "union" || job == "intersection" || job == "join" || job == "summarize")) {
    overlay_with_geos(argv + 2, job);
  } else if (argc == 4 && job == "dissolve") {
    dissolve_with_geos(argv + 2);
  } else {
    return 2;
  }
}
