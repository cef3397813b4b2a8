#include "batches/sorted_runs.hpp"

#include <algorithm>
#include <queue>

namespace overlace::processing {
namespace {

// Reads one run, whose file is open only while a page is fetched: there may be thousands.
class RunReader {
 public:
  explicit RunReader(std::string path) : path_(std::move(path)) {}

  // Goes on to the next row, and returns whether there is one.
  bool advance() {
    if (rest_.done() && !fetch_page()) return false;
    feature = rest_.one<FeatureIndex>();
    row = rest_.list<char>();
    return true;
  }

  FeatureIndex feature = 0;
  std::span<const char> row;

 private:
  bool fetch_page() {
    SpillReader file(path_);
    page_.clear();
    if (offset_ == file.size()) return false;
    file.append_to(page_, offset_, sizeof(std::size_t));
    const auto size = Unpacker(page_).one<std::size_t>();
    page_.clear();
    file.append_to(page_, offset_ + sizeof size, size);
    offset_ += sizeof size + size;
    rest_ = Unpacker(page_);
    return true;
  }

  std::string path_;
  std::size_t offset_ = 0;
  Bytes page_;
  Unpacker rest_{{}};
};

}  // namespace

RunWriter::RunWriter(const BatchJob& job, std::size_t partition, std::span<const Field> fields)
    : destination_(job.result_of(partition)),
      page_bytes_(std::clamp<std::size_t>(job.budget / 4 / job.extents.size(), 1 << 10, 1 << 18)),
      folder_({job.folder, true}),
      file_(folder_.path() + "/rows"),
      buffer_(fields) {}

void RunWriter::add(const BatchRows& rows, const Excerpt& own, const Control& control) {
  constexpr std::size_t at_once = 16;
  Bytes packed;
  for (std::size_t first = 0; first < rows.rows.size; first += at_once) {
    if (first % 1024 == 0) report_progress(control, 1);
    buffer_.clear();
    rows.rows.fill(first, std::min(first + at_once, rows.rows.size), buffer_);
    for (FeatureIndex row = 0; row < buffer_.shapes.size(); ++row) {
      packed.clear();
      pack_row(buffer_, row, packed);
      pack(own.number(rows.features[first + row]), page_);
      pack_list<char>(packed, page_);
      if (page_.size() >= page_bytes_) end_page();
    }
  }
  summary_.rows += rows.rows.size;
  summary_.findings.add(rows.findings);
}

void RunWriter::end_page() {
  if (page_.empty()) return;
  Bytes size;
  pack(page_.size(), size);
  file_.append(size);
  file_.append(page_);
  page_.clear();
}

void RunWriter::publish(std::size_t largest_weight) {
  end_page();
  file_.close();
  Bytes bytes;
  pack(summary_.rows, bytes);
  pack(largest_weight, bytes);
  pack_list<double>(summary_.findings.sums, bytes);
  pack_list<double>(summary_.findings.maxima, bytes);
  for (const std::vector<std::int64_t>& ids : summary_.findings.ids) pack_list<std::int64_t>(ids, bytes);
  write_spill_file<char>(folder_.path() + "/summary", bytes);
  folder_.publish_as(destination_);
}

RunSummary summarize_runs(const BatchJob& job) {
  RunSummary all;
  for (std::size_t partition = 0; partition < job.extents.size(); ++partition) {
    SpillReader file(job.result_of(partition) + "/summary");
    Unpacker in(file.view(0, file.size()));
    all.rows += in.one<std::size_t>();
    all.largest_weight = std::max(all.largest_weight, in.one<std::size_t>());
    BatchFindings findings{in.copied_list<double>(), in.copied_list<double>()};
    while (!in.done()) findings.ids.push_back(in.copied_list<std::int64_t>());
    all.findings.add(findings);
  }
  return all;
}

void merge_runs(const BatchJob& job, std::size_t rows, const BatchVisitor& visit) {
  std::vector<RunReader> runs;
  for (std::size_t partition = 0; partition < job.extents.size(); ++partition)
    runs.emplace_back(job.result_of(partition) + "/rows");
  const auto is_later = [](const RunReader* a, const RunReader* b) { return a->feature > b->feature; };
  std::priority_queue<RunReader*, std::vector<RunReader*>, decltype(is_later)> waiting(is_later);
  for (RunReader& run : runs)
    if (run.advance()) waiting.push(&run);

  const std::size_t most = std::clamp<std::size_t>(job.budget / 8, 1 << 16, 32 << 20);
  const auto share_before = [&](std::size_t row) { return rows ? double(row) / double(rows) : 0; };
  Bytes bytes;
  std::vector<std::size_t> starts;
  const auto fill = [&](std::size_t begin, std::size_t end, RowBuffer& out) {
    for (std::size_t row = begin; row < end; ++row) unpack_row(std::span(bytes).subspan(starts[row]), out);
  };
  std::size_t done = 0;
  do {
    bytes.clear();
    starts.clear();
    while (!waiting.empty() && bytes.size() < most) {
      RunReader* run = waiting.top();
      waiting.pop();
      starts.push_back(bytes.size());
      bytes.insert(bytes.end(), run->row.begin(), run->row.end());
      if (run->advance()) waiting.push(run);
    }
    visit({.size = starts.size(),
           .fill = fill,
           .from = share_before(done),
           .to = share_before(done + starts.size())});
    done += starts.size();
  } while (!waiting.empty());
}

}  // namespace overlace::processing
