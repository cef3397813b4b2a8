// The C API and overlace::run(), through the shared library.
#include <ogrsf_frmts.h>

#include <atomic>
#include <cmath>
#include <future>
#include <map>
#include <span>

#include "overlace/gdal.hpp"
#include "support/catch.hpp"

namespace {

using Job = std::unique_ptr<overlace_job, void (*)(overlace_job*)>;
using Words = std::vector<const char*>;

Job new_job() { return {overlace_job_new(), overlace_job_free}; }

std::unique_ptr<OGRGeometry> from_wkt(const std::string& wkt) {
  OGRGeometry* geometry = nullptr;
  OGRGeometryFactory::createFromWkt(wkt.c_str(), nullptr, &geometry);
  return std::unique_ptr<OGRGeometry>(geometry);
}

std::string wkb(const std::string& wkt) {
  const auto geometry = from_wkt(wkt);
  std::string bytes(geometry->WkbSize(), '\0');
  geometry->exportToWkb(wkbXDR, reinterpret_cast<unsigned char*>(bytes.data()), wkbVariantIso);
  return bytes;
}

std::string square(double x, double y, double side) {
  return CPLSPrintf("POLYGON ((%g %g,%g %g,%g %g,%g %g,%g %g))", x, y, x + side, y, x + side, y + side, x,
                    y + side, x, y);
}

overlace_status add(const Job& job, const std::vector<std::string>& shapes, const char* crs = nullptr) {
  std::vector<overlace_wkb> spans;
  spans.reserve(shapes.size());
  for (const std::string& bytes : shapes)
    spans.push_back({reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()});
  return overlace_add_wkb(job.get(), spans.data(), spans.size(), crs);
}

overlace_status run(const Job& job, Words words) {
  words.push_back(nullptr);
  return overlace_run(job.get(), words.data());
}

bool says(const Job& job, std::string_view cause) {
  UNSCOPED_INFO(overlace_error(job.get()));
  return std::string_view(overlace_error(job.get())).find(cause) != std::string_view::npos;
}

std::vector<std::string> result_wkt(const Job& job) {
  std::vector<std::string> texts;
  for (const overlace_wkb& shape : std::span(overlace_shapes(job.get()), overlace_row_count(job.get()))) {
    OGRGeometry* geometry = nullptr;
    OGRGeometryFactory::createFromWkb(shape.bytes, nullptr, &geometry, shape.size);
    texts.push_back(geometry ? std::unique_ptr<OGRGeometry>(geometry)->exportToWkt() : "");
  }
  return texts;
}

// Two chessboards of side * side squares, half a square apart.
Job boards(int side) {
  Job job = new_job();
  for (const double shift : {0.0, 0.5}) {
    std::vector<std::string> squares;
    squares.reserve(side * side);
    for (int i = 0; i < side * side; ++i)
      squares.push_back(wkb(square(shift + i % side, shift + std::floor(1.0 * i / side), 1)));
    add(job, squares, "EPSG:32631");
  }
  return job;
}

// Counts what GDAL would have printed.
struct Listening {
  static inline std::atomic<int> heard;
  CPLErrorHandler earlier = CPLSetErrorHandler([](CPLErr, CPLErrorNum, const char*) { ++heard; });
  ~Listening() { CPLSetErrorHandler(earlier); }
};

GDALDatasetUniquePtr memory_dataset() {
  GDALAllRegister();
  return GDALDatasetUniquePtr(
      GetGDALDriverManager()->GetDriverByName("Memory")->Create("", 0, 0, 0, GDT_Unknown, nullptr));
}

OGRLayer* add_squares(GDALDataset& dataset, const char* name, const std::vector<std::string>& squares) {
  OGRLayer* layer = dataset.CreateLayer(name);
  for (const std::string& wkt : squares) {
    OGRFeature feature(layer->GetLayerDefn());
    feature.SetGeometry(from_wkt(wkt).get());
    REQUIRE(layer->CreateFeature(&feature) == OGRERR_NONE);
  }
  return layer;
}

}  // namespace

