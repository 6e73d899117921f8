#pragma once

#include <string>
#include <vector>

#include "server/message.hpp"
#include "server/workspace.hpp"

namespace batchwright::server {

/// Answers a request for the API or the page. Throws Refusal and InputError.
Response route(Workspace& workspace, const Request& request);

/// Such as `GET /api/jobs/{id}`.
std::vector<std::string> route_names();

}  // namespace batchwright::server
