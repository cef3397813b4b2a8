// FlatGeobuf has its index before the features, and both in the order of a Hilbert curve. So the features
// wait in a file of their own until all are known.
#include <algorithm>

#include "layers/direct/direct_inserters.hpp"
#include "layers/direct/flatgeobuf_tables.hpp"
#include "layers/output/output_file.hpp"
#include "layers/output/value_warnings.hpp"
#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/hilbert.hpp"
#include "overlace/internal/parallel.hpp"

namespace overlace::driver {
namespace {

struct WaitingFeature {
  Box box;
  std::size_t offset;
  std::size_t size;
  std::uint64_t place = 0;  // along the curve
};

void sort_along_curve(std::vector<WaitingFeature>& features, const Box& extent) {
  const detail::HilbertCurve curve(extent);
  for (WaitingFeature& feature : features)
    feature.place =
        curve({feature.box.min.x / 2 + feature.box.max.x / 2, feature.box.min.y / 2 + feature.box.max.y / 2});
  std::ranges::sort(features, {},
                    [](const WaitingFeature& feature) { return std::pair(feature.place, feature.offset); });
}

// A packed R-tree, level by level from the root. A leaf has its feature's offset, and any other node the
// position of its first child.
void write_index(std::span<const WaitingFeature> features, OutputFile& file) {
  std::vector<std::vector<Box>> levels;  // from the one above the leaves
  for (std::size_t below = features.size(); levels.empty() || below > 1; below = levels.back().size()) {
    std::vector<Box> level(detail::block_count(below, flatgeobuf_node_size));
    for (std::size_t i = 0; i < below; ++i)
      level[i / flatgeobuf_node_size].add(levels.empty() ? features[i].box : levels.back()[i]);
    levels.push_back(std::move(level));
  }
  std::string bytes;
  const auto write_node = [&](const Box& box, std::uint64_t offset) {
    for (const double bound : {box.min.x, box.min.y, box.max.x, box.max.y}) append_number(bound, bytes);
    append_number(offset, bytes);
    if (bytes.size() > 1 << 16) file.write(bytes), bytes.clear();
  };
  for (std::size_t next_level = 0; !levels.empty(); levels.pop_back()) {
    const std::vector<Box>& level = levels.back();
    next_level += level.size();
    for (std::size_t i = 0; i < level.size(); ++i)
      write_node(level[i], next_level + i * flatgeobuf_node_size);
  }
  std::size_t offset = 0;
  for (const WaitingFeature& feature : features) write_node(feature.box, offset), offset += feature.size;
  file.write(bytes);
}

class FlatGeobufInserter : public Inserter {
 public:
  FlatGeobufInserter(const EmptyLayer& layer, const InsertTarget& target, RowEncoding& encoding)
      : target_(target),
        path_(layer.path),
        waiting_path_(path_ + ".rows"),
        header_(read_file(path_)),
        waiting_(waiting_path_, target.name) {
    encoding.winding = RowEncoding::Winding::as_given;
    encoding.set_records(
        [this](const Record& record, std::string& out) { header_.append_feature(record, out); });
    encoding.with_boxes = true;
  }

  void insert(const EncodedRows& rows) override {
    for (const EncodedRows::Row& row : rows.rows) {
      if (row.box.empty()) refuse_flatgeobuf_row(target_, features_.size() + 1);
      features_.push_back({row.box, size_ + row.begin, row.end - row.begin});
      extent_.add(row.box);
    }
    waiting_.write(rows.bytes);
    size_ += rows.bytes.size();
  }

  void finish() override {
    waiting_.close();
    if (!features_.empty()) write_file();
    VSIUnlink(waiting_path_.c_str());
  }

 private:
  void write_file() {
    constexpr std::size_t run_bytes = 1 << 23;
    sort_along_curve(features_, extent_);
    OutputFile file(path_, target_.name);
    file.write(header_.completed(features_.size(), extent_));
    write_index(features_, file);
    const FilePtr source(VSIFOpenL(waiting_path_.c_str(), "rb"));
    std::string run;
    for (std::size_t first = 0, end = 0; first < features_.size(); first = end) {
      std::size_t bytes = 0;
      while (end < features_.size() && bytes < run_bytes) bytes += features_[end++].size;
      run.resize(bytes);
      gather(std::span(features_).subspan(first, end - first), source.get(), run);
      file.write(run);
    }
    file.close();
  }

  // They are read in the order in which they lie, and neighbours on the map mostly lie side by side.
  void gather(std::span<const WaitingFeature> features, VSILFILE* source, std::string& run) const {
    std::vector<std::pair<const WaitingFeature*, char*>> moves;
    for (char* to = run.data(); const WaitingFeature& feature : features)
      moves.emplace_back(&feature, to), to += feature.size;
    std::ranges::sort(moves, {}, [](const auto& move) { return move.first->offset; });
    for (std::size_t at = SIZE_MAX; const auto& [feature, to] : moves) {
      if (!source || (at != feature->offset && VSIFSeekL(source, feature->offset, SEEK_SET) != 0) ||
          VSIFReadL(to, feature->size, 1, source) != 1)
        throw Failure(code::cannot_write, "cannot write {output}: its temporary file cannot be read",
                      target_.name);
      at = feature->offset + feature->size;
    }
  }

  InsertTarget target_;
  std::string path_, waiting_path_;
  FlatGeobufHeader header_;
  OutputFile waiting_;
  std::vector<WaitingFeature> features_;
  std::size_t size_ = 0;
  Box extent_;
};

}  // namespace

std::unique_ptr<Inserter> flatgeobuf_inserter(const EmptyLayer& layer, const InsertTarget& target,
                                              RowEncoding& encoding) {
  return std::make_unique<FlatGeobufInserter>(layer, target, encoding);
}

}  // namespace overlace::driver
