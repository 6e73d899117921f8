#include "exact/milp/moves.hpp"

#include <algorithm>

namespace batchwright::milp {

int Moves::add(std::string name) {
  names_.push_back(std::move(name));
  return static_cast<int>(names_.size()) - 1;
}

void Moves::order(std::string name, int from, int to, bool strictly, std::vector<linear::Sum> when) {
  orders_.push_back({std::move(name), from, to, strictly, std::move(when)});
}

void Moves::add_to(linear::Model& model) {
  std::vector<bool> follows;
  std::vector<bool> leads;
  do {
    follows.assign(names_.size(), false);
    leads.assign(names_.size(), false);
    for (const Order& order : orders_) leads[order.from] = follows[order.to] = true;
  } while (std::erase_if(orders_, [&](const Order& order) { return !follows[order.from] || !leads[order.to]; }) > 0);
  if (std::ranges::none_of(orders_, &Order::strictly)) return;

  const auto last_turn = static_cast<double>(std::ranges::count(leads, true) - 1);
  std::vector<linear::Sum> turns(names_.size());
  for (std::size_t move = 0; move < names_.size(); ++move) {
    if (leads[move]) turns[move] = model.continuous(std::move(names_[move]), 0, last_turn);
  }
  for (Order& order : orders_) {
    model.at_least_if(std::move(order.name), turns[order.to], turns[order.from] + (order.strictly ? 1 : 0), order.when);
  }
  orders_.clear();
}

}  // namespace batchwright::milp
