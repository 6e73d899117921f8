#include "server/jobs/brief.hpp"

#include <array>

#include "batchwright/files.hpp"
#include "plant/network.hpp"
#include "server/json.hpp"
#include "server/message.hpp"
#include "solve/optimise.hpp"

namespace batchwright::server {
namespace {

constexpr std::array<std::string_view, 3> kJobTypes{"solve", "reschedule", "pareto"};
constexpr std::int64_t kMostExact = std::int64_t{1} << 53;
constexpr int kMostThreads = 1024;
constexpr int kMostPoints = 10'000;

Effort effort_in(const Fields& fields) {
  Effort effort;
  if (fields.has("time_limit")) effort.time_limit = fields.number("time_limit");
  if (fields.has("work_limit")) effort.work_limit = fields.integer("work_limit", 1, kMostExact);
  if (fields.has("threads")) effort.threads = static_cast<int>(fields.integer("threads", 0, kMostThreads));
  if (fields.has("seed")) effort.seed = fields.integer("seed", 0, kMostExact);
  validate(effort);
  return effort;
}

std::string objective_in(const Fields& fields, const State& state) {
  if (!fields.has("objective")) return objective_of(state);
  const std::vector<std::string> known = objectives_of(require_plant(state));
  const std::vector<std::string_view> words(known.begin(), known.end());
  return known[fields.one_of("objective", words)];
}

ChangePrices prices_in(const Fields& fields) {
  fields.allow({"moved_start", "moved_time", "changed_unit", "changed_order"});
  const auto price = [&](std::string_view name) { return fields.has(name) ? fields.number(name) : 0; };
  return {price("moved_start"), price("moved_time"), price("changed_unit"), price("changed_order")};
}

Events events_in(const Fields& fields, const State& state) {
  const Schedule& running = require_fitting_schedule(state);
  refuse_network(require_plant(state), "Replanning", "Edit the plant, and solve again.");
  try {
    return parse_events(json_text(fields.node("events")), require_plant(state), "", &running);
  } catch (const InputError& error) {
    std::vector<Diagnostic> diagnostics = error.diagnostics();
    for (Diagnostic& diagnostic : diagnostics) diagnostic.line = 0;
    throw InputError(std::move(diagnostics));
  }
}

}  // namespace

Brief::Brief(std::string_view request, const State& state) {
  const ParsedJson parsed(request);
  const Fields fields(parsed.root());
  type = static_cast<Type>(fields.one_of("type", kJobTypes));
  effort = effort_in(fields);
  require_plant(state);
  if (type == Type::pareto) {
    fields.allow({"scenario", "type", "time_limit", "work_limit", "threads", "seed", "objectives", "most_points"});
    objectives = fields.texts("objectives");
    if (fields.has("most_points")) most_points = static_cast<int>(fields.integer("most_points", 1, kMostPoints));
    return;
  }
  objective = objective_in(fields, state);
  if (type == Type::solve) {
    fields.allow({"scenario", "type", "time_limit", "work_limit", "threads", "seed", "objective", "fresh"});
    fresh = fields.flag("fresh");
    return;
  }
  fields.allow({"scenario", "type", "time_limit", "work_limit", "threads", "seed", "objective", "events", "prices"});
  events = events_in(fields, state);
  if (fields.has("prices")) prices = prices_in(Fields(fields.node("prices")));
}

std::string_view Brief::type_name() const { return kJobTypes[static_cast<std::size_t>(type)]; }

}  // namespace batchwright::server
