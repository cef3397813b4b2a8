// The selections. Each adds what it finds to a list that make_rows() then turns into rows.
#pragma once
#include "selection/row_set.hpp"
#include "selection/rule.hpp"

namespace overlace::detail {

// How faces are read, where that differs from their labels.
struct FaceReading {
  Array<u32, FaceId> gaps;          // if not empty: the void that a face is part of, or no<>
  Array<FaceId, FaceId> stand_ins;  // if not empty: the face whose rows each face joins
  std::size_t merged_pieces = 0;
  double merged_area = 0;
  std::vector<std::vector<FeatureIndex>> merged_away;  // by layer
};

// The void around everything gets the number `outer`.
Array<u32, FaceId> find_gaps(const Subdivision& map, u32 outer = no<>);
void merge_slivers(const Subdivision& map, const Rule& rule, const Selection& selection, Workers& workers,
                   FaceReading& reading);

// Gives the builder the features that key a face's rows.
inline void add_covering(const Subdivision& map, Term term, FaceId face, KeyBuilder& builder) {
  builder.clear();
  for (std::size_t layer = 0; layer < map.covers.size(); ++layer) {
    const Cover& cover = map.covers[layer];
    if (!term.empty() && keys_rows(term[layer]))
      cover.sets.for_each(cover.of_face[face], [&](FeatureIndex f) { builder.add(f); });
    builder.end_layer();
  }
}

inline Term term_of(const Subdivision& map, const Rule& rule, FaceId face) {
  return rule.term_admitting(
      [&](std::size_t layer) { return map.covers[layer].of_face[face] != SetId::empty; });
}

Rows select_rows(const std::shared_ptr<const Subdivision>& map, const Rule& rule, const Selection& selection,
                 const Control& control);

// The rows of what find(workers, selected) finds.
template <class Find>
Rows found_rows(const std::shared_ptr<const Subdivision>& map, const Control& control, const Find& find) {
  Workers workers(control);
  std::vector<SelectedElements> selected;
  find(workers, selected);
  return Access::rows(std::make_shared<RowSet>(make_rows(map, std::move(selected), false, workers)));
}

void find_areas(const Subdivision& map, const Rule& rule, bool flat, const FaceReading& reading,
                Workers& workers, std::vector<SelectedElements>& selected);
// A row for each region: a set of faces with the same number, other than no<>.
void find_regions(const Subdivision& map, const Array<u32, FaceId>& regions, Workers& workers,
                  std::vector<SelectedElements>& selected);
void find_lines_and_points(const Subdivision& map, const Rule& rule, const Selection& selection,
                           Workers& workers, std::vector<SelectedElements>& selected);
// A row for each point or, if `paired`, for each pair of features there.
void find_crossings(const Subdivision& map, bool paired, Workers& workers,
                    std::vector<SelectedElements>& selected);

}  // namespace overlace::detail
