#include "partitioning/result_file.hpp"

#include "overlace/internal/sizes.hpp"

namespace overlace::processing {
namespace {

struct PackedPath {
  std::uint32_t points;
  PathKind kind;
  std::uint8_t ordinates;
};

}  // namespace

void ResultWriter::add(ResultBlock block, std::span<const char> bytes) {
  if (bytes.empty()) return;
  const std::lock_guard lock(mutex_);
  block.offset = file_.size();
  block.size = bytes.size();
  blocks_.push_back(block);
  file_.append(bytes);
}

void ResultWriter::close() {
  std::ranges::stable_sort(blocks_, {}, &ResultBlock::rank);
  Bytes index;
  pack_list<ResultBlock>(blocks_, index);
  pack(file_.size(), index);
  file_.append(index);
  file_.close();
}

std::vector<ResultBlock> ResultReader::blocks() {
  const auto start = item<std::size_t>(size() / sizeof(std::size_t) - 1);
  return Unpacker(view(start, size() - start)).copied_list<ResultBlock>();
}

std::uint8_t pack_shape(const Layer& layer, Bytes& out) {
  const auto feature = static_cast<FeatureIndex>(layer.size() - 1);
  pack(std::size_t{0}, out);
  const std::size_t start = out.size();
  std::uint8_t dimensions = 0;
  for (std::size_t i = 0; i < layer.path_count(feature); ++i) {
    const Path path = layer.path(feature, i);
    pack(PackedPath{static_cast<std::uint32_t>(path.points.size()), path.kind, ordinates_in(path)}, out);
    pack_coordinates(path, out);
    dimensions |= 1U << dimension_of(path.kind);
  }
  const std::size_t size = out.size() - start;
  std::memcpy(out.data() + start - sizeof size, &size, sizeof size);
  return dimensions;
}

void unpack_shape(std::span<const char> bytes, Layer& out) {
  out.add_feature();
  for (Unpacker in(bytes); !in.done();) {
    const PackedPath& head = in.one<PackedPath>();
    out.add_path(unpack_coordinates(in, head.kind, head.points, head.ordinates));
  }
}

}  // namespace overlace::processing
