// A result in memory as a read-only OGR layer. Feature ids count from 1, unless the rows have their own.
#pragma once
#include <ogrsf_frmts.h>

#include <unordered_map>

#include "layers/memory_table.hpp"
#include "overlace/internal/box_index.hpp"

// GDAL 3.12 made its getters const.
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
#define OVERLACE_GETTER const
#else
#define OVERLACE_GETTER
#endif

namespace overlace::driver {

class ResultLayer final : public OGRLayer {
 public:
  // The fields' domains are added to `owner`.
  ResultLayer(const std::string& name, MemoryTable table, GDALDataset& owner);

  OVERLACE_GETTER OGRFeatureDefn* GetLayerDefn() OVERLACE_GETTER override { return definition_.get(); }
  int TestCapability(const char* capability) OVERLACE_GETTER override;
  void ResetReading() override;
  OGRFeature* GetNextFeature() override;
  OGRErr SetNextByIndex(GIntBig index) override;
  OGRFeature* GetFeature(GIntBig id) override;
  GIntBig GetFeatureCount(int force) override;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)
  OGRErr IGetExtent(int, OGREnvelope* extent, bool) override { return whole_extent(extent); }
#else
  OGRErr GetExtent(OGREnvelope* extent, int) override { return whole_extent(extent); }
  OGRErr GetExtent(int field, OGREnvelope* extent, int force) override {
    return OGRLayer::GetExtent(field, extent, force);
  }
#endif

 private:
  struct ReleaseDefinition {
    void operator()(OGRFeatureDefn* definition) const { definition->Release(); }
  };

  bool is_filtered() const { return m_poFilterGeom || m_poAttrQuery; }
  OGRErr whole_extent(OGREnvelope* extent) const;
  std::unique_ptr<OGRFeature> feature_at(std::size_t row) const;
  // The next row whose box meets the spatial filter's.
  std::optional<std::size_t> next_row();

  MemoryTable table_;
  std::unordered_map<GIntBig, std::size_t> row_of_id_;
  std::unique_ptr<OGRFeatureDefn, ReleaseDefinition> definition_;
  // The index is over the rows that have a shape.
  std::vector<std::uint32_t> indexed_rows_;
  std::optional<detail::BoxIndex> index_;
  Box extent_;
  std::optional<std::vector<std::uint32_t>> candidates_;
  std::size_t next_ = 0;
};

}  // namespace overlace::driver
