// Any layer, feature by feature through OGR.
#pragma once
#include "layers/input/row_filter.hpp"

namespace overlace::driver {

class OgrFeed : public Feed {
 public:
  OgrFeed(OpenLayer opened, const Input& input);

  std::optional<Box> extent() override;
  std::optional<std::size_t> count() override;
  bool has_spatial_index() override;
  void scan(const std::optional<Box>& window, Collector& collector) override;

 protected:
  // Gives the collector one feature, or the error that came with it.
  void deliver(OGRFeatureH feature, GdalErrors& errors, Collector& collector);
  // For a format that stores numbers as text: called with all cells of a feature in which GDAL misread one.
  std::function<void(GIntBig id, std::span<OGRField> cells, Collector&)> mend_numbers_;

  OpenLayer opened_;
  Input input_;
  std::vector<int> positions_;  // of the header's fields in the layer

 private:
  void check_filter();
  void set_filters(const std::optional<Box>& window, const std::string& where);

  std::string driver_;
  bool misread_ = false;
  // A caller's layer keeps its own filters, and a database gets no confined text, so ours is applied here.
  std::optional<RowFilter> own_filter_;
  std::vector<OGRField> all_cells_, cells_;
  std::vector<unsigned char> wkb_;
};

// Little-endian ISO WKB, or nothing for null. The bytes are in `buffer`.
std::span<const unsigned char> export_wkb(OGRGeometryH geometry, std::vector<unsigned char>& buffer);

}  // namespace overlace::driver
