// Decides whether sheets are cheaper than one subdivision. A wrong guess costs time and adds or spares some
// vertices, but never changes what a row covers.
#include "sheets/plan.hpp"

namespace overlace::detail {
namespace {

using Form = SheetPlan::Form;

// From this degree on, a layer's own crossings cost more than a sheet for each feature.
constexpr double crowded_degree = 8;
// From this one on, they cost too much to find in each sheet.
constexpr double dense_degree = 32;

// Lines have no neighbours to fit, so any crossing is reason enough, unless there are so many lines that the
// sheets' fixed cost would show.
bool is_crowded(const Crowding& layer) {
  if (layer.has_polygons) return layer.degree() >= crowded_degree;
  const double crossings = layer.crossings * static_cast<double>(layer.segments);
  return crossings > 0 && static_cast<double>(layer.features) <= 1024 + crossings / dense_degree;
}

bool has_outline(const Crowding& layer) { return is_crowded(layer) && !layer.has_lines_or_points; }

bool has_layer(const std::vector<std::size_t>& layers, std::size_t layer) {
  return std::ranges::find(layers, layer) != layers.end();
}

// Lines take nothing from rows that are all polygons.
bool takes_nothing(const Crowding& mask, std::span<const Crowding> layers, const Rule& rule,
                   const Selection& selection) {
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    if (rule.keys_rows_by(layer) && layers[layer].has_lines_or_points) return false;
  return !mask.has_polygons && !selection.keep_lower_dimensions;
}

// What noding a layer against itself costs, counted in segments. A crossing costs about eight.
double cost_of_crossings(const Crowding& layer) {
  return 4 * layer.crossings * static_cast<double>(layer.segments);
}

// Whether a sheet for each pair of features is cheaper than finding the second layer's crossings. Such a
// sheet holds both features whole. If it has a polygon and they are of like size, it costs about as much as
// its row. Otherwise all possible pairs are counted.
bool are_pairs_cheaper(const Crowding& first, const Crowding& second) {
  constexpr double cost_of_a_sheet = 100;
  const auto size_of_each = [](const Crowding& layer) {
    return static_cast<double>(layer.segments) / static_cast<double>(layer.features);
  };
  const double a = size_of_each(first), b = size_of_each(second);
  if ((first.has_polygons || second.has_polygons) &&
      std::max(a, b) <= 16 * (std::min(a, b) + cost_of_a_sheet))
    return second.degree() >= crowded_degree;
  const double pairs = static_cast<double>(first.features) * static_cast<double>(second.features);
  return pairs * (a + b + cost_of_a_sheet) < cost_of_crossings(first) + cost_of_crossings(second);
}

// The most crowded layer that rows have features of, and the next if pairs are cheaper. Crowded lines that
// take nothing in a difference are set apart only to be checked.
std::vector<std::size_t> layers_to_set_apart(std::span<const Crowding> layers, const Selection& selection) {
  const Rule rule(selection.operation, layers.size());
  const auto is_idle = [&](std::size_t layer) {
    return selection.operation == Operation::difference &&
           takes_nothing(layers[layer], layers, rule, selection);
  };
  std::vector<std::size_t> apart;
  for (std::size_t layer = 0; layer < layers.size(); ++layer)
    if ((rule.keys_rows_by(layer) || is_idle(layer)) && is_crowded(layers[layer])) apart.push_back(layer);
  std::ranges::stable_sort(apart, std::greater<>(),
                           [&](std::size_t layer) { return layers[layer].degree(); });
  const bool in_pairs = apart.size() > 1 && are_pairs_cheaper(layers[apart[0]], layers[apart[1]]);
  apart.resize(std::min<std::size_t>(apart.size(), in_pairs ? 2 : 1));
  return apart;
}

class FamilyPlanner {
 public:
  FamilyPlanner(const SheetPlan& plan, std::span<const Crowding> layers, std::vector<std::size_t> apart)
      : plan_(plan),
        layers_(layers),
        family_{std::move(apart), std::vector(layers.size(), Form::absent)},
        whole_rule_(plan.selection.operation, layers.size()),
        rule_(rule_of(plan, family_)) {
    for (std::size_t layer = 0; layer < layers.size(); ++layer) family_.forms[layer] = form_of(layer);
  }

  const SheetPlan::Family& family() const { return family_; }

