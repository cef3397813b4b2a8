#include "tools/buffer/dissolved_buffers.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "overlace/buffer.hpp"
#include "overlace/internal/bands.hpp"
#include "partitioning/budget.hpp"
#include "table/groups.hpp"

namespace overlace::processing {
namespace {

class BufferDissolver {
 public:
  BufferDissolver(Result partial, std::vector<double> distances, Control control)
      : partial_(std::move(partial)), distances_(std::move(distances)), control_(std::move(control)) {
    const std::vector<Field>& fields = partial_.schema.fields;
    values_.fields.assign(fields.begin(), fields.end() - has_bands());
    values_.columns = columns_for(values_.fields);
    std::vector<std::size_t> bytes, positions(values_.fields.size());
    for_rows([](std::size_t) { return true; },
             [&](std::size_t, const RowBuffer& row) {
               values_.ids.push_back(0);
               for (std::size_t i = 0; i < values_.columns.size(); ++i)
                 values_.columns[i].append(row.columns[i], 0);
               bands_.push_back(has_bands()
                                    ? std::ranges::lower_bound(distances_, row.columns.back().real(0)) -
                                          distances_.begin()
                                    : 0);
               bytes.push_back(overlay_bytes(row.shapes.points().size(), row.shapes.path_count(0), false));
             });
    std::iota(positions.begin(), positions.end(), 0);
    groups_ = group_by(values_, positions);
    group_bytes_.resize(groups_.examples.size());
    for (std::size_t row = 0; row < bytes.size(); ++row) group_bytes_[groups_.of_feature[row]] += bytes[row];
  }

  std::size_t largest_group_bytes() const {
    return group_bytes_.empty() ? 0 : std::ranges::max(group_bytes_);
  }

  void for_each_batch(std::size_t budget, const BatchVisitor& visit) const {
    const std::size_t count = group_bytes_.size();
    std::size_t first = 0;
    do {
      std::size_t end = first, bytes = 0;
      while (end < count && (end == first || bytes + group_bytes_[end] <= budget))
        bytes += group_bytes_[end++];
      RowSource rows = stored_rows(rows_of(first, end));
      if (count > 0) rows.from = double(first) / double(count), rows.to = double(end) / double(count);
      visit(rows);
      first = end;
    } while (first < count);
  }

 private:
  bool has_bands() const { return distances_.size() > 1; }
  std::size_t band_count() const { return std::max<std::size_t>(distances_.size(), 1); }

  // Visits each partial row that is wanted, alone in a buffer.
  void for_rows(const std::function<bool(std::size_t)>& is_wanted,
                const std::function<void(std::size_t, const RowBuffer&)>& visit) const {
    RowBuffer buffer(partial_.schema.fields);
    std::size_t number = 0;
    partial_.for_each_batch([&](const RowSource& batch) {
      for (std::size_t row = 0; row < batch.size; ++row, ++number) {
        if (number % 256 == 0) report_progress(control_, 0);
        if (!is_wanted(number)) continue;
        buffer.clear();
        batch.fill(row, row + 1, buffer);
        visit(number, buffer);
      }
    });
  }

  // For each of these groups, its whole buffer at each distance.
  std::vector<std::vector<MultiPolygon>> united(std::size_t first, std::size_t end) const {
    std::vector<std::vector<MultiPolygon>> shapes(end - first, std::vector<MultiPolygon>(band_count()));
    Layer shared;
    BufferOptions uniting{.distances = {0}, .control = control_};
    const auto is_among_them = [&](std::size_t row) {
      return groups_.of_feature[row] >= first && groups_.of_feature[row] < end;
    };
    for_rows(is_among_them, [&](std::size_t row, const RowBuffer& values) {
      const std::size_t group = groups_.of_feature[row] - first;
      MultiPolygon& shape = shapes[group][bands_[row]];
      if (shape.empty()) {
        shape = values.shapes.polygons(0);
      } else {
        shared.add_feature(values.shapes, 0);
        uniting.groups.push_back(static_cast<FeatureIndex>(group * band_count() + bands_[row]));
      }
    });
    const auto shape_at = [&](FeatureIndex place) -> MultiPolygon& {
      return shapes[place / band_count()][place % band_count()];
    };
    for (const FeatureIndex place : std::vector(uniting.groups)) {
      if (shape_at(place).empty()) continue;
      shared.add_feature(std::exchange(shape_at(place), {}));
      uniting.groups.push_back(place);
    }
    for (BufferRow& row : buffer(shared, uniting).rows) shape_at(row.source) = std::move(row.shape);
    return shapes;
  }

  RowBuffer rows_of(std::size_t first, std::size_t end) const {
    std::vector<std::vector<MultiPolygon>> shapes = united(first, end);
    if (has_bands()) detail::cut_each_into_bands(shapes, control_);
    RowBuffer rows(partial_.schema.fields);
    for (std::size_t group = first; group < end; ++group) {
      for (std::size_t band = 0; band < band_count(); ++band) {
        const MultiPolygon shape = std::move(shapes[group - first][band]);
        if (shape.empty()) continue;
        rows.shapes.add_feature(shape);
        rows.add_values(values_, groups_.examples[group]);
        if (has_bands()) rows.next().append_real(distances_[band]);
      }
    }
    return rows;
  }

  Result partial_;
  std::vector<double> distances_;
  Control control_;
  // Of the partial rows.
  Table values_;
  std::vector<std::size_t> bands_;
  Groups groups_;
  std::vector<std::size_t> group_bytes_;
};

}  // namespace

Result dissolved_buffers(Result partial, std::vector<double> distances, std::size_t budget,
                         const Context& context) {
  Result result{partial.schema, {}, partial.account};
  const auto dissolver =
      std::make_shared<const BufferDissolver>(std::move(partial), std::move(distances), context.share(1, 1));
  if (const std::size_t largest = dissolver->largest_group_bytes();
      largest > std::max(budget, least_allowance)) {
    context.notes.warn(code::past_limit,
                       "one dissolved buffer takes about {memory}, so the job may pass its memory limit",
                       spell_bytes(largest));
  }
  result.for_each_batch = [dissolver, budget](const BatchVisitor& visit) {
    dissolver->for_each_batch(budget, visit);
  };
  return result;
}

}  // namespace overlace::processing
