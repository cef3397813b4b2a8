// Any bytes are refused, or give a feature that survives being written and read again.
#include <algorithm>
#include <stdexcept>

#include "overlace/internal/byte_order.hpp"
#include "overlace/internal/ring_nesting.hpp"
#include "overlace/internal/wkb.hpp"
#include "require.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace overlace;
  using test::require;
  Layer layer;
  try {
    const std::span bytes(data, size);
    read_wkb(size > 0 && data[0] == 'G' ? geopackage_wkb(bytes) : bytes, layer);
  } catch (const std::logic_error&) {
    require(layer.size() == 0 && layer.points().empty(), "a refusal leaves the layer as it was");
    return 0;
  }
  const auto written = [](const Layer& from) {
    std::string wkb;
    write_wkb({from, 0}, WkbType::any, from.has_z(), from.has_m(), wkb);
    return wkb;
  };
  const std::string wkb = written(layer);
  Layer again;
  read_wkb(as_bytes(wkb), again);
  require(written(again) == wkb && again.path_count(0) == layer.path_count(0), "the feature comes back");

  Layer nested;
  nest_rings(layer, 0, nested);
  require(nested.points().size() == layer.points().size(), "nesting keeps every ring");
  require(layer.points().empty() || meets_box(layer, 0, layer.bounds(0)), "a feature meets its own box");
  return 0;
}
