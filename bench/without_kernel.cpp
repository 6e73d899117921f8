// Searches a plant with and without one kernel, side by side on a thread each.
//
//     without_kernel PLANT KERNEL SECONDS SEED WITH.json WITHOUT.json

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <future>
#include <iostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "batchwright/files.hpp"
#include "search/search.hpp"

namespace batchwright {
namespace {

/// In seconds: how long the search runs before it is told the time.
constexpr double kSlice = 0.002;

void search_for(double seconds, Search search, Board& board) {
  const auto began = std::chrono::steady_clock::now();
  const auto spent = [&] { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(); };
  search.run(0, board);
  for (std::int64_t steps = 1; spent() < seconds && !board.finished();) {
    const double before = spent();
    search.pace(before / seconds);
    search.run(steps, board);
    steps = spent() - before < kSlice ? steps * 2 : std::max<std::int64_t>(1, steps * 3 / 4);
  }
  search.pace(1);
  search.run(0, board);
}

void run(const std::vector<std::string>& words) {
  const Plant plant = read_plant(words.at(1));
  const Problem problem = compile(plant, {plant.objective});
  const Goal goal = Goal::best(metric_named(problem, plant.objective));
  const auto solve = [&](const std::string& left_out, const std::string& file) {
    Search search(problem, goal, std::stoull(words.at(4)), 0);
    search.leave_out(left_out);
    Board board;
    search_for(std::stod(words.at(3)), std::move(search), board);
    if (!board.best().plan) throw std::runtime_error("no schedule was found");
    const Plan plan = tidy(problem, goal, *board.best().plan);
    Schedule schedule = to_schedule(plant, problem, plan);
    schedule.status = Status::feasible;
    schedule.objective = {plant.objective, goal.value(totals_of(problem, plan))};
    write_file(file, to_json(schedule));
  };
  std::future<void> without = std::async(std::launch::async, solve, words.at(2), words.at(6));
  solve("", words.at(5));
  without.get();
}

}  // namespace
}  // namespace batchwright

int main(int count, char** words) {
  try {
    batchwright::run({words, words + count});
    return 0;
  } catch (const std::exception& fault) {
    std::cerr << fault.what() << '\n';
    return 2;
  }
}
