#include <algorithm>
#include <chrono>
#include <exception>
#include <new>

#include "batchwright/files.hpp"
#include "calls.hpp"
#include "codec.hpp"

namespace batchwright {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ChangePrices, moved_start, moved_time, changed_unit, changed_order)
NLOHMANN_JSON_SERIALIZE_ENUM(Engine, {{Engine::automatic, "auto"},
                                      {Engine::search, "search"},
                                      {Engine::cpsat, "cpsat"},
                                      {Engine::immediate_precedence, "immediate_precedence"},
                                      {Engine::general_precedence, "general_precedence"},
                                      {Engine::grid, "grid"},
                                      {Engine::events, "events"}})
NLOHMANN_JSON_SERIALIZE_ENUM(FrontMethod, {{FrontMethod::automatic, "auto"},
                                           {FrontMethod::exact, "exact"},
                                           {FrontMethod::normal_constraint, "normal_constraint"},
                                           {FrontMethod::genetic, "genetic"}})

}  // namespace batchwright

namespace batchwright::python {
namespace {

using OnUpdate = std::function<bool(const Update&)>;

/// The time limit counts from `began`, on the monotonic clock that all processes share.
Effort effort_from(const Json& request, const OnUpdate& on_update) {
  constexpr double kLeastSeconds = 0.02;
  Effort effort{.time_limit = optional_from<double>(request.at("time_limit")),
                .work_limit = optional_from<std::int64_t>(request.at("work_limit")),
                .threads = request.at("threads"),
                .seed = request.at("seed"),
                .on_update = on_update};
  const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
  const double spent = now.count() - request.at("began").get<double>();
  if (effort.time_limit) effort.time_limit = std::max(*effort.time_limit - spent, kLeastSeconds);
  return effort;
}

std::vector<MetricLimit> limits_from(const Json& request) {
  std::vector<MetricLimit> limits;
  for (const Json& limit : request.at("limits"))
    limits.push_back(
        {limit.at("metric"), optional_from<double>(limit.at("min")), optional_from<double>(limit.at("max"))});
  return limits;
}

Json solved(const Plant& plant, const Json& request, const OnUpdate& on_update) {
  SolveOptions options{.objective = optional_from<std::string>(request.at("objective")),
                       .limits = limits_from(request),
                       .engine = request.at("engine")};
  if (const Json& start = request.at("start_from"); !start.is_null()) options.start_from = schedule_from(start);
  options.effort = effort_from(request, on_update);
  return json_of(solve(plant, options));
}

Json explored(const Plant& plant, const Json& request, const OnUpdate& on_update) {
  return json_of(pareto(plant, {.effort = effort_from(request, on_update),
                                .objectives = request.at("objectives"),
                                .limits = limits_from(request),
                                .method = request.at("method"),
                                .most_points = optional_from<int>(request.at("points"))}));
}

/// A file's name comes as a list of bytes, since it need not be UTF-8.
Events events_from(const Json& events, const Plant& plant, const Schedule& running) {
  if (events.is_string()) return parse_events(events.get<std::string>(), plant, "", &running);
  const std::vector<unsigned char> name = events;
  return read_events(std::string(name.begin(), name.end()), plant, &running);
}

Json replanned(const Plant& plant, const Json& request, const OnUpdate& on_update) {
  const Schedule running = schedule_from(request.at("running"));
  const Events events = events_from(request.at("events"), plant, running);
  return json_of(reschedule(plant, running, events,
                            {.effort = effort_from(request, on_update),
                             .objective = optional_from<std::string>(request.at("objective")),
                             .prices = request.at("prices")}));
}

}  // namespace

std::string answer(const std::string& request, const OnUpdate& on_update) {
  try {
    const Json json = Json::parse(request);
    const std::string call = json.at("call");
    const auto work = call == "solve" ? solved : call == "pareto" ? explored : replanned;
    return text_of(work(plant_from(json.at("plant")), json, on_update));
  } catch (const InputError& error) {
    return text_of({{"diagnostics", error.diagnostics()}});
  } catch (const std::bad_alloc&) {
    return text_of({{"fault", "the solver ran out of memory. Try fewer threads, or engine='search'."}});
  } catch (const std::exception& error) {
    return text_of({{"fault", error.what()}});
  }
}

}  // namespace batchwright::python
