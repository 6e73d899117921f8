#pragma once

// Requests and answers, apart from how they travel.

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "batchwright/check.hpp"
#include "batchwright/error.hpp"

namespace batchwright::server {

struct Request {
  std::string method = "GET";
  std::string path = "/";
  std::map<std::string, std::string> query;
  std::map<std::string, std::string> headers;  ///< By their names in lower case.
  std::string_view body;

  /// Empty if there is none.
  [[nodiscard]] std::string header(const std::string& name) const;
};

struct Response {
  int status = 200;
  std::string body;
  std::string type = "application/json";
  std::map<std::string, std::string> headers;
};

/// As the OpenAPI file lists them.
enum class Code {
  bad_request,
  token,
  foreign,
  not_found,
  conflict,
  outdated,
  confirm,
  too_large,
  invalid,
  broken_rule,
  busy,
  failed,
};

struct Refusal : std::runtime_error {
  Refusal(Code its_code, const std::string& cause, std::string its_fix = "")
      : std::runtime_error(cause), code(its_code), fix(std::move(its_fix)) {}

  Code code;
  std::string fix;
  std::vector<Diagnostic> diagnostics;
  std::vector<Violation> violations;
};

Response response_to(const Refusal& refusal);

/// For whatever exception is being handled.
Response response_to_exception();

/// By the name's extension.
std::string media_type_of(std::string_view name);

}  // namespace batchwright::server
