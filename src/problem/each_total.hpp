#pragma once

#include "problem/goal.hpp"

namespace batchwright {

/// Calls `visit(a.x, b.x)` for each total x.
template <class First, class Second, class Action>
void for_each_total(First& a, Second& b, const Action& visit) {
  for (const auto total :
       {&Totals::makespan, &Totals::tardiness, &Totals::earliness, &Totals::amount, &Totals::revenue}) {
    visit(a.*total, b.*total);
  }
  for (int entry = 0; entry < Burden::kSize; ++entry) visit(a.burden.entries[entry], b.burden.entries[entry]);
}

}  // namespace batchwright
