// What the operating system says and does about memory.
#pragma once
#include <string>

namespace overlace::processing {

// The bytes that this process could take now without swapping or passing a limit of its control groups.
// `root` is the folder that holds /proc and /sys.
std::size_t available_memory(const std::string& root = "");

// The bytes that the machine has, or fewer if this process may not address so many.
std::size_t physical_memory();

// Gives freed memory back, which the allocator might otherwise keep through the next stage.
void return_freed_memory();

}  // namespace overlace::processing