  // A family without rows still has its use if it is the one that checks and measures a layer.
  bool is_needed() const {
    return (family_.apart.size() < 2 || !rule_.empty()) &&
           std::ranges::any_of(family_.forms, [](Form form) { return form != Form::absent; });
  }

  // Each sheet nodes its surroundings anew. That does not pay if they are dense, or if they only mask and
  // have far more segments than the crowded layer has crossings. Nor does it where many lines would each find
  // the same crossings of other lines.
  bool is_too_dear() const {
    for (std::size_t layer = 0; layer < layers_.size() && !family_.apart.empty(); ++layer) {
      if (family_.forms[layer] != Form::given || has_layer(family_.apart, layer)) continue;
      const Crowding &crowded = layers_[family_.apart[0]], &other = layers_[layer];
      const auto segments = static_cast<double>(other.segments);
      const double in_one_subdivision =
          segments + static_cast<double>(crowded.segments) * (1 + crowded.crossings);
      if (other.degree() >= dense_degree ||
          (!rule_.keys_rows_by(layer) && segments * crowded.overlaps > 16 * in_one_subdivision))
        return true;
      if (!crowded.has_polygons && !other.has_polygons &&
          crowded.crossings * cost_of_crossings(other) > 4 * in_one_subdivision)
        return true;
    }
    return false;
  }

 private:
  Form form_of(std::size_t layer) const {
    const Crowding& crowding = layers_[layer];
    const bool masks_here = has_layer(plan_.apart, layer) && !has_layer(family_.apart, layer);
    // The single sheet checks and measures all layers that are not set apart, whether its rows need them or
    // not.
    const bool is_own = family_.apart.empty() ? !masks_here : has_layer(family_.apart, layer);
    if (!is_own &&
        (!rule_.reads(layer) || (masks_here && takes_nothing(crowding, layers_, rule_, plan_.selection))))
      return Form::absent;
    const bool acts_as_one = crowding.grouped || masks_here || !whole_rule_.keys_rows_by(layer);
    return acts_as_one && has_outline(crowding) ? Form::outline : Form::given;
  }

  const SheetPlan& plan_;
  std::span<const Crowding> layers_;
  SheetPlan::Family family_;
  Rule whole_rule_, rule_;
};

}  // namespace

Rule rule_of(const SheetPlan& plan, const SheetPlan::Family& family) {
  Rule rule(plan.selection.operation, family.forms.size());
  for (const std::size_t layer : plan.apart) rule.narrow(layer, has_layer(family.apart, layer));
  return rule;
}

// Under any other option, a feature's rows depend on its neighbours in its own layer.
bool SheetPlan::is_possible(const Selection& selection, const OverlayOptions& options) {
  return selection.overlaps == Overlaps::pairs && selection.boundary == Boundary::all && !selection.gaps &&
         selection.min_area == 0 && selection.min_width == 0 && options.grid == 0 && options.tolerance == 0 &&
         options.snap == 0;
}

SheetPlan::SheetPlan(std::span<const Crowding> layers, const Selection& asked, const OverlayOptions& options)
    : selection(asked) {
  if (!is_possible(selection, options)) return;
  apart = layers_to_set_apart(layers, selection);
  if (apart.empty() && std::ranges::none_of(layers, has_outline)) return;
  for (std::size_t subset = 0; subset < std::size_t{1} << apart.size(); ++subset) {
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < apart.size(); ++i)
      if (subset >> i & 1) chosen.push_back(apart[i]);
    const FamilyPlanner planner(*this, layers, std::move(chosen));
    if (planner.is_too_dear()) {
      families.clear();
      return;
    }
    if (planner.is_needed()) families.push_back(planner.family());
  }
}

bool SheetPlan::needs(std::size_t layer, Form form) const {
  return std::ranges::any_of(families, [&](const Family& family) { return family.forms[layer] == form; });
}

// Rounding may carry an outline's vertex a few pixels past the largest coordinate. If that passed a power of
// two, some sheets would choose larger pixels than others.
double SheetPlan::magnitude_for(double of_inputs) const {
  const auto has_outlines = [](const Family& family) {
    return std::ranges::count(family.forms, Form::outline) > 0;
  };
  if (std::ranges::none_of(families, has_outlines)) return of_inputs;
  return std::min(of_inputs * (1 + 0x1p-40), std::numeric_limits<double>::max());
}

}  // namespace overlace::detail
