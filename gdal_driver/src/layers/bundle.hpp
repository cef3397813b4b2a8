// The data files and the formats of a package that has its own GDAL and PROJ.
#pragma once

namespace overlace::driver {

// Points both at the package's files, whatever the environment says for other programs. Other datum grids
// stay in reach. Throws Failure if the files are missing, and does nothing in a build against the system's
// GDAL.
void use_bundled_data();

// To end a message about an unknown format with. It is empty in a build against the system's GDAL.
const char* lack_of_formats();

}  // namespace overlace::driver
