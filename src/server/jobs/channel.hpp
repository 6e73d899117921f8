#pragma once

// How the server and a job's process talk.
//
// The server sends `plant`, `schedule` (which may be empty), and then `job` or `model`; later perhaps `stop`.
// The process sends any number of `progress` and `chart`. Its result is any of `plant`, `schedule`, `front` and
// `model`, with `done` to say that it is whole; or else `refused`.

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "server/store/descriptor.hpp"

namespace batchwright::server {

struct Frame {
  std::string kind;
  std::string body;
};

/// One end of a socket pair. One thread may send while another receives.
class Channel {
 public:
  /// Where a job's process finds its end.
  static constexpr int kWorkersNumber = 3;

  explicit Channel(Descriptor socket = Descriptor()) : socket_(std::move(socket)) {}

  /// If the other end has gone, `receive` will say so.
  void send(std::string_view kind, std::string_view body = "") const;
  /// Whether `receive` has something to begin on, or would find the other end gone.
  [[nodiscard]] bool wait(std::chrono::milliseconds most) const;
  /// Nothing once the other end has gone.
  [[nodiscard]] std::optional<Frame> receive() const;

 private:
  Descriptor socket_;
};

}  // namespace batchwright::server
