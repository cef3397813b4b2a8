#pragma once
#include "mesh/site_graph.hpp"

namespace overlace::detail {

enum class BeyondHull { unknown, nearest };  // `nearest` needs a graph without constraints

// The linear surface over a graph with at least one site, whose heights are z[id], at each place.
std::vector<double> heights_at(const SiteGraph& graph, std::span<const double> z,
                               std::span<const Point> places, BeyondHull beyond, Workers& workers);

}  // namespace overlace::detail