TEST_CASE("WKB and fields go in and come out") {
  const Job job = new_job();
  const char* names[] = {"a", nullptr, "a", "b"};
  const double people[] = {1, 2, 4, NAN};
  REQUIRE(add(job, {wkb(square(0, 0, 1)), wkb(square(5, 5, 2)), wkb(square(1, 0, 1)),
                    wkb(square(9, 9, 3))}) == OVERLACE_OK);
  REQUIRE(overlace_add_texts(job.get(), "name", names, 4) == OVERLACE_OK);
  REQUIRE(overlace_add_numbers(job.get(), "people", people, 4) == OVERLACE_OK);
  REQUIRE(run(job, {"dissolve", "--by", "name", "--sum", "people", "--measure"}) == OVERLACE_OK);

  std::map<std::string, std::pair<std::string, double>> rows;
  for (std::size_t row = 0; row < overlace_row_count(job.get()); ++row) {
    const char *name = overlace_texts(job.get(), "name")[row],
               *sum = overlace_texts(job.get(), "people")[row];
    rows[name ? name : "null"] = {sum ? sum : "null", overlace_numbers(job.get(), "area")[row]};
    CHECK(std::isnan(overlace_numbers(job.get(), "people")[row]) == !sum);
  }
  CHECK(rows == decltype(rows){{"a", {"5", 2}}, {"null", {"2", 4}}, {"b", {"null", 9}}});
  CHECK(overlace_field_name(job.get(), 0) == std::string("name"));
  CHECK(overlace_field_name(job.get(), 99) == nullptr);
  CHECK((!overlace_numbers(job.get(), "name") && says(job, "does not hold numbers")));
  CHECK((!overlace_texts(job.get(), "nome") && says(job, "nome")));
  CHECK(std::string(overlace_report(job.get())).find("has no CRS") != std::string::npos);

  // The inputs stay, for another run.
  REQUIRE(run(job, {"union", "-input_where", "people = 2", "-nlt", "GEOMETRY", "--source-ids"}) ==
          OVERLACE_OK);
  CHECK(result_wkt(job) == std::vector{square(5, 5, 2)});
  CHECK(overlace_numbers(job.get(), "source_id")[0] == 1);
  REQUIRE(run(job, {"union", "-input_where", "people = 3"}) == OVERLACE_OK);
  CHECK((overlace_row_count(job.get()) == 0 && overlace_shapes(job.get())));
}

TEST_CASE("Broken WKB is an error that names the feature") {
  const std::string whole = wkb(square(0, 0, 1));
  std::vector<std::string> broken = {"junk", std::string("\1\3\0\0\0\xff\xff\xff\xff", 9),
                                     wkb("POINT (1 1)")};
  broken.back().replace(5, 2, "\x7f\xf0");  // infinity
  for (std::size_t size = 1; size < whole.size(); size += 7) broken.push_back(whole.substr(0, size));
  for (const std::string& bytes : broken) {
    const Job job = new_job();
    REQUIRE(add(job, {whole, bytes, ""}) == OVERLACE_OK);
    CHECK(run(job, {"union"}) == OVERLACE_FAILED);
    CHECK(says(job, "input 1, feature 1"));
    CHECK(run(job, {"union", "-skipfailures"}) == OVERLACE_OK);
    CHECK(overlace_row_count(job.get()) == 1);
  }
}

TEST_CASE("Null pointers are errors") {
  const Job job = new_job();
  const overlace_wkb hollow{nullptr, 21};
  const char* words[] = {"union", nullptr};
  const double number = 1;
  overlace_job_free(nullptr);
  for (overlace_job* handle : {job.get(), static_cast<overlace_job*>(nullptr)}) {
    for (const overlace_status status :
         {overlace_add_wkb(handle, nullptr, 1, nullptr), overlace_add_wkb(handle, &hollow, 1, nullptr),
          overlace_add_numbers(handle, nullptr, &number, 1), overlace_add_numbers(handle, "a", nullptr, 1),
          overlace_add_texts(handle, nullptr, words, 1), overlace_add_texts(handle, "a", nullptr, 1),
          overlace_add_ogr_layer(handle, nullptr), overlace_set_ogr_output(handle, nullptr),
          overlace_run(handle, nullptr)})
      CHECK(status == OVERLACE_WRONG_USAGE);
    CHECK(std::string(overlace_error(handle)).ends_with("is null"));
    CHECK(
        (!overlace_shapes(handle) && !overlace_numbers(handle, nullptr) && !overlace_texts(handle, nullptr)));
    CHECK((overlace_row_count(handle) == 0 && !overlace_field_name(handle, 0) && !*overlace_report(handle)));
  }
  CHECK(overlace_run(nullptr, words) == OVERLACE_WRONG_USAGE);
  CHECK(overlace_set_progress(nullptr, nullptr, nullptr) == OVERLACE_WRONG_USAGE);
}

