#include "partitioning/crowded_layers.hpp"

#include <algorithm>
#include <mutex>

#include "overlace/internal/parallel.hpp"
#include "partitioning/attempt.hpp"
#include "partitioning/budget.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

// Calls visit(record, offset, size) for each short path and each block of a long one.
template <class Visit>
void for_each_stored_stretch(const Plan& plan, std::size_t layer, const Control& control,
                             const Visit& visit) {
  SpillReader file(plan.file(layer, "paths"));
  for (const PathPage& page : plan.layers[layer].pages) {
    report_progress(control, 0);
    for (Unpacker in(file.view(page.offset, page.size)); !in.done();) {
      const std::size_t left = in.rest().size();
      const PathRecord record(in);
      if (record.head.form != PathRecord::Form::outline)
        visit(record, page.offset + page.size - left, left - in.rest().size());
    }
  }
}

// Reads a stored layer's features in any order, from any thread. It holds 24 bytes for each record.
class StoredFeatures {
 public:
  StoredFeatures(const Plan& plan, std::size_t layer, const Control& control)
      : ordinates_(plan.layers[layer].ordinates), file_(plan.file(layer, "paths")) {
    for_each_stored_stretch(
        plan, layer, control, [&](const PathRecord& record, std::size_t offset, std::size_t size) {
          const PathRecord::Head& head = record.head;
          index_.push_back({head.feature, head.place, head.block, static_cast<std::uint32_t>(size), offset});
        });
    std::sort(index_.begin(), index_.end());
  }

  void copy(FeatureIndex feature, Layer& out) {
    const Bytes bytes = records_of(feature);
    detail::PathBuffer path;
    std::vector<double> unknown;
    PathKind kind = PathKind::shell;
    const auto finish_path = [&] {
      if (!path.points.empty()) out.add_path(with_ordinates(path.as(kind), ordinates_, unknown));
      path.clear();
    };
    out.add_feature();
    for (Unpacker in(bytes); !in.done();) {
      const PathRecord record(in);
      // A block begins with the last point of the one before.
      const std::size_t repeated = record.head.block > 0;
      if (repeated == 0) finish_path();
      kind = record.head.kind;
      path.append(detail::slice(record.path, repeated, record.head.points - repeated));
    }
    finish_path();
  }

 private:
  struct Entry {
    std::uint32_t feature, place, block, size;
    std::size_t offset;
    friend auto operator<=>(const Entry&, const Entry&) = default;
  };

  Bytes records_of(FeatureIndex feature) {
    Bytes bytes;
    auto entry = std::ranges::lower_bound(index_, feature, {}, &Entry::feature);
    const std::lock_guard lock(reading_);
    for (; entry != index_.end() && entry->feature == feature; ++entry)
      file_.append_to(bytes, entry->offset, entry->size);
    return bytes;
  }

  std::uint8_t ordinates_;
  std::vector<Entry> index_;
  std::mutex reading_;
  SpillReader file_;
};

detail::Outline outline_of_stored(const Plan& plan, std::size_t layer, const OverlayOptions& given,
                                  const Control& control) {
  StoredFeatures stored(plan, layer, control);
  const detail::FeatureSource source{plan.layers[layer].crowding.features,
                                     [&](FeatureIndex feature, Layer& out) { stored.copy(feature, out); }};
  std::span<const FeatureIndex> groups;
  if (plan.layers[layer].grouped) groups = given.groups[layer];
  OverlayOptions options = plan.overlay_options();
  options.max_crossings = std::min(options.max_crossings, available_memory() / bytes_per_crossing);
  options.control = control;
  auto [outline, limit] = attempt([&] { return detail::outline_of_layer(source, layer, groups, options); });
  if (!outline) throw Failure(code::past_limit, "{cause}", limit);
  return std::move(*outline);
}

}  // namespace

void survey_stored_layers(const Spill& spill, Plan& plan, const Control& control) {
  const OverlayQuery& query = plan.settings.query;
  if (query.kind != ResultKind::selection ||
      !detail::SheetPlan::is_possible(query.selection, plan.overlay_options()))
    return;
  detail::Workers workers(control);
  const Control polling{1, [&](double) { return workers.poll(), true; }};
  workers.for_each(plan.layers.size(), 1, [&](std::size_t layer) {
    const auto stretches = [&](const std::function<void(const detail::PathStretch&)>& visit) {
      for_each_stored_stretch(plan, layer, polling, [&](const PathRecord& record, std::size_t, std::size_t) {
        const PathRecord::Head& head = record.head;
        visit({head.feature, head.kind, record.path.points,
               head.form == PathRecord::Form::whole && head.kind >= PathKind::shell});
      });
    };
    plan.layers[layer].crowding =
        detail::survey_crowding(spill.layers[layer].survey.features, plan.layers[layer].grouped, stretches);
  });
}

std::size_t store_outline(Plan& plan, std::size_t layer, const OverlayOptions& given,
                          std::vector<detail::WorkSample>& samples, const Context& context) {
  const detail::Outline outline = outline_of_stored(plan, layer, given, context.share(0, 0));
  plan.outline_flags.insert(plan.outline_flags.end(), outline.flags.begin(), outline.flags.end());
  PathStore store(plan.file(layer, "outline"));
  store.add(outline.shapes, 0);
  plan.layers[layer].outline_pages = store.close();

  const std::size_t bytes =
      overlay_bytes(outline.shapes.points().size(), paths_in(outline.shapes), plan.layers[layer].ordinates);
  if (bytes > plan.settings.allowance) {
    context.notes.warn(code::past_limit,
                       "the union of a layer's overlapping polygons is made in one piece and takes up to "
                       "{memory}, so the job may pass its memory limit",
                       spell_bytes(bytes));
  }
  VertexSample sample;
  sample.add(outline.shapes.points());
  for (const Point point : sample.points)
    samples.push_back({point, static_cast<double>(bytes) / static_cast<double>(sample.points.size())});
  return bytes;
}

}  // namespace overlace::processing
