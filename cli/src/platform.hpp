// What the command line needs from the operating system.
#pragma once
#include <string>
#include <vector>

namespace overlace::cli {

// The words after the program's name, in UTF-8.
std::vector<std::string> command_words(int argc, char** argv);
bool stderr_is_terminal();

// From now on Ctrl-C and its like ask the job to stop, and end the program if it has not within a second.
void catch_interrupts();
bool interrupted();
// Ends the program as the interrupt would have, so that a calling script stops too.
[[noreturn]] void exit_interrupted();

}  // namespace overlace::cli
