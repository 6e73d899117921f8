#include "server/routes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "server/built_in.hpp"
#include "server/downloads.hpp"
#include "server/edits.hpp"
#include "server/view/view.hpp"

namespace batchwright::server {
namespace {

struct Call {
  Workspace& workspace;
  const Request& request;
  std::vector<std::string> names;  ///< What stood for the path's {parts}.

  [[nodiscard]] Held scenario() const { return workspace.hold(names[0]); }
  /// A copy, to work on without the scenario's lock.
  [[nodiscard]] State state() const { return scenario()->state(); }
  [[nodiscard]] std::shared_ptr<Job> job() const { return workspace.jobs().find(names[0]); }
};

std::size_t index_in(std::string_view text) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size())
    throw Refusal(Code::bad_request, "An index must be a whole number from 0.");
  return index;
}

Response get_description(const Call& /*call*/) {
  return {.body = std::string(built_in("schemas/openapi.yaml").value_or("")), .type = media_type_of(".yaml")};
}

Response get_workspace(const Call& call) { return {.body = call.workspace.json()}; }

Response post_diagnostics(const Call& call) {
  const ParsedJson body(call.request.body);
  const Fields fields(body.root());
  fields.allow({"text"});
  const PlantFile file(fields.text("text"));
  Json out;
  write_diagnostics(out, file.diagnostics, !file.plant);
  return {.body = out.finish()};
}

Response post_scenario(const Call& call) {
  const ParsedJson body(call.request.body);
  const Held scenario = call.workspace.create(Fields(body.root()));
  return {201, scenario_json(*scenario)};
}

Response get_scenario(const Call& call) { return {.body = scenario_json(*call.scenario())}; }

Response delete_scenario(const Call& call) {
  call.workspace.erase(call.names[0]);
  return {204};
}

Response post_edit(const Call& call) {
  const ParsedJson body(call.request.body);
  const Held scenario = call.scenario();
  apply_edit(*scenario, Fields(body.root()));
  return {.body = scenario_json(*scenario)};
}

Response get_plant(const Call& call) { return {.body = plant_json(call.state())}; }

Response get_chart(const Call& call) {
  const auto& query = call.request.query;
  State state = call.state();
  if (query.contains("point")) state = at_point(state, index_in(query.at("point")));
  if (query.contains("against")) {
    const State other = call.workspace.hold(query.at("against"))->state();
    require_schedule(other);
    state.before = other.schedule;
  }
  require_schedule(state);
  return {.body = chart_json(study_of(state), state.before.get())};
}

Response get_tables(const Call& call) { return {.body = tables_json(call.state())}; }

Response get_batch(const Call& call) {
  const State state = call.state();
  return {.body = batch_json(study_of(state), index_in(call.names[1]))};
}

Response get_row(const Call& call) {
  const State state = call.state();
  return {.body = work_list_json(study_of(state), index_in(call.names[1]))};
}

Response get_front(const Call& call) { return {.body = front_json(call.state())}; }

Response get_file(const Call& call) {
  Response response = download(call.state(), call.names[1], call.workspace.jobs());
  if (response.status == 200)
    response.headers["Content-Disposition"] =
        fmt::format("attachment; filename=\"{}-{}\"", call.names[0], call.names[1]);
  return response;
}

Response post_job(const Call& call) {
  const ParsedJson body(call.request.body);
  const Held scenario = call.workspace.hold(Fields(body.root()).text("scenario"));
  return {201, call.workspace.jobs().start(scenario.shared(), std::string(call.request.body))->json()};
}

Response get_job(const Call& call) { return {.body = call.job()->json()}; }

Response delete_job(const Call& call) {
  const std::shared_ptr<Job> job = call.job();
  job->cancel();
  return {.body = job->json()};
}

Response post_stop(const Call& call) {
  const std::shared_ptr<Job> job = call.job();
  job->stop();
  return {.body = job->json()};
}

Response get_job_chart(const Call& call) { return {.body = call.job()->chart()}; }

struct Route {
  std::string_view method;
  std::string_view path;
  Response (*answer)(const Call&);
};

constexpr std::array kRoutes{Route{"GET", "/api/openapi.yaml", get_description},
                             Route{"GET", "/api/workspace", get_workspace},
                             Route{"POST", "/api/diagnostics", post_diagnostics},
                             Route{"POST", "/api/scenarios", post_scenario},
                             Route{"GET", "/api/scenarios/{id}", get_scenario},
                             Route{"DELETE", "/api/scenarios/{id}", delete_scenario},
                             Route{"POST", "/api/scenarios/{id}/edits", post_edit},
                             Route{"GET", "/api/scenarios/{id}/plant", get_plant},
                             Route{"GET", "/api/scenarios/{id}/chart", get_chart},
                             Route{"GET", "/api/scenarios/{id}/tables", get_tables},
                             Route{"GET", "/api/scenarios/{id}/batches/{index}", get_batch},
                             Route{"GET", "/api/scenarios/{id}/rows/{index}", get_row},
                             Route{"GET", "/api/scenarios/{id}/front", get_front},
                             Route{"GET", "/api/scenarios/{id}/files/{name}", get_file},
                             Route{"POST", "/api/jobs", post_job},
                             Route{"GET", "/api/jobs/{id}", get_job},
                             Route{"DELETE", "/api/jobs/{id}", delete_job},
                             Route{"POST", "/api/jobs/{id}/stop", post_stop},
                             Route{"GET", "/api/jobs/{id}/chart", get_job_chart}};

/// What stands in the path for the pattern's {parts}; nothing if it does not fit.
std::optional<std::vector<std::string>> names_in(std::string_view path, std::string_view pattern) {
  std::vector<std::string> names;
  for (std::size_t brace = pattern.find('{'); brace != std::string_view::npos; brace = pattern.find('{')) {
    if (!path.starts_with(pattern.substr(0, brace))) return std::nullopt;
    path.remove_prefix(brace);
    path.remove_prefix(names.emplace_back(path.substr(0, path.find('/'))).size());
    pattern.remove_prefix(pattern.find('}') + 1);
  }
  return path == pattern ? std::optional(std::move(names)) : std::nullopt;
}

}  // namespace

Response route(Workspace& workspace, const Request& request) {
  // A page of another site can send a form without asking, but not JSON.
  if (!request.body.empty() && !request.header("content-type").starts_with("application/json"))
    throw Refusal(Code::bad_request, "The body must be JSON.", "Send `Content-Type: application/json`.");
  for (const Route& known : kRoutes) {
    if (known.method != request.method) continue;
    if (auto names = names_in(request.path, known.path)) return known.answer({workspace, request, std::move(*names)});
  }
  const std::string name = request.path == "/" ? "page/index.html" : "page" + request.path;
  if (const auto bytes = built_in(name); bytes && request.method == "GET")
    return {.body = std::string(*bytes), .type = media_type_of(name)};
  throw Refusal(Code::not_found, "There is nothing at that address for that method.", "See /api/openapi.yaml.");
}

std::vector<std::string> route_names() {
  std::vector<std::string> names(kRoutes.size());
  std::ranges::transform(kRoutes, names.begin(),
                         [](const Route& own) { return fmt::format("{} {}", own.method, own.path); });
  return names;
}

}  // namespace batchwright::server
