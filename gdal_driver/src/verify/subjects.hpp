// The inputs as GEOS sees them.
#pragma once
#include <array>

#include "verify/geos.hpp"
#include "verify/verify.hpp"

namespace overlace::driver {

// One feature, or one group.
struct Subject {
  // By dimension; null where it has nothing. None overlaps one of more dimensions.
  std::array<Geos::Geometry, 3> parts;
  Box box;
  // For messages.
  std::string name;
  // Why GEOS could not read it, if so.
  std::string failure;
};

class SubjectLayer {
 public:
  SubjectLayer(const Geos& geos, const ResultUnderTest& result, std::size_t layer, const Control& control);

  std::size_t size() const { return subjects_.size(); }
  const Subject& operator[](std::size_t index) const { return subjects_[index]; }
  // Those whose boxes meet the geometry's, ascending. Throws GeosFailure if one could not be read.
  std::vector<FeatureIndex> near(Geos::View geometry) const;

 private:
  const Geos& geos_;
  std::vector<Subject> subjects_;
  std::vector<Geos::Geometry> diagonals_;
  std::shared_ptr<GEOSSTRtree> index_;
};

// The subject's lines and borders.
Geos::Geometry linework_of(const Geos& geos, const Subject& subject);

// What the checks of all kinds of claims work with.
struct Trial {
  const ResultUnderTest& result;
  const Origins& origins;
  const Geos& geos;
  std::vector<SubjectLayer> layers;
  Box box;
  // How far a border may be from where GEOS has it.
  double slack;
  Verification& findings;
};

// By its features, or else by its number.
std::string name_row(const Trial& trial, std::size_t row);

void check_selection(const Trial& trial, const Control& control);
void check_crossings(const Trial& trial, const Control& control);
// The rows without features: a polygonizing's faces, or a selection's gaps.
void check_voids(const Trial& trial);

}  // namespace overlace::driver
