#include "server/jobs/channel.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace batchwright::server {
namespace {

using Sizes = std::array<std::size_t, 2>;

void send_all(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) return;
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

bool receive_all(int socket, void* into, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = ::recv(socket, static_cast<char*>(into) + done, size - done, 0);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    done += std::max<ssize_t>(count, 0);
  }
  return true;
}

}  // namespace

void Channel::send(std::string_view kind, std::string_view body) const {
  const Sizes sizes{kind.size(), body.size()};
  for (const std::string_view bytes : {{reinterpret_cast<const char*>(sizes.data()), sizeof sizes}, kind, body})
    send_all(socket_.number(), bytes);
}

bool Channel::wait(std::chrono::milliseconds most) const {
  pollfd watched{.fd = socket_.number(), .events = POLLIN};
  return ::poll(&watched, 1, static_cast<int>(most.count())) > 0;
}

std::optional<Frame> Channel::receive() const {
  Sizes sizes{};
  if (!receive_all(socket_.number(), sizes.data(), sizeof sizes)) return std::nullopt;
  Frame frame{std::string(sizes[0], '\0'), std::string(sizes[1], '\0')};
  if (!receive_all(socket_.number(), frame.kind.data(), sizes[0]) ||
      !receive_all(socket_.number(), frame.body.data(), sizes[1]))
    return std::nullopt;
  return frame;
}

}  // namespace batchwright::server
