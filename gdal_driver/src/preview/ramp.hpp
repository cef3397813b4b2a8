// Colours for numbers.
#pragma once
#include "preview/legend.hpp"

namespace overlace::driver {

// The least and the greatest of some numbers, and an even sample of them.
class NumberSample {
 public:
  // The number must be finite.
  void add(double number);
  // Ascending.
  std::vector<double> sorted() const;

 private:
  std::vector<double> kept_;
  double least_ = HUGE_VAL, greatest_ = -HUGE_VAL;
  std::size_t count_ = 0, stride_ = 1;
};

// Runs evenly between round numbers. Where that would give most rows one colour, as populations do, it runs
// between rounded quantiles instead.
class Ramp {
 public:
  // The sample needs two different numbers. Heights are pale at the top, and other values are deep.
  Ramp(const NumberSample& sample, bool of_heights);

  Colour operator()(double number) const;
  void describe(Legend& legend) const;

 private:
  Colour colour_at(double share) const;

  // Ascending. They divide the ramp into equal stretches.
  std::vector<double> stops_;
  bool of_heights_;
};

}  // namespace overlace::driver
