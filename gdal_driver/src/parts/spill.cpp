#include "parts/spill.hpp"

#include "overlace/internal/ring_nesting.hpp"
#include "parts/budget.hpp"
#include "parts/system_memory.hpp"

namespace overlace::driver {
namespace {

// A tool that takes fields only through its options groups the features by them, and needs all at hand.
bool groups_by_fields(const Tool& tool, std::size_t input) {
  return !input_at(tool, input).uses_fields && std::ranges::any_of(tool.options, [&](const Option& option) {
    return option.type == OptionType::fields && option.input == input;
  });
}

// Workers cannot reach this machine's temporary folder, but may well reach the output's.
std::string spill_parent(const Job& job) {
  if (job.arguments.has("--temp-dir") || !job.cluster) return job.arguments.text("--temp-dir");
  return CPLGetDirname(job.request.output.c_str());
}

}  // namespace

SpilledLayer::SpilledLayer(const Plan& plan, std::size_t layer, Source& source, bool resident)
    : source_(source),
      resident_(resident),
      paths_(plan.file(layer, "paths")),
      values_(plan.file(layer, "")) {}

void SpilledLayer::add(const Source& chunk) {
  if ((features + chunk.ids.size()) >> 31)
    throw Failure(chunk.name + " is past a limit: a layer holds fewer than 2^31 features");
  paths_.add(chunk.shapes, static_cast<FeatureIndex>(features));
  values_.add(chunk);
  sample_.add(chunk.shapes.points());
  survey(chunk.shapes);
  if (!resident_ || &chunk == &source_) return;
  source_.ids.insert(source_.ids.end(), chunk.ids.begin(), chunk.ids.end());
  for (std::size_t i = 0; i < chunk.values.cells.size(); ++i) {
    source_.values.cells.push_back(
        copy_cell(chunk.fields[i % chunk.fields.size()].type, chunk.values.cells[i], source_.values));
  }
}

void SpilledLayer::survey(const Layer& shapes) {
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature) {
    add_sizes(sizes, planar_sizes(shapes, feature));
    has_multipart |= shapes.path_count(feature) > 1;
    for (std::size_t i = 0; i < shapes.path_count(feature); ++i) {
      const Path path = shapes.path(feature, i);
      const Kinds kind = kind_of_dimension(dimension_of(path.kind));
      if (includes(kinds_, kind) && (ordinates_in(path) & ~stored.ordinates) == 0) continue;
      kinds_ = kinds_ | kind;
      stored.ordinates |= ordinates_in(path);
      specimens_.add_feature();
      specimens_.add_path(detail::slice(path, 0, 1));
    }
  }
  features += shapes.size();
  vertices += shapes.points().size();
  overlay_size += overlay_bytes(shapes.points().size(), paths_in(shapes), stored.ordinates);
  extent.add(extent_of(shapes.points()));
}

void SpilledLayer::add_samples(std::vector<detail::WorkSample>& samples) const {
  for (const Point point : sample_.points)
    samples.push_back(
        {point, static_cast<double>(overlay_size) / static_cast<double>(sample_.points.size())});
}

void SpilledLayer::close() {
  stored.pages = paths_.close();
  values_.close();
  source_.shapes = std::move(specimens_);
  if (!resident_) load({}, source_);
}

Spill::Spill(Job& job) : folder(spill_parent(job)), budget(job.budget.value()) {
  require_divisible(job);
  const Plan names{folder.path()};
  layers.reserve(job.sources.size());
  for (std::size_t i = 0; i < job.sources.size(); ++i)
    layers.emplace_back(names, i, job.sources[i], groups_by_fields(*job.request.tool, i));
}

std::size_t Spill::chunk_points() const {
  // A vector that grows holds its points up to three times, and points that are features need more.
  constexpr std::size_t bytes_per_point = 128, most = 1 << 22;
  return std::min(std::max(budget, least_allowance / 16) / bytes_per_point / layers.size(), most);
}

void spill_sources(Job& job) {
  job.spill = std::make_shared<Spill>(job);
  for (std::size_t i = 0; i < job.sources.size(); ++i) {
    job.spill->layers[i].add(job.sources[i]);
    job.spill->layers[i].close();
  }
  return_freed_memory();
}

}  // namespace overlace::driver