TEST_CASE("Wrong usage has its cause, leaves no result, and prints nothing") {
  const Listening listening;
  const Job job = new_job();
  const double numbers[] = {1, 2};
  CHECK((run(job, {"union", "/no/such.shp", "/vsimem/out.gpkg"}) == OVERLACE_FAILED &&
         says(job, "/no/such.shp")));
  CHECK((overlace_add_numbers(job.get(), "a", numbers, 1) && says(job, "must follow")));
  CHECK((add(job, {}, "EPSG:0") && says(job, "no CRS")));
  REQUIRE(add(job, {wkb(square(0, 0, 1))}) == OVERLACE_OK);
  CHECK((overlace_add_numbers(job.get(), "a", numbers, 2) && says(job, "2 values for 1 shape")));
  REQUIRE(overlace_add_numbers(job.get(), "a", numbers, 1) == OVERLACE_OK);
  CHECK((overlace_add_numbers(job.get(), "a", numbers, 1) && says(job, "already")));
  for (const auto& [words, cause] :
       std::vector<std::pair<Words, const char*>>{{{}, "no tool"},
                                                  {{"unite"}, "unknown tool"},
                                                  {{"union", "--fast"}, "unknown option"},
                                                  {{"union", "out.gpkg"}, "not an option"},
                                                  {{"union", "-input_where", "a >"}, "cannot filter"},
                                                  {{"clip"}, "got 1 input"}}) {
    REQUIRE(run(job, {"union"}) == OVERLACE_OK);
    CHECK(run(job, words) == OVERLACE_WRONG_USAGE);
    CHECK(says(job, cause));
    CHECK(overlace_row_count(job.get()) == 0);
  }
  CHECK(Listening::heard == 0);
}

TEST_CASE("Progress rises to 1, and can cancel") {
  struct Watcher {
    double limit;
    std::vector<double> shares;
  };
  const auto watch = [](double share, void* context) -> int {
    auto& watcher = *static_cast<Watcher*>(context);
    return watcher.shares.emplace_back(share) <= watcher.limit;
  };
  const Job job = boards(30);
  Watcher patient{1}, hasty{0.3};
  overlace_set_progress(job.get(), watch, &patient);
  CHECK(run(job, {"union"}) == OVERLACE_OK);
  CHECK((patient.shares.size() > 3 && std::ranges::is_sorted(patient.shares) && patient.shares.back() == 1));
  overlace_set_progress(job.get(), watch, &hasty);
  CHECK(run(job, {"union"}) == OVERLACE_CANCELLED);
  CHECK(std::ranges::count_if(hasty.shares, [](double share) { return share > 0.3; }) == 1);
}

TEST_CASE("Jobs run side by side") {
  std::vector<std::future<std::size_t>> rows;
  rows.reserve(8);
  for (int side = 20; side < 28; ++side) {
    rows.push_back(std::async(std::launch::async, [side] {
      const Job job = boards(side);
      run(job, {"intersection", "-t_srs", "EPSG:32631", "--measure"});
      return overlace_row_count(job.get());
    }));
  }
  for (std::size_t side = 20; side < 28; ++side)
    CHECK(rows[side - 20].get() == (2 * side - 1) * (2 * side - 1));
}

TEST_CASE("Tools run on OGR layers") {
  const GDALDatasetUniquePtr dataset = memory_dataset();
  OGRLayer* a = add_squares(*dataset, "a", {square(0, 0, 2), square(2, 0, 2)});
  OGRLayer* b = add_squares(*dataset, "b", {square(1, 1, 2)});

  CHECK_THROWS_AS(overlace::run({"unite"}, {a, b}, *dataset), std::invalid_argument);
  CHECK_THROWS_AS(overlace::run({"union"}, {a, nullptr}, *dataset), std::invalid_argument);
  CHECK_THROWS_AS(overlace::run({"union"}, {}, *dataset), std::invalid_argument);
  CHECK_THROWS_AS(overlace::run({"union", "-nln", "b"}, {a, b}, *dataset), std::runtime_error);
  CHECK_THROWS_AS(
      overlace::run({"union"}, {a, b}, *dataset, {.progress = [](double share) { return share < 0.9; }}),
      overlace::Cancelled);
  CHECK_THROWS_AS(overlace::run({"union"}, {a, b}, *dataset,
                                {.progress = [](double) -> bool { throw std::range_error("mine"); }}),
                  std::range_error);
  REQUIRE(dataset->GetLayerCount() == 2);

  overlace::run({"union"}, {a, b}, *dataset, {.threads = 1});
  CHECK(dataset->GetLayerByName("result")->GetFeatureCount() == 5);
  a->SetSpatialFilterRect(0, 0, 1, 1);
  overlace::run({"clip", "-overwrite", "-nlt", "POLYGON"}, {a, b}, *dataset);
  OGRLayer* clipped = dataset->GetLayerByName("result");
  REQUIRE(clipped->GetFeatureCount() == 1);
  CHECK((*clipped->begin())->GetGeometryRef()->exportToWkt() == square(1, 1, 1));
  CHECK(a->GetSpatialFilter() != nullptr);
}
