#include "overlaying/small_pieces.hpp"

#include <cmath>

#include "measuring/map_units.hpp"
#include "options/overlay_options.hpp"
#include "overlace/internal/shared_sizes.hpp"

namespace overlace::processing {
namespace {

// Of the part's rings: their area, or with `as_lines` their length.
double size_of_rings(const Shape& part, const Ruler& ruler, bool as_lines) {
  thread_local Layer rings;
  rings.clear();
  rings.add_feature();
  for (std::size_t i = part.first; i < part.end; ++i) {
    const Path ring = part.layer.path(part.feature, i);
    rings.add_path({as_lines ? PathKind::line : ring.kind, ring.points});
  }
  return ruler(rings, 0)[as_lines ? 1 : 2];
}

}  // namespace

bool SmallPieces::are_dropped(const Arguments& arguments) {
  return arguments[option::drop_area] || arguments[option::drop_width];
}

SmallPieces::SmallPieces(const Arguments& arguments, const Crs& crs, Ruler ruler)
    : ruler_(std::move(ruler)),
      area_(limit_of(option::drop_area, arguments[option::drop_area], crs)),
      width_(limit_of(option::drop_width, arguments[option::drop_width], crs)) {}

// Each piece is measured where it lies, so a size on the ground needs no one size in the map.
SmallPieces::Limit SmallPieces::limit_of(const Option& option, Quantity given, const Crs& crs) const {
  if (ruler_.is_on_ground() && given.unit == Quantity::Unit::metres) return {given.value, ruler_};
  const double in_map = in_map_units(option, given, crs);
  if (!ruler_.is_on_ground() || crs->is_geographic()) return {in_map, ruler_.planar()};
  return {in_map * std::pow(crs->unit(), option.type == OptionType::area ? 2 : 1), ruler_};
}

// A piece that has just the limit's size stays, whichever way its measuring rounds.
bool SmallPieces::is_small(const Shape& part) const {
  if (part.layer.path(part.feature, part.first).kind != PathKind::shell) return false;
  if (area_.size > 0 && !detail::nearly_reaches(size_of_rings(part, area_.ruler, false), area_.size))
    return true;
  return width_.size > 0 && !detail::nearly_reaches(2 * size_of_rings(part, width_.ruler, false),
                                                    width_.size * size_of_rings(part, width_.ruler, true));
}

double SmallPieces::area_of(const Shape& part) const { return size_of_rings(part, ruler_, false); }

}  // namespace overlace::processing
