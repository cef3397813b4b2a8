// The one PostgreSQL table that an output names. GDAL would look for it in any letter case and without
// regard to -lco SCHEMA, and would drop it together with all that depends on it.
#pragma once
#include "layers/output/format.hpp"

namespace overlace::driver {

// All of it throws Failure.
class PostgisTable {
 public:
  PostgisTable(GDALDatasetH dataset, const std::string& layer_name, const Format& format);

  // Null if there is no such table.
  OGRLayerH layer() const;
  // Sets the layer options that lead GDAL to this table, and calls `replace` with the name to give GDAL.
  // Throws if an earlier table could be dropped only along with views or foreign keys.
  void create(CPLStringList& layer_options, const std::string& doing,
              const std::function<void(const std::string& name)>& replace) const;

 private:
  bool exists() const;
  std::string qualified(const std::string& table) const;
  void check_can_be_dropped(const std::string& doing) const;

  GDALDatasetH dataset_;
  std::string schema_, table_;
  bool in_current_schema_;
};

}  // namespace overlace::driver
