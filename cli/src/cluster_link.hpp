// How overlace-dask talks to this program. It is private to the two, which are installed together.
//
//   overlace --coordinate LEAST_PARTS TOOL ...   reads and plans, then prints "PARTS FOLDER" between two zero
//                                                bytes. It expects a line on its input for each part that is
//                                                done, then joins and writes. The input's end cancels it.
//   overlace --part FOLDER NUMBER                computes one part, on one thread.
#pragma once
#include <optional>
#include <span>

#include "request/context.hpp"

namespace overlace::cli {

using namespace processing;

// Takes the words of --coordinate off the front, if they are there.
std::optional<Cluster> take_cluster(std::span<const std::string>& words);

// False unless the words are those of --part.
bool compute_part_if_asked(std::span<const std::string> words);

}  // namespace overlace::cli
