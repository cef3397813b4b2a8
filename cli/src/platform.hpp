// What the command line needs from the operating system.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace overlace::cli {

// Called first. Makes the process treat paths and streams alike on every system.
void prepare_process();
// The words after the program's name, in UTF-8.
std::vector<std::string> command_words(int argc, char** argv);
bool stderr_is_terminal();
// The text is UTF-8, whatever the terminal's code page.
void write_to_stderr(std::string_view text);

// From now on Ctrl-C and its like ask the job to stop, and end the program if it has not within a second.
void catch_interrupts();
bool interrupted();
// Ends the program as the interrupt would have, so that a calling script stops too.
[[noreturn]] void exit_interrupted();

}  // namespace overlace::cli
