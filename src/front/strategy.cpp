#include "front/strategy.hpp"

#include <algorithm>
#include <limits>

#include "front/methods.hpp"
#include "line/trace.hpp"

namespace batchwright::front {
namespace {

using Instant = Board::Instant;

// Beyond this the exact model seldom proves even one point.
constexpr std::size_t kMostTasksForProof = 80;
// A search step takes about as long as so much of the programme's work.
constexpr std::int64_t kLineWorkPerStep = 2000;
// With no limit from the user: for the programme about half a minute, then for the search, and then for a proof.
constexpr std::int64_t kOwnLineWork = 3'000'000'000;
constexpr std::chrono::seconds kOwnSearchTime{30};
constexpr std::chrono::seconds kOwnProofTime{10};

Traced trace(Survey& survey, FrontMethod method) {
  Trace options{.threads = survey.threads, .on_growth = [&survey] {
                  survey.traced = true;
                  survey.publish();
                }};
  if (survey.effort.work_limit) {
    options.limits.work =
        std::min(*survey.effort.work_limit, options.limits.work / kLineWorkPerStep) * kLineWorkPerStep;
  } else if (!survey.limited() && method == FrontMethod::automatic) {
    options.limits.work = kOwnLineWork;
  }
  options.limits.bytes = std::int64_t{2} << 30;
  return trace_line(survey.problem, survey.tradeoff, survey.archive, survey.board, options);
}

/// When this share of the time that is left will have passed, or without a limit the run's own allowance.
Instant after(const Survey& survey, double share, std::chrono::seconds own) {
  const Instant now = std::chrono::steady_clock::now();
  if (!survey.limited()) return now + own;
  if (survey.effort.work_limit || survey.board.deadline() == Instant::max()) return Instant::max();
  return now + std::chrono::duration_cast<Instant::duration>((survey.board.deadline() - now) * share);
}

/// The search's points spare the exact model most of its optimising, and are the answer if time runs out.
bool search_and_prove(Survey& survey, FrontMethod method) {
  const bool insist = method == FrontMethod::exact;
  if (insist || (survey.problem.tasks.size() <= kMostTasksForProof && survey.problem.faithful())) {
    explore(survey, true, after(survey, 0.3, kOwnProofTime));
    if (insist) return close_gaps(survey);
    if (close_gaps(survey, after(survey, 0.8, kOwnProofTime))) return true;
    if (!survey.limited()) return false;
  }
  explore(survey, !survey.limited(), survey.limited() ? Instant::max() : after(survey, 1, kOwnSearchTime));
  return false;
}

}  // namespace

bool fill_archive(Survey& survey, FrontMethod method) {
  if (method == FrontMethod::automatic || method == FrontMethod::exact) {
    if (trace(survey, method) == Traced::wholly) return survey.problem.faithful();
    explore_lists(survey, after(survey, 0.75, kOwnProofTime));
  }
  if (survey.archive.empty()) find_anchors(survey);
  if (survey.archive.empty() && !survey.board.interrupted() && proves_infeasible(survey)) return true;
  if (survey.archive.empty()) return false;

  if (method == FrontMethod::normal_constraint) {
    follow_normal_constraints(survey);
  } else if (method == FrontMethod::genetic) {
    evolve(survey);
  } else {
    return search_and_prove(survey, method);
  }
  return false;
}

}  // namespace batchwright::front
