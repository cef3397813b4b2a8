// --verify must catch a result that has been tampered with.
#include "verify/verify.hpp"

#include "support/catch.hpp"

namespace overlace::test {
namespace {

Polygon rectangle(double left, double bottom, double right, double top) {
  return {{{left, bottom}, {right, bottom}, {right, top}, {left, top}}};
}

// The union of two neighbours with a rectangle over both, as rows that a test can change.
class TamperedUnion {
 public:
  struct Row {
    std::array<std::vector<FeatureIndex>, 2> features;
    MultiPolygon shape;
  };

  TamperedUnion() {
    std::vector<Layer> layers(2);
    layers[0].add_feature(MultiPolygon{rectangle(0, 0, 4, 4)});
    layers[0].add_feature(MultiPolygon{rectangle(4, 0, 8, 4)});
    layers[1].add_feature(MultiPolygon{rectangle(3, 2, 6, 6)});
    sources_.push_back({.name = "a", .shapes = layers[0], .ids = {10, 11}});
    sources_.push_back({.name = "b", .shapes = layers[1], .ids = {20}});
    const Rows united = Overlay(layers).select({});
    Layer shapes;
    for (std::size_t i = 0; i < united.size(); ++i) {
      united.trace(i, shapes);
      const auto a = united.features(i, 0), b = united.features(i, 1);
      rows.push_back({{{{a.begin(), a.end()}, {b.begin(), b.end()}}}, shapes.polygons(i)});
      if (!a.empty() && a[0] == 1 && !b.empty()) std::swap(rows.front(), rows.back());
    }
  }

  // One line for each difference.
  std::string findings() const {
    const driver::Verification found = driver::verify(
        {.tables = sources_,
         .options = {},
         .kind = driver::ResultKind::selection,
         .rows = rows.size(),
         .features = [&](std::size_t row, std::size_t layer) { return std::span(rows[row].features[layer]); },
         .trace = [&](std::size_t row, Layer& out) { out.add_feature(rows[row].shape); }},
        {});
    REQUIRE(found.undecided.empty());
    std::string lines;
    for (const driver::Difference& difference : found.differences)
      lines += difference.features + ": " + difference.what + '\n';
    return lines;
  }

  // The first is the rectangle from (4, 2) to (6, 4), in a's second feature and in b.
  std::vector<Row> rows;

 private:
  std::vector<driver::Table> sources_;
};

TEST_CASE_METHOD(TamperedUnion, "verify accepts the true result") { CHECK(findings().empty()); }

TEST_CASE_METHOD(TamperedUnion, "verify names the features of a corrupted row") {
  const std::string both = "a feature 11 with b feature 20: ";
  SECTION("missing") {
    rows.erase(rows.begin());
    CHECK(findings() == both + "area 0, but GEOS finds 4\n");
  }
  SECTION("twice") {
    rows.push_back(Row(rows[0]));
    CHECK(findings() == both + "area 8, but GEOS finds 4\n");
  }
  SECTION("a border moved by a millionth") {
    rows[0].shape = {rectangle(4, 2, 6.000001, 4)};
    CHECK(findings() == both + "area 4.000002, but GEOS finds 4\n");
  }
  SECTION("in the wrong place") {
    rows[0].shape = {rectangle(4, 1, 6, 3)};
    CHECK(findings() == both + "the same area as GEOS finds, but its centre is 1 away\n");
  }
  SECTION("with the wrong feature") {
    rows[0].features[0] = {0};
    CHECK(findings() ==
          "a feature 10 with b feature 20: area 6, but GEOS finds 2\n" + both + "area 0, but GEOS finds 4\n");
  }
  SECTION("invalid") {
    rows[0].shape = {rectangle(4, 2, 5, 4), rectangle(5, 2, 6, 4)};
    CHECK(findings().starts_with(both + "invalid: Self-intersection"));
  }
}

}  // namespace
}  // namespace overlace::test
