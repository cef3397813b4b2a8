// What the DCEL and the tracing of rings promise, and what tracing needs. Builds without NDEBUG assert it.
#pragma once
#include "dcel/rings.hpp"

namespace overlace::detail {

// Twins run along one chain in opposite directions, and every use of an edge passes the same vertices.
bool edges_are_consistent(const Dcel& dcel);
// The half-edges around each vertex are in strictly anticlockwise order.
bool fans_are_sorted(const Dcel& dcel);
// Each cycle has one face, the faces list every half-edge, and their number agrees with Euler's formula.
bool faces_are_consistent(const Dcel& dcel);

// The half-edges ascend, none is there with its twin, and they leave each vertex as often as they reach it.
bool is_border_of_region(const Dcel& dcel, std::span<const HalfEdgeId> border);
// The rings are closed and simple, a shell comes first, and they have as many segments as the border.
bool rings_are_simple_and_complete(const Dcel& dcel, std::span<const HalfEdgeId> border, const Rings& traced);

}  // namespace overlace::detail
