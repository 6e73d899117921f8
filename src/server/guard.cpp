#include "server/guard.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <random>

#include "plant/spelling.hpp"

namespace batchwright::server {
namespace {

constexpr std::size_t kShortestToken = 16;
constexpr std::string_view kBearer = "Bearer ";

/// The name in a Host header.
std::string_view without_port(std::string_view host) {
  if (host.starts_with('[')) return host.substr(1, host.find(']') - 1);
  return host.substr(0, host.find(':'));
}

}  // namespace

bool is_loopback(std::string_view host) {
  constexpr unsigned kLoopbackNet = 127;
  const std::string name = lower_case(host);
  in_addr four{};
  in6_addr six{};
  if (inet_pton(AF_INET, name.c_str(), &four) == 1) return ntohl(four.s_addr) >> 24U == kLoopbackNet;
  if (inet_pton(AF_INET6, name.c_str(), &six) == 1) return IN6_IS_ADDR_LOOPBACK(&six);
  return name == "localhost";
}

std::string token_for(std::string_view host, const std::string& given) {
  if (given.empty()) {
    std::random_device source;
    std::string token;
    while (!is_loopback(host) && token.size() < 2 * kShortestToken) token += fmt::format("{:08x}", source());
    return token;
  }
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
  if (given.size() < kShortestToken || !std::ranges::all_of(given, is_plain)) {
    throw InputError({{.key = "--token",
                       .cause = fmt::format("a token needs at least {} letters, digits, - or _", kShortestToken),
                       .fix = "Leave it out to have one made."}});
  }
  return given;
}

// A cookie goes to every port of its host, so each server has a name of its own for it.
Guard::Guard(std::string_view host, int port, std::string token)
    : on_loopback_(is_loopback(host)), cookie_name_(fmt::format("batchwright-{}=", port)), token_(std::move(token)) {}

void Guard::check_sender(const Request& request) const {
  const std::string host = lower_case(request.header("host"));
  if (on_loopback_ && !is_loopback(without_port(host))) {
    throw Refusal(Code::foreign, "The request names a host other than this computer.",
                  "Open the address that the server printed.");
  }
  const std::string origin = lower_case(request.header("origin"));
  const std::string site = request.header("sec-fetch-site");
  const bool has_own_origin =
      !request.headers.contains("origin") || origin == "http://" + host || origin == "https://" + host;
  if (!has_own_origin || (request.path.starts_with("/api/") && (site == "cross-site" || site == "same-site"))) {
    throw Refusal(Code::foreign, "The request comes from a page of another site.",
                  "Open the address that the server printed.");
  }
}

/// It takes as long however much of the text is right.
bool Guard::is_token(std::string_view text) const {
  if (token_.empty() || text.size() != token_.size()) return false;
  unsigned difference = 0;
  for (std::size_t at = 0; at < text.size(); ++at) difference |= static_cast<unsigned char>(text[at] ^ token_[at]);
  return difference == 0;
}

bool Guard::has_token(const Request& request) const {
  const std::string authorization = request.header("authorization");
  if (authorization.starts_with(kBearer)) return is_token(std::string_view(authorization).substr(kBearer.size()));
  const std::string cookies = request.header("cookie");
  const std::size_t name = cookies.find(cookie_name_);
  if (name == std::string::npos) return false;
  const std::string_view rest = std::string_view(cookies).substr(name + cookie_name_.size());
  return is_token(rest.substr(0, rest.find(';')));
}

std::optional<Response> Guard::admit(const Request& request) const {
  check_sender(request);
  if (on_loopback_ && token_.empty()) return std::nullopt;
  if (const auto given = request.query.find("token");
      request.path == "/" && given != request.query.end() && is_token(given->second)) {
    // A strict cookie would be left out of the redirect if the link was followed from another site.
    return Response{
        .status = 303,
        .headers = {{"Location", "./"}, {"Set-Cookie", cookie_name_ + token_ + "; HttpOnly; SameSite=Lax"}}};
  }
  if (has_token(request)) return std::nullopt;
  throw Refusal(Code::token, "This server needs its token.",
                "Open the whole address that it printed, or send the header `Authorization: Bearer TOKEN`.");
}

}  // namespace batchwright::server
