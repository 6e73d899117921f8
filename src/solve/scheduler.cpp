#include "solve/scheduler.hpp"

#include "solve/replan/best_attempt.hpp"

namespace batchwright {

Problem Scheduler::compile(const Plant& plant, const std::vector<std::string>& metrics) {
  return batchwright::compile(plant, metrics);
}

Totals Scheduler::totals(const Problem& problem, const Plan& plan) const { return totals_of(problem, plan); }

std::vector<std::string> Scheduler::optimise(const Problem& problem, const Goal& goal, Board& board,
                                             const Attempt& attempt) {
  return batchwright::optimise(problem, goal, board, attempt);
}

std::optional<Search::Attempt> Scheduler::best_attempt(const Problem& problem, const Goal& goal, const Running* running,
                                                       const Effort& effort, Board& shown, double bound) {
  return replan::best_attempt(problem, goal, running, effort, shown, bound);
}

Plan Scheduler::tidy(const Problem& problem, const Goal& goal, const Plan& plan) {
  return batchwright::tidy(problem, goal, plan);
}

}  // namespace batchwright
