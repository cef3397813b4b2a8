#include "layers/table.hpp"
