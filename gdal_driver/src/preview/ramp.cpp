#include "preview/ramp.hpp"

namespace overlace::driver {
namespace {

constexpr int ramp_stretches = 6;

double power_of_ten_below(double number) { return std::pow(10, std::floor(std::log10(number))); }

std::vector<double> even_stops(double least, double greatest) {
  const double exact = greatest / ramp_stretches - least / ramp_stretches, power = power_of_ten_below(exact);
  const double step = power * (exact > 5 * power ? 10 : exact > 2 * power ? 5 : exact > power ? 2 : 1);
  const double first = std::floor(least / step);
  std::vector<double> stops;
  for (int i = 0; i <= ramp_stretches + 1 && (i == 0 || stops.back() < greatest); ++i)
    stops.push_back((first + i) * step);
  return stops;
}

// Each is rounded by less than its distance from its neighbours. The ends are rounded outwards.
std::vector<double> quantile_stops(std::span<const double> sorted) {
  std::vector<double> exact, stops;
  for (int i = 0; i <= ramp_stretches; ++i) exact.push_back(sorted[(sorted.size() - 1) * i / ramp_stretches]);
  exact.erase(std::unique(exact.begin(), exact.end()), exact.end());
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const bool is_last = i + 1 == exact.size();
    const double room =
        std::min(i > 0 ? exact[i] - exact[i - 1] : HUGE_VAL, is_last ? HUGE_VAL : exact[i + 1] - exact[i]);
    const double step = power_of_ten_below(room / 2), steps = exact[i] / step;
    stops.push_back(step * (i == 0 ? std::floor(steps) : is_last ? std::ceil(steps) : std::round(steps)));
  }
  return stops;
}

// Whether most of the different numbers lie within a tenth of the range.
bool is_lopsided(std::span<const double> sorted) {
  const std::size_t most = sorted.size() * 2 / 3;
  for (std::size_t i = 0; i + most < sorted.size(); ++i)
    if (sorted[i + most] - sorted[i] < sorted.back() / 10 - sorted.front() / 10) return true;
  return false;
}

}  // namespace

void NumberSample::add(double number) {
  least_ = std::min(least_, number), greatest_ = std::max(greatest_, number);
  if (count_++ % stride_ == 0) kept_.push_back(number);
  if (kept_.size() < 1 << 16) return;
  for (std::size_t i = 0; 2 * i < kept_.size(); ++i) kept_[i] = kept_[2 * i];
  kept_.resize(kept_.size() / 2);
  stride_ *= 2;
}

std::vector<double> NumberSample::sorted() const {
  std::vector<double> numbers = kept_;
  if (count_ > 0) numbers.insert(numbers.end(), {least_, greatest_});
  std::ranges::sort(numbers);
  return numbers;
}

Ramp::Ramp(const NumberSample& sample, bool of_heights) : of_heights_(of_heights) {
  // Otherwise a common value, such as 0, would take most of the quantiles.
  std::vector<double> numbers = sample.sorted();
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  stops_ = !of_heights && is_lopsided(numbers) ? quantile_stops(numbers)
                                               : even_stops(numbers.front(), numbers.back());
  // Rounding fails for numbers that differ only in their last bits, or are near the limits of a double.
  const auto fails = [](double stop, double next) { return !(stop < next) || !std::isfinite(next - stop); };
  if (stops_.size() < 2 || std::ranges::adjacent_find(stops_, fails) != stops_.end())
    stops_ = {numbers.front(), numbers.back()};
}

Colour Ramp::colour_at(double share) const {
  share = std::fmin(1, std::fmax(0, share));
  // The deepest part is left out of a terrain, whose shadows need room.
  return ramp_colour(of_heights_ ? 0.8 * (1 - share) : share);
}

Colour Ramp::operator()(double number) const {
  const std::size_t above = std::upper_bound(stops_.begin() + 1, stops_.end() - 1, number) - stops_.begin();
  const double within = (number / 2 - stops_[above - 1] / 2) / (stops_[above] / 2 - stops_[above - 1] / 2);
  return colour_at((above - 1 + within) / (stops_.size() - 1));
}

void Ramp::describe(Legend& legend) const {
  constexpr int shades = 128;
  for (int i = 0; i < shades; ++i) legend.ramp.push_back(colour_at(i / (shades - 1.0)));
  legend.ticks = legend_numbers(stops_);
}

}  // namespace overlace::driver
