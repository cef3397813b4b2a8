#include "partitioning/spill.hpp"

#include "partitioning/budget.hpp"
#include "partitioning/system_memory.hpp"

namespace overlace::processing {
namespace {

const TemporaryPlace& place_to_spill(const MemoryLimit& limit) {
  if (limit.refusal) throw Failure(*limit.refusal);
  return limit.temporary;
}

}  // namespace

SpilledLayer::SpilledLayer(const Plan& plan, std::size_t layer, const MemoryLimit& limit)
    : resident_(std::ranges::count(limit.resident_inputs, layer) > 0),
      paths_(plan.file(layer, "paths")),
      values_(plan.file(layer, "")) {
  if (limit.in_batches) features_.emplace(plan.file(layer, ""));
}

void SpilledLayer::add(const Table& chunk) {
  if ((survey.features + chunk.size()) >> 31)
    throw Failure(code::past_limit, "{input} is past a limit: a layer holds fewer than 2^31 features",
                  chunk.name);
  const Layer& shapes = chunk.shapes;
  if (features_) {
    features_->add(chunk);
  } else {
    paths_.add(shapes, static_cast<FeatureIndex>(survey.features));
    values_.add(chunk);
  }
  sample_.add(shapes.points());
  survey.add(shapes);
  for (FeatureIndex feature = 0; feature < shapes.size(); ++feature)
    add_sizes(sizes, planar_sizes(shapes, feature));
  stored.ordinates = (survey.has_z ? 1 : 0) | (survey.has_m ? 2 : 0);
  overlay_size += overlay_bytes(shapes.points().size(), paths_in(shapes), stored.ordinates);
}

void SpilledLayer::add_samples(std::vector<detail::WorkSample>& samples) const {
  for (const Point point : sample_.points)
    samples.push_back(
        {point, static_cast<double>(overlay_size) / static_cast<double>(sample_.points.size())});
}

void SpilledLayer::close() {
  stored.pages = paths_.close();
  values_.close();
  if (features_) catalogue = features_->close();
}

Spill::Spill(std::size_t inputs, const MemoryLimit& limit)
    : folder(place_to_spill(limit)), budget(limit.budget.value()) {
  const Plan names{folder.path()};
  layers.reserve(inputs);
  for (std::size_t i = 0; i < inputs; ++i) layers.emplace_back(names, i, limit);
}

InputSpiller::InputSpiller(Inputs headers) : inputs_(std::move(headers)) {
  return_freed_memory();
  inputs_.spill = std::make_shared<Spill>(inputs_.tables.size(), inputs_.limit);
}

std::size_t InputSpiller::chunk_points() const {
  // A vector that grows holds its points up to three times, and points that are features need more.
  constexpr std::size_t bytes_per_point = 128, most = 1 << 22;
  return std::min(
      std::max(inputs_.spill->budget, least_allowance / 16) / bytes_per_point / inputs_.tables.size(), most);
}

void InputSpiller::add(std::size_t input, const Table& chunk) {
  SpilledLayer& layer = inputs_.spill->layers[input];
  layer.add(chunk);
  for (std::size_t row = 0; layer.resident() && row < chunk.size(); ++row)
    inputs_.tables[input].append_values(chunk, row);
}

Inputs InputSpiller::finish() && {
  for (std::size_t i = 0; i < inputs_.tables.size(); ++i) {
    SpilledLayer& layer = inputs_.spill->layers[i];
    layer.close();
    layer.survey.complete(inputs_.tables[i].declared_type);
    inputs_.spilled_surveys.push_back(layer.survey);
  }
  return_freed_memory();
  return std::move(inputs_);
}

Inputs spill_inputs(Inputs whole) {
  Inputs headers{.limit = whole.limit};
  for (const Table& table : whole.tables) headers.tables.push_back(without_rows(table));
  InputSpiller spiller(std::move(headers));
  for (std::size_t i = 0; i < whole.tables.size(); ++i) spiller.add(i, std::exchange(whole.tables[i], {}));
  return std::move(spiller).finish();
}

}  // namespace overlace::processing
