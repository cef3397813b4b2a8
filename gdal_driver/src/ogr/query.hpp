// From a dataset's name to a request: OVERLACE:words, or a .overlace file that holds the words.
#pragma once
#include "request/request.hpp"

namespace overlace::driver {

// By the name alone.
bool names_query(const char* name);

struct Query {
  processing::Request request;
  std::string layer_name;
};

// Throws UsageError or Failure.
Query read_query(const std::string& name);

}  // namespace overlace::driver
