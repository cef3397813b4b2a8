#include "benchmarks/support/measure.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace overlace::test {
namespace {

double clock_seconds() {
  static const bool cpu = std::getenv("OVERLACE_BENCHMARK_CPU") != nullptr;
  if (cpu) return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

double best_seconds(const std::function<void()>& work, int runs) {
  double best = HUGE_VAL, total = 0;
  for (int run = 0; run < runs && total < 2; ++run) {
    const double start = clock_seconds();
    work();
    const double seconds = clock_seconds() - start;
    best = std::min(best, seconds);
    total += seconds;
  }
  return best;
}

void print_header(const std::string& title, const std::vector<std::string>& columns) {
  std::printf("\n%s\n\n", title.c_str());
  print_row(columns);
  print_row(std::vector<std::string>(columns.size(), "---"));
}

void print_row(const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) std::printf("| %s ", cell.c_str());
  std::puts("|");
  std::fflush(stdout);
}

void print_comparison(const std::string& name, double seconds, const std::vector<double>& peer_seconds) {
  std::vector<std::string> cells{name, duration(seconds)};
  for (const double peer : peer_seconds)
    cells.push_back(std::isnan(peer) ? "-" : duration(peer) + " (" + ratio(peer, seconds) + ")");
  print_row(cells);
}

std::string figure(double value) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f", value < 10 ? 2 : value < 100 ? 1 : 0, value);
  return text.data();
}

std::string duration(double seconds) {
  if (seconds < 1e-6) return figure(seconds * 1e9) + " ns";
  if (seconds < 1e-3) return figure(seconds * 1e6) + " µs";
  return seconds < 1 ? figure(seconds * 1e3) + " ms" : figure(seconds) + " s";
}

std::string ratio(double numerator, double denominator) { return figure(numerator / denominator) + "x"; }

void require_agreement(bool agree, const std::string& what) {
  if (agree) return;
  std::fprintf(stderr, "The answers differ: %s\n", what.c_str());
  std::exit(1);
}

bool wanted(int argc, char** argv, const std::string& section) {
  return argc < 2 || std::find(argv + 1, argv + argc, section) != argv + argc;
}

}  // namespace overlace::test
