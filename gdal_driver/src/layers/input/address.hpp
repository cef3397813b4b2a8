// What the keys after the bars in an input's name ask for.
#pragma once
#include "layers/reader.hpp"

namespace overlace::driver {

// With the dataset as its name, and the layer and the filter in their places.
Input split_name(Input input);

// The field that |idfield= asks for, and its place among those that are read.
struct IdField {
  std::string name;
  std::size_t position = 0;

  void add_to(Table& source) const;
};

// Takes it out of the input's choice of fields, as the file has no such field.
std::optional<IdField> take_id_field(Input& input);

}  // namespace overlace::driver
