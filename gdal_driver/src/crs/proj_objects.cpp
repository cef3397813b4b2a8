#include "crs/proj_objects.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ogr_spatialref.h>

namespace overlace::driver {

ProjContext make_proj_context() {
  ProjContext context(proj_context_create());
  if (!context) throw std::bad_alloc();
  proj_log_func(context.get(), nullptr, [](void*, int, const char*) {});
  const CPLStringList paths(OSRGetPROJSearchPaths());
  if (!paths.empty()) proj_context_set_search_paths(context.get(), paths.size(), paths.List());
  proj_context_set_enable_network(context.get(), OSRGetPROJEnableNetwork());
  return context;
}

ProjObject proj_object(PJ_CONTEXT* context, const OGRSpatialReference& crs) {
  char* text = nullptr;
  const char* const options[] = {"FORMAT=WKT2_2019", nullptr};
  crs.exportToWkt(&text, options);
  ProjObject object(proj_create(context, text ? text : ""));
  CPLFree(text);
  return object;
}

}  // namespace overlace::driver
