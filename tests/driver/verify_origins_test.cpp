// --verify must catch a faulty reader, reprojection or writer. Each is played here by hand.
#include <cpl_vsi.h>
#include <ogr_spatialref.h>

#include <cmath>

#include "layers/crs.hpp"
#include "layers/writer.hpp"
#include "support/catch.hpp"
#include "verify/read_back.hpp"
#include "verify/verify.hpp"

namespace overlace::test {
namespace {

MultiPolygon block(double left, double bottom, double right, double top) {
  return {{{{left, bottom}, {right, bottom}, {right, top}, {left, top}, {left, bottom}}}};
}

Layer layer_of(const std::vector<MultiPolygon>& features) {
  Layer layer;
  for (const MultiPolygon& feature : features) layer.add_feature(feature);
  return layer;
}

void write_rows(driver::Sink& sink, const Layer& shapes, const driver::Crs& crs) {
  sink.begin({.type = driver::GeometryType{WkbType::multi_polygon}, .crs = crs});
  const auto fill = [&](std::size_t begin, std::size_t end, driver::RowBuffer& batch) {
    for (std::size_t row = begin; row < end; ++row) batch.shapes.add_feature(shapes, row);
  };
  sink.write({shapes.size(), fill}, {});
  sink.finish();
}

std::string lines_of(const driver::Verification& found) {
  std::string lines;
  for (const driver::Difference& it : found.differences) lines += it.features + ": " + it.what + '\n';
  for (const driver::Difference& it : found.undecided) lines += "undecided: " + it.what + '\n';
  return lines;
}

// Files, and what a reader is said to have made of them.
class FaultyJob {
 public:
  FaultyJob() { driver::register_gdal(); }
  ~FaultyJob() { VSIRmdirRecursive("/vsimem/faulty"); }

  void add(const std::string& crs, const std::vector<MultiPolygon>& in_file,
           const std::vector<MultiPolygon>& as_read) {
    const std::string name(1, static_cast<char>('a' + sources.size())),
        path = "/vsimem/faulty/" + name + ".gpkg";
    write_rows(*driver::open_output(path, {}, notes), layer_of(in_file), driver::parse_crs(crs));
    origins.inputs.push_back({.name = path});
    sources.push_back({.name = name,
                       .crs = sources.empty() ? driver::parse_crs(crs) : sources[0].crs,
                       .shapes = layer_of(as_read)});
    while (sources.back().ids.size() < as_read.size())
      sources.back().ids.push_back(static_cast<GIntBig>(sources.back().ids.size()) + 1);
  }

  std::string findings(Operation operation) const {
    std::vector<Layer> layers;
    for (const driver::Table& source : sources) layers.push_back(source.shapes);
    const Rows rows = Overlay(layers).select({.operation = operation});
    return lines_of(driver::verify(
        {.tables = sources,
         .options = {},
         .kind = driver::ResultKind::selection,
         .selection = {.operation = operation},
         .rows = rows.size(),
         .features = [&](std::size_t row, std::size_t layer) { return rows.features(row, layer); },
         .trace = [&](std::size_t row, Layer& out) { rows.trace(row, out); }},
        origins));
  }

