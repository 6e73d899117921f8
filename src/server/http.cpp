// The only file that sees cpp-httplib.

#include <fmt/core.h>
#include <httplib.h>
#include <pthread.h>
#include <sys/socket.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "plant/spelling.hpp"
#include "server/guard.hpp"
#include "server/routes.hpp"
#include "server/server.hpp"

namespace batchwright::server {
namespace {

constexpr std::size_t kMostBodyMegabytes = 32;
constexpr std::size_t kShortBodyBytes = 1 << 16;
constexpr std::size_t kConnectionThreads = 24;
constexpr int kWaitingConnections = 512;
/// For a connection that has been opened to bring its request.
constexpr int kSecondsToBegin = 1;

constexpr auto kContentPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
    "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

Request request_from(const httplib::Request& given) {
  Request request{.method = given.method == "HEAD" ? "GET" : given.method, .path = given.path, .body = given.body};
  request.query.insert(given.params.begin(), given.params.end());
  for (const auto& [name, value] : given.headers) {
    // A header that comes twice is then no host, origin or token at all.
    const auto [entry, is_first] = request.headers.emplace(lower_case(name), value);
    if (!is_first) entry->second = "; " + entry->second + "; " + value;
  }
  return request;
}

void fill(httplib::Response& out, Response response) {
  out.status = response.status;
  for (const auto& [name, value] : response.headers) out.set_header(name, value);
  if (response.body.empty()) return;
  out.set_header("Content-Type", response.type);
  out.body = std::move(response.body);
}

/// The library limits neither a body in chunks nor what a packed one unpacks to.
bool has_unmeasured_body(const httplib::Request& request) {
  return request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding");
}

class Listener : public httplib::Server {
 public:
  Listener(const server::Options& options, const std::string& token) {
    new_task_queue = [] { return new httplib::ThreadPool(kConnectionThreads); };
    // An open connection keeps a thread, and a body that was refused unread would be taken for the next request.
    set_keep_alive_max_count(1);
    set_keep_alive_timeout(kSecondsToBegin);
    set_tcp_nodelay(true);
    set_payload_max_length(kMostBodyMegabytes << 20U);
    // The library's own choice would let a second server share the port.
    set_socket_options([](socket_t socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    set_default_headers({{"Content-Security-Policy", kContentPolicy},
                         {"X-Content-Type-Options", "nosniff"},
                         {"Referrer-Policy", "same-origin"},
                         {"Cross-Origin-Resource-Policy", "same-origin"},
                         {"Cache-Control", "no-store"}});
    port_ = options.port == 0                          ? bind_to_any_port(options.host)
            : bind_to_port(options.host, options.port) ? options.port
                                                       : -1;
    if (port_ < 0) {
      throw InputError({{.key = "--port",
                         .cause = fmt::format("cannot listen on port {} of {}", options.port, in_quotes(options.host)),
                         .fix = "If another program has that port, give --port 0 for any free one."}});
    }
    // The library leaves room for only five.
    ::listen(svr_sock_, kWaitingConnections);
    guard_.emplace(options.host, port_, token);
  }

  [[nodiscard]] int port() const { return port_; }

  void answer_for(Workspace& workspace) {
    const Handler handler = [this, &workspace](const httplib::Request& request, httplib::Response& response) {
      fill(response, respond(workspace, request));
    };
    set_pre_routing_handler([this, handler](const httplib::Request& request, httplib::Response& response) {
      // The library would spend seconds on packing a large chart. Parts of an answer are of no use to the page.
      auto& own = const_cast<httplib::Request&>(request);
      own.headers.erase("Accept-Encoding");
      own.ranges.clear();
      if (is_worth_reading(request)) return HandlerResponse::Unhandled;
      handler(request, response);
      return HandlerResponse::Handled;
    });
    Post("/.{0,200}", handler);
    set_error_handler(HandlerWithResponse(explain_own_error));
  }

 private:
  static HandlerResponse explain_own_error(const httplib::Request& /*request*/, httplib::Response& response) {
    if (!response.body.empty()) return HandlerResponse::Unhandled;
    const Refusal too_large(Code::too_large, fmt::format("A request may hold {} MB of JSON.", kMostBodyMegabytes),
                            "Name a large plant on the command line: batchwright serve PLANT.");
    const Refusal unread(Code::bad_request, "The request could not be read.", "See /api/openapi.yaml.");
    fill(response, response_to(response.status == 413 ? too_large : unread));
    return HandlerResponse::Handled;
  }

  /// A stranger is not to fill the memory. A short body is read all the same, or the refusal might be lost with it.
  [[nodiscard]] bool is_worth_reading(const httplib::Request& given) const {
    if (given.method != "POST" || !given.has_header("Content-Length") || has_unmeasured_body(given)) return false;
    if (std::strtoull(given.get_header_value("Content-Length").c_str(), nullptr, 10) <= kShortBodyBytes) return true;
    try {
      return !guard_->admit(request_from(given));
    } catch (const Refusal&) {
      return false;
    }
  }

  Response respond(Workspace& workspace, const httplib::Request& given) const {
    try {
      const Request request = request_from(given);
      if (std::optional<Response> own = guard_->admit(request)) return std::move(*own);
      if (has_unmeasured_body(given))
        throw Refusal(Code::bad_request, "The body is packed, or in chunks.", "Send it plain, with a Content-Length.");
      return route(workspace, request);
    } catch (...) {
      return response_to_exception();
    }
  }

  int port_ = 0;
  std::optional<Guard> guard_;
};

std::string address_of(const std::string& host, int port, const std::string& token) {
  const bool is_any = host == "0.0.0.0" || host == "::";
  const std::string name = is_any ? "localhost" : host.find(':') == std::string::npos ? host : "[" + host + "]";
  return fmt::format("http://{}:{}/{}", name, port, token.empty() ? "" : "?token=" + token);
}

}  // namespace

void serve(
    const Options& options,
    const std::function<void(const std::string& address, const std::vector<Diagnostic>& warnings)>& on_listening) {
  const std::string token = token_for(options.host, options.token);
  Listener listener(options, token);
  Workspace workspace(options);
  listener.answer_for(workspace);

  // Threads take over the mask, so the signals come only here.
  sigset_t endings;
  sigemptyset(&endings);
  sigaddset(&endings, SIGINT);
  sigaddset(&endings, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &endings, nullptr);
  std::atomic<bool> has_ended = false;
  std::thread listening([&, waiter = pthread_self()] {
    listener.listen_after_bind();
    if (!has_ended.exchange(true)) pthread_kill(waiter, SIGINT);
  });
  // Until then it could not be stopped.
  while (!listener.is_running() && !has_ended) std::this_thread::yield();
  on_listening(address_of(options.host, listener.port(), token), workspace.warnings());

  int signal = 0;
  sigwait(&endings, &signal);
  const bool has_failed = has_ended.exchange(true);
  listener.stop();
  workspace.jobs().close();
  listening.join();
  if (has_failed) throw std::runtime_error("the server could accept no more connections");
}

}  // namespace batchwright::server
