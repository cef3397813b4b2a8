// The C API's Arrow streams, with GDAL as the producer. This program is built with AddressSanitizer.
#include <ogr_recordbatch.h>
#include <ogrsf_frmts.h>

#include <cerrno>

#include "arrow/builder.hpp"
#include "arrow/value.hpp"
#include "overlace/overlace.h"
#include "support/catch.hpp"

namespace {

using namespace overlace::driver;
using Job = std::unique_ptr<overlace_job, void (*)(overlace_job*)>;
using Stream = Released<ArrowArrayStream>;
using Texts = std::vector<std::string>;

Job new_job() { return {overlace_job_new(), overlace_job_free}; }

overlace_status run(const Job& job, std::vector<const char*> words) {
  words.push_back(nullptr);
  const overlace_status status = overlace_run(job.get(), words.data());
  UNSCOPED_INFO(overlace_error(job.get()));
  return status;
}

// Three squares in a row, the last with NULL in every field.
GDALDatasetUniquePtr squares() {
  GDALAllRegister();
  GDALDatasetUniquePtr dataset(
      GetGDALDriverManager()->GetDriverByName("Memory")->Create("", 0, 0, 0, GDT_Unknown, nullptr));
  OGRLayer* layer = dataset->CreateLayer("squares", nullptr, wkbPolygon);
  const std::vector<std::tuple<OGRFieldType, OGRFieldSubType, const char*, const char*>> fields = {
      {OFTInteger, OFSTNone, "-2147483648", "7"},
      {OFTInteger, OFSTBoolean, "1", "0"},
      {OFTInteger, OFSTInt16, "-32768", "32767"},
      {OFTInteger64, OFSTNone, "9007199254740993", "-1"},
      {OFTReal, OFSTNone, "0.1", "1e300"},
      {OFTReal, OFSTFloat32, "0.125", "-2.5"},
      {OFTString, OFSTNone, "Łódź", ""},
      {OFTDate, OFSTNone, "1969/12/31", "2024/02/29"},
      {OFTTime, OFSTNone, "23:59:59.5", "00:00:00"},
      {OFTDateTime, OFSTNone, "1900/01/02 03:04:05.678", "2100/01/01 00:00:00"},
      {OFTIntegerList, OFSTNone, "(2:1,-2)", "(1:3)"},
      {OFTIntegerList, OFSTBoolean, "(2:1,0)", "(1:1)"},
      {OFTInteger64List, OFSTNone, "(1:9007199254740993)", "(2:0,1)"},
      {OFTRealList, OFSTNone, "(2:0.1,2)", "(1:3)"},
      {OFTStringList, OFSTNone, "(2:a,b)", "(1:c)"},
      {OFTBinary, OFSTNone, "", ""}};
  for (const auto& [type, subtype, first, second] : fields) {
    OGRFieldDefn field(CPLSPrintf("f%d", layer->GetLayerDefn()->GetFieldCount()), type);
    field.SetSubType(subtype);
    REQUIRE(layer->CreateField(&field) == OGRERR_NONE);
  }
  for (int row = 0; row < 3; ++row) {
    OGRFeature feature(layer->GetLayerDefn());
    for (int i = 0; i < feature.GetFieldCount() && row < 2; ++i)
      feature.SetField(i, row == 0 ? std::get<2>(fields[i]) : std::get<3>(fields[i]));
    if (row == 0) feature.SetField(feature.GetFieldCount() - 1, 3, "\0\xff\1");
    OGRGeometry* square = nullptr;
    OGRGeometryFactory::createFromWkt(
        CPLSPrintf("POLYGON ((%d 0,%d 0,%d 1,%d 1,%d 0))", row, row + 1, row + 1, row, row), nullptr,
        &square);
    feature.SetGeometryDirectly(square);
    REQUIRE(layer->CreateFeature(&feature) == OGRERR_NONE);
  }
  return dataset;
}

void open_stream(GDALDataset& dataset, ArrowArrayStream& stream) {
  const char* const options[] = {"INCLUDE_FID=NO", "MAX_FEATURES_IN_BATCH=2", nullptr};
  dataset.GetLayer(0)->ResetReading();
  REQUIRE(dataset.GetLayer(0)->GetArrowStream(&stream, options));
}

// Each column's name and format, and then each row packed.
Texts contents(ArrowArrayStream& stream) {
  Released<ArrowSchema> schema;
  REQUIRE(stream.get_schema(&stream, &schema) == 0);
  const ArrowType type(schema);
  Texts found;
  for (const ArrowType& column : type.children) found.push_back(column.name + " " + column.format);
  while (true) {
    Released<ArrowArray> batch;
    REQUIRE(stream.get_next(&stream, &batch) == 0);
    if (!batch.release) return found;
    check_array(type, batch);
    for (std::int64_t row = 0; row < batch.length; ++row)
      ArrowValue(type, batch, row).pack(found.emplace_back());
  }
}

// GDAL's stream, spoiled on its way.
struct SpoiledStream {
  Stream inner;
  std::function<void(ArrowSchema&)> spoil_schema = [](ArrowSchema&) {};
  std::function<int(ArrowArray&, int batch)> spoil_batch = [](ArrowArray&, int) { return 0; };
  int batches = 0, releases = 0;

