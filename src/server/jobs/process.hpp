#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "server/jobs/channel.hpp"
#include "server/message.hpp"

namespace batchwright::server {

/// A job's process, as the server sees it. It is killed with this; and it ends by itself if the server is.
class Process {
 public:
  explicit Process(std::int64_t most_megabytes);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send(std::string_view kind, std::string_view body = "") const { channel_.send(kind, body); }

  /// The last frame of each kind, but for those that were shown.
  using Frames = std::map<std::string, std::string>;
  /// Until `done` or `refused`. `go_on` is asked many times a second; nothing is returned once it says no. Throws
  /// Refusal if the process dies, or takes too much memory.
  std::optional<Frames> follow(const std::function<bool()>& go_on, const std::function<void(Frame)>& show);

 private:
  [[nodiscard]] std::int64_t megabytes() const;
  int end();

  std::int64_t most_megabytes_;
  Channel channel_;
  pid_t id_ = 0;
};

/// To and from the body of `refused`.
std::string refusal_frame(const Response& response);
Response refusal_in(const std::string& frame);

}  // namespace batchwright::server
