// The errors that end a job.
#pragma once
#include <stdexcept>

#include "diagnostics/codes.hpp"
#include "diagnostics/message.hpp"

namespace overlace::processing {

// An error, a warning or a line of the summary.
struct Diagnostic {
  template <class... Values>
  Diagnostic(Code kind, Pattern<sizeof...(Values)> pattern, const Values&... values)
      : code(kind), message(pattern, values...) {}
  Diagnostic(Code kind, Message sentence) : code(kind), message(std::move(sentence)) {}

  Code code;
  Message message;
};

// what() is the message in the command line's terms.
class Error : public std::runtime_error {
 public:
  template <class... Values>
  Error(Code code, Pattern<sizeof...(Values)> pattern, const Values&... values)
      : Error(Diagnostic(code, pattern, values...)) {}
  explicit Error(Diagnostic diagnostic)
      : std::runtime_error(diagnostic.message.text()), diagnostic_(std::move(diagnostic)) {}

  const Diagnostic& diagnostic() const { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

// The job could not be done: exit status 1.
struct Failure : Error {
  using Error::Error;
};

// The job was asked for wrongly: exit status 2.
struct UsageError : Error {
  using Error::Error;
};

// That of an Error, or else one that is made from what the standard library or the engine threw.
Diagnostic diagnostic_of(const std::exception& error);

}  // namespace overlace::processing