  overlace_status add_to(const Job& job) {
    ArrowArrayStream outer{};
    outer.private_data = this;
    outer.get_schema = [](ArrowArrayStream* stream, ArrowSchema* out) {
      auto& self = *static_cast<SpoiledStream*>(stream->private_data);
      const int error = self.inner.get_schema(&self.inner, out);
      self.spoil_schema(*out);
      return error;
    };
    outer.get_next = [](ArrowArrayStream* stream, ArrowArray* out) {
      auto& self = *static_cast<SpoiledStream*>(stream->private_data);
      self.inner.get_next(&self.inner, out);
      const int error = out->release ? self.spoil_batch(*out, self.batches++) : 0;
      if (error != 0) out->release(out);
      return error;
    };
    outer.get_last_error = [](ArrowArrayStream*) { return "the disk went away"; };
    outer.release = [](ArrowArrayStream* stream) {
      ++static_cast<SpoiledStream*>(stream->private_data)->releases;
      stream->release = nullptr;
    };
    const overlace_status status = overlace_add_arrow(job.get(), &outer);
    CHECK((releases == 1 && !outer.release));
    return status;
  }
};

void replace_column(ArrowSchema& table, std::int64_t position, const ArrowType& type) {
  ArrowSchema& column = *table.children[position];
  column.release(&column);
  type.write(column);
}

template <class Item>
Item* buffer_of_last(ArrowArray& batch, int buffer) {
  return static_cast<Item*>(const_cast<void*>(batch.children[batch.n_children - 1]->buffers[buffer]));
}

TEST_CASE("every type of GDAL's comes back as it went in, from a stream that outlives its job") {
  const auto dataset = squares();
  Stream expected, result;
  open_stream(*dataset, expected);
  const Texts given = contents(expected);
  expected.release(&expected);
  {
    const Job job = new_job();
    for (int input = 0; input < 2; ++input) {
      Stream stream;
      open_stream(*dataset, stream);
      REQUIRE(overlace_add_arrow(job.get(), &stream) == OVERLACE_OK);
    }
    REQUIRE(run(job, {"select"}) == OVERLACE_OK);
    REQUIRE(overlace_arrow_result(job.get(), &result) == OVERLACE_OK);
    CHECK(overlace_texts(job.get(), "f3")[0] == std::string("9007199254740993"));
    CHECK(overlace_texts(job.get(), "f9")[0] == std::string("1900-01-02T03:04:05.678"));
    CHECK(overlace_texts(job.get(), "f14")[0] == std::string(R"(["a","b"])"));
  }
  CHECK(contents(result) == given);
}

TEST_CASE("a layer's fields get the Arrow types that hold them, and a result is an input again") {
  const auto dataset = squares();
  const Job job = new_job(), next = new_job();
  for (int input = 0; input < 2; ++input) overlace_add_ogr_layer(job.get(), dataset->GetLayer(0));
  REQUIRE(run(job, {"select", "-a_srs", "EPSG:32631"}) == OVERLACE_OK);
  Stream first, second;
  overlace_arrow_result(job.get(), &first);
  overlace_arrow_result(job.get(), &second);
  Texts columns = contents(first);
  columns.resize(17);
  CHECK(columns == Texts{"f0 i", "f1 b", "f2 s", "f3 l", "f4 g", "f5 f", "f6 u", "f7 tdD", "f8 ttu",
                         "f9 tsu:", "f10 +l", "f11 +l", "f12 +l", "f13 +l", "f14 +l", "f15 z", "geometry z"});
  REQUIRE(overlace_add_arrow(next.get(), &second) == OVERLACE_OK);
  REQUIRE(run(next, {"dissolve", "--sum", "f2", "-t_srs", "EPSG:4326"}) == OVERLACE_OK);
  CHECK(overlace_numbers(next.get(), "f2")[0] == -1);
}

TEST_CASE("the offset of a batch applies to its columns") {
  const auto dataset = squares();
  const Job job = new_job();
  SpoiledStream stream;
  open_stream(*dataset, stream.inner);
  stream.spoil_batch = [](ArrowArray& batch, int number) {
    if (number == 0) batch.offset = batch.length = 1;
    return 0;
  };
  REQUIRE(stream.add_to(job) == OVERLACE_OK);
  REQUIRE(run(job, {"union"}) == OVERLACE_OK);
  REQUIRE(overlace_row_count(job.get()) == 2);
  const char* const* values = overlace_texts(job.get(), "f0");
  CHECK(std::string(values[0] ? values[0] : values[1]) == "7");
}

TEST_CASE("a bad stream is released, its error names the cause, and the job goes on") {
  const auto dataset = squares();
  const Job job = new_job();
  SpoiledStream stream;
  open_stream(*dataset, stream.inner);
  std::string cause;
  SECTION("it fails half-way") {
    stream.spoil_batch = [](ArrowArray&, int number) { return number == 1 ? EIO : 0; };
    cause = "input 1 cannot be read after 2 rows: the disk went away";
  }
  SECTION("it has no geometry") {
    stream.spoil_schema = [](ArrowSchema& table) { replace_column(table, 16, ArrowType("z", "blob")); };
    cause = "input 1 has no geometry column";
  }
  SECTION("it has two") {
    stream.spoil_schema = [](ArrowSchema& table) {
      ArrowType type("z", "centre");
      type.metadata = {{"ARROW:extension:name", "geoarrow.wkb"}};
      replace_column(table, 15, type);
    };
    cause = "input 1 has 2 geometry columns";
  }
  SECTION("its offsets run backwards") {
    stream.spoil_batch = [](ArrowArray& batch, int) {
      buffer_of_last<std::int32_t>(batch, 1)[0] = 1 << 30;
      return 0;
    };
    cause = "input 1, feature 0: its offsets are out of order";
  }
  SECTION("a batch is longer than its columns") {
    stream.spoil_batch = [](ArrowArray& batch, int) {
      batch.length = 1000;
      return 0;
    };
    cause = R"(column "f0": an offset or an index points outside)";
  }
  CHECK(stream.add_to(job) != OVERLACE_OK);
  const std::string message = overlace_error(job.get());
  CAPTURE(message);
  CHECK(message.find(cause) != std::string::npos);
  overlace_add_ogr_layer(job.get(), dataset->GetLayer(0));
  CHECK(run(job, {"dissolve"}) == OVERLACE_OK);
}

TEST_CASE("broken WKB is named by its row, or skipped") {
  const auto dataset = squares();
  const Job job = new_job();
  SpoiledStream stream;
  open_stream(*dataset, stream.inner);
  stream.spoil_batch = [](ArrowArray& batch, int number) {
    if (number == 1) buffer_of_last<char>(batch, 2)[9] = 100;
    return 0;
  };
  REQUIRE(stream.add_to(job) == OVERLACE_OK);
  CHECK(run(job, {"union"}) == OVERLACE_FAILED);
  CHECK_THAT(overlace_error(job.get()), Catch::Matchers::StartsWith("input 1, feature 2: "));
  Stream none;
  CHECK((overlace_arrow_result(job.get(), &none) == OVERLACE_WRONG_USAGE && !none.release));
  CHECK(overlace_add_arrow(job.get(), &none) == OVERLACE_WRONG_USAGE);
  CHECK(overlace_add_arrow(job.get(), nullptr) == OVERLACE_WRONG_USAGE);
  REQUIRE(run(job, {"union", "-skipfailures"}) == OVERLACE_OK);
  CHECK(overlace_row_count(job.get()) == 2);
}

TEST_CASE("a column that is moved out of a batch outlives the batch and the stream") {
  const auto dataset = squares();
  const Job job = new_job();
  overlace_add_ogr_layer(job.get(), dataset->GetLayer(0));
  REQUIRE(run(job, {"union", "-input_where", "f0 = 7"}) == OVERLACE_OK);
  std::optional<Released<ArrowArray>> column;
  {
    Stream stream;
    Released<ArrowArray> batch;
    overlace_arrow_result(job.get(), &stream);
    REQUIRE(stream.get_next(&stream, &batch) == 0);
    column.emplace(*batch.children[0]);
  }
  const ArrowType type("i");
  CHECK(ArrowValue(type, column.value(), 0).integer() == 7);
}

TEST_CASE("each layout gives back the values that it was built from") {
  const auto count = [](char number) { return number + std::string(7, '\0'); };
  const auto text = [&](const std::string& value) {
    return "\1" + count(static_cast<char>(value.size())) + value;
  };
  const std::string null(1, '\0'), word = text("word"), longer = text("more than twelve bytes");
  const auto nested = [](const char* format, std::vector<ArrowType> children) {
    ArrowType type(format);
    type.children = std::move(children);
    return type;
  };
  ArrowType coded("c");
  coded.dictionary.emplace_back("vu");
  coded.levels = {longer, word};
  const std::string pair = "\1" + count(2) + word + null, first = std::string("\1\0", 2) + longer;
  const std::vector<std::pair<ArrowType, Texts>> cases = {
      {ArrowType("vu"), {longer, null, word, longer}},
      {ArrowType("w:2"), {null, "\1ab"}},
      {coded, {word, null, longer}},
      {nested("+vL", {coded}), {pair, null, "\1" + count(0), pair}},
      {nested("+w:2", {ArrowType("U")}), {null, pair}},
      {nested("+s", {ArrowType("b"), ArrowType("n"), coded}), {null, "\1\1\1" + null + word}},
      {nested("+us:4,2", {ArrowType("u"), ArrowType("C")}), {"\1\1\1x", first}},
      {nested("+ud:4,2", {ArrowType("u"), ArrowType("C")}), {"\1\1\1x", first, "\1\1\1y"}}};
  for (const auto& [type, values] : cases) {
    INFO(type.description());
    ArrayBuilder builder(type);
    for (std::string_view value : values) builder.append_packed(value);
    Released<ArrowArray> array;
    std::move(builder).finish(array);
    check_array(type, array);
    Texts found;
    for (std::int64_t row = 0; row < array.length; ++row)
      ArrowValue(type, array, row).pack(found.emplace_back());
    CHECK(found == values);
  }
}

}  // namespace
