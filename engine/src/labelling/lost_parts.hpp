// Finds the features that lose a whole polygon or line when a grid or a tolerance moves them.
#pragma once
#include "labelling/remarks.hpp"

namespace overlace::detail {

// What a partition sees of each path, as bits of PartFate. A polygon's bits are those of its shell.
// `size_bit` is the one to set for a part that has an area or a length within the extent.
Array<std::uint8_t> survey_parts(const Dcel& dcel, std::span<const Cover> covers,
                                 const PartitionExtent& extent, PartFate::Bit size_bit);

// Lists the parts that are lost, and those whose fate also depends on other partitions.
std::vector<PartFate> part_fates(const Paths& paths, std::span<const std::uint8_t> before,
                                 std::span<const std::uint8_t> after);

// Flags each feature with a part that had a size in some partition and has none left in any.
void flag_lost_parts(std::vector<PartFate> fates, ValidityFlags& flags);

}  // namespace overlace::detail
