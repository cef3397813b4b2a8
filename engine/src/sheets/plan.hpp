#pragma once
#include "overlace/internal/sheets.hpp"
#include "selection/rule.hpp"

namespace overlace::detail {

// The part of the plan's operation that a family of sheets answers.
Rule rule_of(const SheetPlan& plan, const SheetPlan::Family& family);

}  // namespace overlace::detail
