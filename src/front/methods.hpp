#pragma once

// The ways of filling a survey's archive. Each leaves it usable whenever the survey is over.

#include "front/survey.hpp"

namespace batchwright::front {

/// Anneals list schedules, if the plant allows them, in ever longer runs: until the survey is over, the time has come,
/// or the runs cease to gain.
void explore_lists(Survey& survey, Board::Instant until);

/// A short search for the best of each objective, and for a compromise.
void find_anchors(Survey& survey);

/// Sends the search from known points in ever new directions: until the survey is over, the time has come, or, if
/// `until_stalled`, the front has long ceased to gain.
void explore(Survey& survey, bool until_stalled, Board::Instant until = Board::Instant::max());

/// The iterative normalised normal-constraint method (Capón García 2011, algorithms 3.2 and 9.1).
void follow_normal_constraints(Survey& survey);

/// The hybrid genetic algorithm (Capón García 2011, algorithm 3.3).
void evolve(Survey& survey);

/// Epsilon-constraints on the exact model, from an archive that is not empty. Returns whether the archive is proven to
/// cover every schedule.
bool close_gaps(Survey& survey, Board::Instant until = Board::Instant::max());

/// Runs every engine until there is one point. Returns whether it is proven that there is none.
bool proves_infeasible(Survey& survey);

}  // namespace batchwright::front
