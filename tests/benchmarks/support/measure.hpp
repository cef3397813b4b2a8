// Timing, and printing the results as Markdown tables.
#pragma once
#include <functional>
#include <string>
#include <vector>

namespace overlace::test {

// The seconds that the fastest of `runs` calls takes; no further call starts after two seconds.
// Wall time, or the CPU time of all threads if $OVERLACE_BENCHMARK_CPU is set, for a busy machine.
double best_seconds(const std::function<void()>& work, int runs = 3);

// Starts a table.
void print_header(const std::string& title, const std::vector<std::string>& columns);
void print_row(const std::vector<std::string>& cells);
// A row: the name, our time, then each peer's time with its ratio to ours. NaN prints as a dash.
void print_comparison(const std::string& name, double seconds, const std::vector<double>& peer_seconds);

std::string figure(double value);                         // "12.3": three digits, or all whole ones
std::string duration(double seconds);                     // "12.3 ms"
std::string ratio(double numerator, double denominator);  // "12.3x"

// Ends the program with status 1 unless `agree`: the time of a wrong answer means nothing.
void require_agreement(bool agree, const std::string& what);

// Whether the command line names this section, or none.
bool wanted(int argc, char** argv, const std::string& section);

}  // namespace overlace::test
