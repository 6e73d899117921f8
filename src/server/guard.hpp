#pragma once

// Who may talk to the server. docs/server.md gives the reasons.

#include <optional>
#include <string>
#include <string_view>

#include "server/message.hpp"

namespace batchwright::server {

/// By its spelling alone: no name is looked up.
bool is_loopback(std::string_view host);

/// The user's token. With none, a random one unless the server is to listen on loopback. Throws InputError for a token
/// that is too short, or that an address or a cookie could not carry.
std::string token_for(std::string_view host, const std::string& given);

class Guard {
 public:
  /// `token` is from `token_for`.
  Guard(std::string_view host, int port, std::string token);

  /// Throws Refusal unless the request may go on. To a browser that brings the token in the address, it answers itself,
  /// with a cookie.
  [[nodiscard]] std::optional<Response> admit(const Request& request) const;

 private:
  void check_sender(const Request& request) const;
  [[nodiscard]] bool is_token(std::string_view text) const;
  [[nodiscard]] bool has_token(const Request& request) const;

  bool on_loopback_;
  std::string cookie_name_;
  std::string token_;
};

}  // namespace batchwright::server
