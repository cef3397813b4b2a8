// Field domains, from and to the datasets that hold them.
#pragma once
#include "layers/handles.hpp"

namespace overlace::driver {

// Gives each of the layer's fields, which `fields` are, its domain. `dataset` may be null.
void read_domains(GDALDatasetH dataset, OGRLayerH layer, std::vector<Field>& fields);

// Sees that the dataset has the field's domain, and returns its name there: another, if its own is taken by
// one that allows other values. Throws Failure with the dataset's reason.
std::string add_domain(GDALDatasetH dataset, const Field& field);

}  // namespace overlace::driver
