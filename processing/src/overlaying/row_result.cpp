#include "overlaying/row_result.hpp"

#include <utility>

#include "options/overlay_options.hpp"
#include "overlaying/area_balance.hpp"
#include "overlaying/batch_shapes.hpp"
#include "overlaying/colours.hpp"

namespace overlace::processing {
namespace {

class RowMaker {
 public:
  RowMaker(std::shared_ptr<const OverlayRun> run, RowValues values, Kinds kinds, const Arguments& arguments,
           const Context& context)
      : run_(std::move(run)), values_(std::move(values)), control_(context.share(0.9, 1)) {
    for (const int dimension : {2, 1}) {
      if (!arguments[option::measure] || !includes(kinds, kind_of_dimension(dimension))) continue;
      measured_.push_back(dimension);
      values_.fields.push_back({measure_name(dimension), FieldType::real});
    }
    uses_ruler_ = !measured_.empty() || arguments.has(option::apportion);
    // The writer would give each part the size and the shares of its whole row.
    style_.exploded = uses_ruler_ && arguments[option::explode];
    style_.undirected = arguments[option::undirected] && includes(kinds, Kinds::lines);
    if (SmallPieces::are_dropped(arguments))
      style_.dropped.emplace(arguments, run_->table(0).crs, run_->ruler());
    has_ids_ = arguments[option::preserve_fid];
    has_colours_ =
        context.destination.is_drawn && run_->outcome().account.partitions == 0 && !run_->carried().empty();
  }

  Schema schema(WkbType flat) const {
    return {values_.fields, run_->with_ordinates(flat), run_->table(0).crs, has_ids_};
  }
  Account account() const {
    Account account = balance_.account_of(*run_);
    account.dropped_pieces = dropped_.count;
    if (dropped_.area.has_terms()) account.dropped_area = dropped_.area.value();
    return account;
  }

  void for_each_batch(const BatchVisitor& visit) {
    const std::size_t carried = run_->carried().size();
    balance_.restart(carried);
    dropped_ = {};
    run_->for_each_batch([&](const RowBatch& batch) {
      const BatchShapes shapes(batch.rows, style_, dropped_, control_);
      std::vector<std::uint8_t> balanced(shapes.size());
      RowSource source{.size = shapes.size(), .from = batch.from, .to = batch.to};
      source.fill = [&](std::size_t begin, std::size_t end, RowBuffer& out) {
        fill(batch, shapes, begin, end, balanced, out);
      };
      if (has_colours_) {
        source.colour = [&, of_row = overlay_colours(batch.rows, std::span(batch.tables).first(carried))](
                            std::size_t shape) { return of_row(shapes.row(shape)); };
      }
      visit(source);
    });
  }

 private:
  // A row may be filled more than once, so `balanced` marks those that the balance has counted.
  void fill(const RowBatch& batch, const BatchShapes& shapes, std::size_t begin, std::size_t end,
            std::span<std::uint8_t> balanced, RowBuffer& out) {
    std::vector<Covering> cover(run_->carried().size());
    std::vector<Sizes> in_rows(cover.size());
    const Ruler in_plane = run_->ruler().planar();
    Shares shares{.whole = [&](std::size_t layer, FeatureIndex feature) {
      return run_->whole_sizes()(layer, batch.in_input(layer, feature));
    }};
    for (std::size_t i = begin; i < end; ++i) {
      const auto shape = static_cast<FeatureIndex>(out.shapes.size());
      shapes.trace(i, out.shapes);
      const auto sizes_by = [&](const OwnSizes::Measure& size_of) {
        return OwnSizes(batch.rows, shapes.row(i), out.shapes, shape, size_of);
      };
      const OwnSizes planar = std::exchange(balanced[i], 1) ? OwnSizes() : sizes_by(std::cref(in_plane));
      for (std::size_t layer = 0; layer < cover.size(); ++layer) {
        cover[layer] = {batch.tables[layer], batch.rows.features(shapes.row(i), layer)};
        add_sizes(in_rows[layer], planar.total(layer, cover[layer].features.size()));
      }
      if (uses_ruler_) shares.row = sizes_by(std::cref(run_->ruler()));
      if (values_.add) values_.add(cover, shares, out);
      for (const int dimension : measured_) out.next().append_real(shares.row.drawn()[dimension]);
      if (has_ids_) out.ids.push_back(cover[0].table->ids[cover[0].features[0]]);
    }
    balance_.add(in_rows);
  }

  std::shared_ptr<const OverlayRun> run_;
  RowValues values_;
  Control control_;
  std::vector<int> measured_;  // dimensions
  bool uses_ruler_, has_ids_, has_colours_;
  ShapeStyle style_;
  DroppedPieces dropped_;
  AreaBalance balance_;
};

}  // namespace

Result row_result(std::shared_ptr<const OverlayRun> run, RowValues values, const Arguments& arguments,
                  const Context& context, std::optional<WkbType> polygons_as) {
  const Kinds kinds = polygons_as ? Kinds::polygons : run->kinds();
  const WkbType flat = polygons_as.value_or(run->row_type());
  if (arguments[option::measure] && kinds == Kinds::points)
    context.notes.warn(code::idle_option, "points have nothing to {option}", option::measure);
  if (SmallPieces::are_dropped(arguments) && kinds != Kinds::none && !includes(kinds, Kinds::polygons)) {
    context.notes.warn(code::idle_option,
                       "{option} and {other} leave out only polygons, and the result has {kinds}",
                       option::drop_area, option::drop_width, list_kinds(kinds));
  }
  const auto maker = std::make_shared<RowMaker>(std::move(run), std::move(values), kinds, arguments, context);
  return {maker->schema(flat), [maker](const BatchVisitor& visit) { maker->for_each_batch(visit); },
          [maker] { return maker->account(); }};
}

}  // namespace overlace::processing