  driver::Notes notes;
  std::vector<driver::Table> sources;
  driver::Origins origins;
};

// From degrees to the European equal-area CRS, with each edge in so many steps.
MultiPolygon in_europe(const MultiPolygon& shape, int steps) {
  const std::unique_ptr<OGRCoordinateTransformation> transformation(
      OGRCreateCoordinateTransformation(driver::definition_of(driver::parse_crs("EPSG:4326")),
                                        driver::definition_of(driver::parse_crs("EPSG:3035"))));
  const Ring& given = shape[0].shell;
  Ring ring;
  for (std::size_t i = 1; i < given.size(); ++i) {
    for (int step = 0; step < steps; ++step) {
      Point point{std::lerp(given[i - 1].x, given[i].x, 1.0 * step / steps),
                  std::lerp(given[i - 1].y, given[i].y, 1.0 * step / steps)};
      transformation->Transform(1, &point.x, &point.y);
      ring.push_back(point);
    }
  }
  return {{ring}};
}

TEST_CASE_METHOD(FaultyJob, "verify finds what a reader lost, changed or made up") {
  const MultiPolygon one = block(0, 0, 4, 4), two = block(4, 0, 8, 4), far = block(50, 0, 54, 4);
  const std::string utm = "EPSG:32631";
  SECTION("nothing") {
    add(utm, {one, two}, {two, one});
    CHECK(findings(Operation::union_).empty());
  }
  SECTION("a feature") {
    add(utm, {one, two}, {one});
    CHECK(findings(Operation::union_) == "a feature 2: OGR finds it, but it was not read\n");
  }
  SECTION("a size") {
    add(utm, {one}, {block(0, 0, 4, 3)});
    CHECK(findings(Operation::union_) == "a feature 1: it was read with area 12, but OGR finds 16\n");
  }
  SECTION("a place") {
    add(utm, {one}, {two});
    CHECK(findings(Operation::union_) == "a feature 1: it was read with a box 4 from where OGR finds it\n");
  }
  SECTION("a feature twice") {
    add(utm, {one}, {one, one});
    CHECK(findings(Operation::union_) == "a feature 2: it was read, but OGR finds no such feature\n");
  }
  SECTION("a filter") {
    add(utm, {one, two}, {one, two});
    origins.inputs[0].where = "fid = 1";
    CHECK(findings(Operation::union_) == "a feature 2: it was read, but OGR finds no such feature\n");
  }
  SECTION("a feature in the box of -spat, but not one outside it") {
    add(utm, {one, two, far}, {one});
    origins.spat = Box{{1, 1}, {5, 2}};
    CHECK(findings(Operation::union_) == "a feature 2: OGR finds it, but it was not read\n");
  }
  SECTION("a feature near the mask, but not a far one") {
    add(utm, {one, two, far}, {one});
    add(utm, {block(1, 1, 5, 2)}, {block(1, 1, 5, 2)});
    origins.inputs[0].partial = true;
    CHECK(findings(Operation::clip) == "a feature 2: OGR finds it, but it was not read\n");
  }
}

TEST_CASE_METHOD(FaultyJob, "verify finds ground that reprojection lost or added") {
  const MultiPolygon land = block(4.0e6, 2.7e6, 4.6e6, 3.4e6), sea = block(0, 51, 20, 60);
  add("EPSG:3035", {land}, {land});
  const Operation operation =
      GENERATE(Operation::intersection, Operation::union_, Operation::identity, Operation::difference,
               Operation::symmetric_difference, Operation::clip, Operation::update);
  SECTION("true edges") {
    add("EPSG:4326", {sea}, {in_europe(sea, 400)});
    CHECK(findings(operation).empty());
  }
  SECTION("edges that stray about a hundred metres") {
    add("EPSG:4326", {sea}, {in_europe(sea, 20)});
    CHECK(findings(operation).find("the ground at") != std::string::npos);
    origins.densify = "0.2km";
    CHECK(findings(operation).empty());
  }
  SECTION("edges that should be geodesics") {
    add("EPSG:4326", {sea}, {in_europe(sea, 400)});
    origins.geodesic_edges = true;
    CHECK(findings(operation).find("the ground at") != std::string::npos);
  }
}

TEST_CASE_METHOD(FaultyJob, "verify finds missing ground where there is no row to sample") {
  const MultiPolygon land = block(4.0e6, 2.7e6, 4.6e6, 3.4e6);
  add("EPSG:3035", {land}, {land});
  add("EPSG:4326", {block(-40, 30, -20, 60)}, {block(0, 0, 9e6, 9e6)});
  CHECK(findings(Operation::difference) ==
        "a feature 1: the ground at 4300000 3050000 is missing from the result\n");
}

TEST_CASE_METHOD(FaultyJob, "verify takes longitudes that differ by 360 for one") {
  add("EPSG:4326", {block(170, 0, 190, 10)}, {block(170, 0, 190, 10)});
  const MultiPolygon west = block(-175, 2, -160, 8);
  SECTION("met") {
    add("EPSG:4326", {west}, {block(185, 2, 200, 8)});
    CHECK(findings(Operation::intersection).empty());
  }
  SECTION("missed") {
    add("EPSG:4326", {west}, {west});
    CHECK(findings(Operation::intersection).find("is missing from the result") != std::string::npos);
  }
}

TEST_CASE_METHOD(FaultyJob, "verify closes a ring of geodesics around its pole") {
  // In a gnomonic projection the geodesics of a sphere are straight.
  const std::string plane = "+proj=gnom +lat_0=90 +R=6371000";
  const double reach = 6371000 * std::tan(std::acos(-1) / 18);
  const auto diamond = [](double r) { return MultiPolygon{{{{0, -r}, {r, 0}, {0, r}, {-r, 0}}}}; };
  add(plane, {block(-2e6, -2e6, 2e6, 2e6)}, {block(-2e6, -2e6, 2e6, 2e6)});
  origins.geodesic_edges = true;
  const double error = GENERATE(0, 100);
  add("+proj=longlat +R=6371000", {{{{{0, 80}, {90, 80}, {180, 80}, {-90, 80}, {0, 80}}}}},
      {diamond(reach + error)});
  CHECK(findings(Operation::union_).empty() == (error == 0));
}

// Takes the rows, and writes others.
class ForgingSink final : public driver::Sink {
 public:
  ForgingSink(std::unique_ptr<driver::Sink> writer, Layer shapes)
      : writer_(std::move(writer)), shapes_(std::move(shapes)) {}
  void begin(const driver::Schema&) override {}
  void write(const driver::RowSource& rows, const Control&) override {
    driver::RowBuffer batch;
    rows.fill(0, rows.size, batch);
  }
  void finish() override { write_rows(*writer_, shapes_, nullptr); }

 private:
  std::unique_ptr<driver::Sink> writer_;
  Layer shapes_;
};

TEST_CASE_METHOD(FaultyJob, "verify finds what a writer lost or changed") {
  const MultiPolygon one = block(0, 0, 4, 4), two = block(4, 0, 8, 4);
  const std::string path = "/vsimem/faulty/out.gpkg";
  const auto writing = [&](const std::vector<MultiPolygon>& forged, bool appends = false) {
    std::optional<driver::Verification> found;
    auto writer = std::make_unique<ForgingSink>(driver::open_output(path, {.overwrite = true}, notes),
                                                layer_of(forged));
    write_rows(*driver::read_back(std::move(writer), {.name = path, .appends = appends}, found),
               layer_of({one, two}), nullptr);
    return lines_of(found.value());
  };
  CHECK(writing({one}) == path + ": the rows have count 2, but OGR finds 1\n");
  CHECK(writing({one, block(4, 0, 8, 3)}) == path + ": the rows have area 32, but OGR finds 28\n");
  CHECK(writing({one, two}).empty());
  CHECK(writing({one, two}, true) == path + ": the rows have count 4, but OGR finds 2\n");
}

}  // namespace
}  // namespace overlace::test
