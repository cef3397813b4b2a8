// What the command line needs from the operating system.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace overlace::cli {

// The entry point of each system calls this with the words after the program's name, in UTF-8.
[[noreturn]] void run_program(const std::vector<std::string>& words);
bool stderr_is_terminal();
// The text is UTF-8, whatever the terminal's code page.
void write_to_stderr(std::string_view text);

// From now on Ctrl-C and its like ask the job to stop, and end the program if it has not within a second.
void catch_interrupts();
bool interrupted();
// Ends the program as the interrupt would have, so that a calling script stops too.
[[noreturn]] void exit_interrupted();

}  // namespace overlace::cli
