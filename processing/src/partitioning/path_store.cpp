#include "partitioning/path_store.hpp"

#include <algorithm>
#include <cmath>

#include "overlace/internal/hilbert.hpp"
#include "overlace/internal/ring_nesting.hpp"

namespace overlace::processing {
namespace {

constexpr std::size_t page_bytes = 1 << 14;

// The records of one chunk, until they are packed.
class RecordList {
 public:
  using Form = PathRecord::Form;

  RecordList(const Layer& chunk, FeatureIndex first) : chunk_(chunk), first_(first) {
    for (FeatureIndex feature = 0; feature < chunk.size(); ++feature) add_feature(feature);
  }

  // Calls visit(box, bytes) for each. Outlines come last, as they would widen the pages of the others.
  template <class Visit>
  void pack_in_order(const Visit& visit) {
    const auto centre = [](const Box& box) {
      return Point{box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2};
    };
    Box frame;
    for (const Entry& entry : entries_) frame.add(centre(entry.head.box));
    const detail::HilbertCurve curve(frame);
    std::vector<std::uint64_t> order(entries_.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
      const PathRecord::Head& head = entries_[i].head;
      order[i] = std::uint64_t{head.form == Form::outline} << 63 | curve(centre(head.box)) >> 17 << 32 | i;
    }
    std::sort(order.begin(), order.end());
    Bytes bytes;
    for (const std::uint64_t rank : order) {
      const Entry& entry = entries_[rank & 0xffffffff];
      bytes.clear();
      pack_entry(entry, bytes);
      visit(entry.head.box, bytes);
    }
  }

 private:
  struct Entry {
    PathRecord::Head head;
    std::uint32_t extent;  // if it has a context
  };

  void add_feature(FeatureIndex feature) {
    const auto extent = static_cast<std::uint32_t>(extents_.size());
    const std::size_t paths = chunk_.path_count(feature);
    detail::KeyExtent whole;
    bool has_context = paths > 1;
    for (std::uint32_t place = 0, shell = 0; place < paths; ++place) {
      const Path path = chunk_.path(feature, place);
      if (path.kind == PathKind::shell) shell = place;
      const auto points = static_cast<std::uint32_t>(path.points.size());
      PathRecord::Head head{{},          first_ + feature,   place, shell, 0, points, path.kind,
                            Form::whole, ordinates_in(path), false};
      if (detail::blocks_in(path) > 0) {
        add_blocks(path, head);
        has_context = true;
      } else {
        head.box = extent_of(path.points);
      }
      head.has_context = has_context;
      whole.box.add(head.box);
      entries_.push_back({head, extent});
    }
    if (!has_context) return;
    whole.range.add(chunk_, feature);
    extents_.push_back(whole);
  }

  // Makes `head` that of the outline.
  void add_blocks(const Path& path, PathRecord::Head& head) {
    PathRecord::Head block = head;
    block.form = Form::block;
    for (; block.block < detail::blocks_in(path); ++block.block) {
      const std::span<const Point> points = detail::block_of(path, block.block, buffer_).points;
      block.points = static_cast<std::uint32_t>(points.size());
      block.box = extent_of(points);
      head.box.add(block.box);
      entries_.push_back({block, 0});
    }
    head.form = Form::outline;
    head.points = block.block + 1;
  }

  void pack_entry(const Entry& entry, Bytes& out) {
    const PathRecord::Head& head = entry.head;
    const Path path = chunk_.path(head.feature - first_, head.place);
    pack(head, out);
    if (head.has_context)
      pack(PathRecord::Context{extents_[entry.extent],
                               path.kind < PathKind::shell ? detail::precedence_of(path) : 0},
           out);
    pack_coordinates(head.form == Form::whole   ? path
                     : head.form == Form::block ? detail::block_of(path, head.block, buffer_)
                                                : detail::outline_of(path, buffer_),
                     out);
  }

  const Layer& chunk_;
  FeatureIndex first_;
  std::vector<Entry> entries_;
  std::vector<detail::KeyExtent> extents_;
  detail::PathBuffer buffer_;
};

}  // namespace

void pack_coordinates(const Path& path, Bytes& out) {
  pack_items(path.points, out);
  pack_items(path.z, out);
  pack_items(path.m, out);
}

Path unpack_coordinates(Unpacker& in, PathKind kind, std::size_t points, unsigned ordinates) {
  return {kind, in.items<Point>(points), in.items<double>(ordinates & 1 ? points : 0),
          in.items<double>(ordinates & 2 ? points : 0)};
}

Path with_ordinates(Path path, std::uint8_t ordinates, std::vector<double>& unknown) {
  if (ordinates_in(path) == ordinates) return path;
  unknown.assign(path.points.size(), std::nan(""));
  if (path.z.empty() && (ordinates & 1)) path.z = unknown;
  if (path.m.empty() && (ordinates & 2)) path.m = unknown;
  return path;
}

PathRecord::PathRecord(Unpacker& in)
    : head(in.one<Head>()),
      stored_context(head.has_context ? &in.one<Context>() : nullptr),
      path(unpack_coordinates(in, head.kind, head.points, head.ordinates)) {}

PathRecord::Context PathRecord::context() const {
  if (stored_context) return *stored_context;
  Context context{{head.box, {}}, path.kind < PathKind::shell ? detail::precedence_of(path) : 0};
  context.feature.range.add(path);
  return context;
}

void PathStore::add(const Layer& chunk, FeatureIndex first) {
  const std::size_t earlier = pages_.size();
  RecordList(chunk, first).pack_in_order([&](const Box& box, std::span<const char> bytes) {
    if (pages_.size() == earlier || pages_.back().size >= page_bytes) pages_.push_back({{}, file_.size(), 0});
    pages_.back().box.add(box);
    pages_.back().size += bytes.size();
    file_.append(bytes);
  });
}

std::vector<PathPage> PathStore::close() {
  file_.close();
  return std::move(pages_);
}

}  // namespace overlace::processing
