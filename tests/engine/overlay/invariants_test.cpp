// The invariants that debug builds assert hold of sound input, and fail when it is damaged.
#include "dcel/invariants.hpp"

#include "labelling/invariants.hpp"
#include "noding/invariants.hpp"
#include "overlay/subdivision.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

using namespace overlace;
using namespace overlace::test;

namespace {

// The paths as they stand, without noding. Equal points get one vertex.
detail::Noded taken_as_noded(std::initializer_list<const char*> texts) {
  const Layer layer = layer_of(texts);
  detail::Workers workers;
  detail::Soup soup = detail::gather({&layer, 1}, {}, workers);
  detail::Noded noded;
  for (const Point point : soup.points)
    noded.vertices.push_back(detail::u32(std::ranges::find(soup.points, point) - soup.points.begin()));
  noded.junctions.assign(soup.points.size(), 1);
  noded.paths = std::move(soup.paths);
  noded.positions = std::move(soup.points);
  return noded;
}

}  // namespace

TEST_CASE("the invariants of noding find each way in which segments can meet") {
  const auto is_noded = [](const char* other) {
    return segments_meet_only_at_ends(taken_as_noded({"LINESTRING(0 0,4 4,4 0)", other}));
  };
  for (const char* sound : {"LINESTRING(4 4,0 0)", "LINESTRING(0 0,4 0,9 9)", "POINT(4 4)", "POINT(3 1)"})
    CHECK(is_noded(sound));
  for (const char* faulty :
       {"LINESTRING(0 2,2 0)", "LINESTRING(0 2,2 2)", "LINESTRING(2 2,3 1)", "LINESTRING(0 0,2 2)",
        "LINESTRING(3 1,5 1)", "LINESTRING(4 1,4 2)", "POINT(4 2)"})
    CHECK(!is_noded(faulty));

  detail::Noded fork = taken_as_noded({"LINESTRING(0 0,1 1,2 0)", "LINESTRING(1 2,1 1,0 2)"});
  CHECK((paths_are_well_formed(fork) && junctions_are_marked(fork)));
  fork.junctions[1] = 0;
  CHECK(!junctions_are_marked(fork));
  fork.vertices[4] = 4;
  CHECK(!segments_meet_only_at_ends(fork));
  CHECK(!paths_are_well_formed(taken_as_noded({"LINESTRING(0 0,0 0,1 1)"})));
}

TEST_CASE("the invariants of the later stages find a damaged subdivision") {
  const Layer layer = layer_of({"POLYGON((0 0,2 0,2 2,0 2,0 0))", "POLYGON((1 1,3 1,3 3,1 3,1 1))"});
  detail::Subdivision map = detail::subdivide({&layer, 1}, {});
  detail::Dcel& dcel = map.dcel;
  detail::Workers workers;
  std::vector<HalfEdgeId> border(dcel.borders[FaceId{1}].begin(), dcel.borders[FaceId{1}].end());
  std::ranges::sort(border);
  detail::Rings traced = trace_rings(dcel, border, workers);
  REQUIRE((edges_are_consistent(dcel) && fans_are_sorted(dcel) && faces_are_consistent(dcel)));
  REQUIRE(labels_change_only_at_borders(dcel, map.covers));
  REQUIRE((is_border_of_region(dcel, border) && rings_are_simple_and_complete(dcel, border, traced)));

  traced.vertices[2] = traced.vertices[1];
  CHECK(!rings_are_simple_and_complete(dcel, border, traced));
  CHECK(!is_border_of_region(dcel, std::span(border).subspan(1)));
  map.covers[0].of_face[FaceId{1}] = detail::SetId{7};
  CHECK(!labels_change_only_at_borders(dcel, map.covers));
  dcel.faces[border[0]] = FaceId::outer;
  CHECK(!faces_are_consistent(dcel));
  std::swap(dcel.half_edges[HalfEdgeId{0}].chain, dcel.half_edges[HalfEdgeId{1}].chain);
  CHECK(!edges_are_consistent(dcel));
  CHECK(!fans_are_sorted(dcel));
}
