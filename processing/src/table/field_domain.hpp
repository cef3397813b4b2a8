// The values that a field may have, as GeoPackage and File Geodatabase declare them.
#pragma once
#include <optional>
#include <string>
#include <vector>

namespace overlace::processing {

// Codes and bounds are text, which a writer reads as the type of the field that has the domain.
struct FieldDomain {
  enum class Kind { coded, range, glob };
  // What an editor does with the value when it splits or merges features. We only pass these on.
  enum class Split { default_value, duplicate, geometry_ratio };
  enum class Merge { default_value, sum, geometry_weighted };

  struct Code {
    std::string code;
    std::optional<std::string> label;
    friend bool operator==(const Code&, const Code&) = default;
  };
  struct Bound {
    std::string value;
    bool inclusive = true;
    friend bool operator==(const Bound&, const Bound&) = default;
  };

  std::string name, description;
  Kind kind = Kind::coded;
  std::vector<Code> codes;
  std::optional<Bound> min, max;
  std::string glob;
  Split split = Split::default_value;
  Merge merge = Merge::default_value;

  friend bool operator==(const FieldDomain&, const FieldDomain&) = default;
};

}  // namespace overlace::processing
