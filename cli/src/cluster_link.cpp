#include "cluster_link.hpp"

#include <charconv>
#include <cstdio>

#include "batches/run_batches.hpp"
#include "layers/crs.hpp"
#include "overlace/internal/progress.hpp"
#include "partitioning/partition_task.hpp"
#include "platform.hpp"

namespace overlace::cli {
namespace {

std::size_t count_in_word(const std::string& word) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), count);
  if (error != std::errc() || end != word.data() + word.size())
    throw UsageError(code::bad_call, "'{word}' is not a count", word);
  return count;
}

void await_parts(const std::string& folder, std::size_t parts, const Control& control) {
  std::printf("%c%zu %s%c", 0, parts, folder.c_str(), 0);
  std::fflush(stdout);
  for (std::size_t done = 0; done < parts;) {
    const int letter = std::getchar();
    if (letter == EOF) throw Failure(code::interrupted, "the job was given up; nothing was written");
    done += letter == '\n';
    report_progress(control, static_cast<double>(done) / static_cast<double>(parts));
  }
}

}  // namespace

std::optional<Cluster> take_cluster(std::span<const std::string>& words) {
  if (words.size() < 3 || words[0] != "--coordinate") return std::nullopt;
  const Cluster cluster{count_in_word(words[1]), await_parts};
  words = words.subspan(2);
  return cluster;
}

bool compute_part_if_asked(std::span<const std::string> words) {
  if (words.size() != 3 || words[0] != "--part") return false;
  catch_interrupts();
  const Control control{1, [](double) { return !interrupted(); }};
  if (BatchJob::is_in(words[1]))
    compute_batches(words[1], count_in_word(words[2]), driver::parse_crs, control);
  else
    compute_partition(words[1], count_in_word(words[2]), control);
  return true;
}

}  // namespace overlace::cli
