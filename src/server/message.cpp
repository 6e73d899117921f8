#include "server/message.hpp"

#include <fmt/core.h>

#include <array>
#include <new>
#include <utility>

#include "server/json.hpp"

namespace batchwright::server {
namespace {

/// In the order of Code.
constexpr std::array<std::pair<std::string_view, int>, 12> kCodes{{{"bad_request", 400},
                                                                   {"token", 401},
                                                                   {"foreign", 403},
                                                                   {"not_found", 404},
                                                                   {"conflict", 409},
                                                                   {"outdated", 409},
                                                                   {"confirm", 409},
                                                                   {"too_large", 413},
                                                                   {"invalid", 422},
                                                                   {"broken_rule", 422},
                                                                   {"busy", 429},
                                                                   {"failed", 500}}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kMediaTypes{
    {{".html", "text/html; charset=utf-8"},
     {".js", "text/javascript; charset=utf-8"},
     {".css", "text/css; charset=utf-8"},
     {".svg", "image/svg+xml"},
     {".json", "application/json"},
     {".yaml", "application/yaml"},
     {".csv", "text/csv; charset=utf-8"},
     {".xml", "application/xml"},
     {".zip", "application/zip"},
     {".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}}};

Refusal refusal_of(const InputError& error) {
  Diagnostic first = error.diagnostics().empty() ? Diagnostic{} : error.diagnostics().front();
  const std::string fix = std::exchange(first.fix, "");
  Refusal refusal(Code::invalid, to_string(first), fix);
  refusal.diagnostics = error.diagnostics();
  return refusal;
}

}  // namespace

std::string Request::header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

Response response_to(const Refusal& refusal) {
  const std::pair<std::string_view, int> code = kCodes[static_cast<std::size_t>(refusal.code)];
  Json out;
  out.object([&] {
    out.at("code").value(code.first);
    out.at("cause").value(refusal.what());
    out.at("fix").value(refusal.fix);
    write_diagnostics(out.at("diagnostics"), refusal.diagnostics, /*are_errors=*/true);
    write_violations(out.at("violations"), refusal.violations);
  });
  Response response{code.second, out.finish()};
  if (refusal.code == Code::busy) response.headers["Retry-After"] = "1";
  if (refusal.code == Code::token) response.headers["WWW-Authenticate"] = "Bearer";
  return response;
}

Response response_to_exception() {
  try {
    throw;
  } catch (const Refusal& refusal) {
    return response_to(refusal);
  } catch (const InputError& error) {
    return response_to(refusal_of(error));
  } catch (const std::bad_alloc&) {
    return response_to({Code::failed, "Batchwright ran out of memory.", "Try fewer threads, or a smaller plant."});
  } catch (const std::exception& error) {
    return response_to({Code::failed, fmt::format("Batchwright failed: {}", error.what())});
  }
}

std::string media_type_of(std::string_view name) {
  for (const auto& [extension, type] : kMediaTypes) {
    if (name.ends_with(extension)) return std::string(type);
  }
  return "application/octet-stream";
}

}  // namespace batchwright::server
