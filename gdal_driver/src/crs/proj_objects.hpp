// PROJ's own objects, for what GDAL does not pass on.
#pragma once
#include <proj.h>

#include <memory>

class OGRSpatialReference;

namespace overlace::driver {

template <auto destroy>
struct ProjDeleter {
  void operator()(auto* object) const { destroy(object); }
};
template <class Object, auto destroy>
using ProjPtr = std::unique_ptr<Object, ProjDeleter<destroy>>;
using ProjContext = ProjPtr<PJ_CONTEXT, proj_context_destroy>;
using ProjObject = ProjPtr<PJ, proj_destroy>;

// GDAL does not lend its own context, so this one is set up like it. It prints nothing.
ProjContext make_proj_context();
// Null if PROJ cannot read it.
ProjObject proj_object(PJ_CONTEXT* context, const OGRSpatialReference& crs);

}  // namespace overlace::driver
