// Finds what the user should be told about input features. Each flag depends only on what lies near one
// place, so the flags that the partitions of a divided job see add up to those of the whole map.
#pragma once
#include "labelling/labels.hpp"
#include "overlace/internal/fragments.hpp"

namespace overlace::detail {

struct ValidityFlags {
  enum Bit : std::uint8_t {
    has_point = 1,
    has_line = 2,
    has_ring = 4,
    has_length = 8,
    has_area = 16,
    had_area = 32,  // before a grid or a tolerance moved it
    invalid = 64,
    lost_part = 128,
  };
  // Two rings of one polygon that touch. A cycle of touches closes off part of the interior.
  struct Touch {
    u32 paths[2];
  };
  std::vector<Array<std::uint8_t>> bits;  // by layer and feature
  std::vector<Array<Touch>> touches;      // by layer; none if the partition's extent is everything
  std::vector<PartFate> fates;            // likewise none then
};

// Whether a line has a length, or is vertical, somewhere within the extent.
bool has_length_within(const Noded& noded, u32 path, const PartitionExtent& extent);
// Whether a ring's feature covers a face beside this edge of it, within the extent.
bool borders_own_face(const Dcel& dcel, std::span<const Cover> covers, const EdgeUse& use,
                      const PartitionExtent& extent);

// The flags of features that are not valid as given.
ValidityFlags find_faults(const Dcel& dcel, std::span<const Cover> covers, const PartitionExtent& extent,
                          Workers& workers);
// Adds the flags of what is left of each feature.
void find_remains(const Dcel& dcel, std::span<const Cover> covers, const PartitionExtent& extent,
                  ValidityFlags& flags);

// By layer, then feature.
std::vector<Remark> remarks_from(const ValidityFlags& flags);

}  // namespace overlace::detail
