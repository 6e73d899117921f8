// Each stock through time. A level is linear between instants, so it keeps its limits if it does on both sides of each.

#include <fmt/core.h>

#include <limits>

#include "check/network/instants.hpp"
#include "check/network/network_review.hpp"

namespace batchwright::checking {
namespace {

constexpr double kEndlessRoom = std::numeric_limits<double>::infinity();

struct StockChange {
  double time = 0;
  double jump = 0;
  double slope = 0;
  double room = 0;
  int endless_rooms = 0;  ///< Tanks without a capacity, taken or given up.
  int run = kUnknown;
};

/// All that happens to one material.
struct StockBook {
  std::vector<StockChange> changes{StockChange{}};
  double made = 0;
  double used = 0;
  double fastest = 0;

  /// An input has a negative share.
  void enter(const ReadRun& read, double share, double batch_instant) {
    double& total = share < 0 ? used : made;
    if (read.rates.empty()) {
      changes.push_back({.time = batch_instant, .jump = share * read.run->amount, .run = read.number});
      total += std::abs(share) * read.run->amount;
    }
    for (const auto& [from, to, rate] : read.rates) {
      changes.push_back({.time = from, .slope = share * rate});
      changes.push_back({.time = to, .slope = -share * rate});
      total += std::abs(share) * rate * (to - from);
      // A step of no length moves nothing, and must not loosen the tolerance.
      if (before(from, to)) fastest = std::max(fastest, std::abs(share * rate));
    }
  }
};

void enter_movements(const NetworkReading& reading, std::vector<StockBook>& books) {
  for (const ReadRun& read : reading.runs) {
    const NetworkTask& task = reading.plant.tasks[read.task];
    for (const auto& [material, share, after] : task.uses) {
      books[reading.materials[material]].enter(read, -share, read.run->start);
    }
    for (const auto& [material, share, after] : task.makes) {
      books[reading.materials[material]].enter(read, share, after ? read.run->start + *after : read.run->end);
    }
  }
  for (std::size_t number = 0; number < books.size(); ++number) {
    for (const auto& [at, amount] : reading.plant.materials[number].deliveries)
      books[number].changes.push_back({at, amount});
  }
  for (const auto& [material, order, at] : reading.orders) {
    books[reading.materials[material->name]].changes.push_back({at, -order->amount});
  }
}

/// A tank's last hold goes on for ever if it lasts until the runs are over and its material has come to rest.
void enter_holds(const NetworkReading& reading, std::vector<StockBook>& books) {
  double last_end = 0;
  for (const ReadRun& read : reading.runs) last_end = std::max(last_end, read.run->end);
  std::vector<double> close(books.size(), last_end);
  for (std::size_t number = 0; number < books.size(); ++number) {
    for (const StockChange& change : books[number].changes) close[number] = std::max(close[number], change.time);
  }
  std::vector<const TankHold*> last_in(reading.plant.tanks.size());
  for (const ReadHold& read : reading.holds) {
    const TankHold*& last = last_in[read.tank];
    if (last == nullptr || read.hold->start + read.hold->end >= last->start + last->end) last = read.hold;
  }
  for (const ReadHold& read : reading.holds) {
    if (reading.plant.materials[read.material].storage != MaterialStorage::tanks) continue;
    const std::optional<double>& capacity = reading.plant.tanks[read.tank].capacity;
    const auto enter = [&](double time, int sign) {
      books[read.material].changes.push_back(
          {.time = time, .room = sign * capacity.value_or(0), .endless_rooms = capacity ? 0 : sign});
    };
    enter(read.hold->start, 1);
    if (last_in[read.tank] != read.hold || before(read.hold->end, close[read.material])) enter(read.hold->end, -1);
  }
}

StockHistory follow_stock(const Material& material, StockBook& book) {
  StockHistory stock{.made = book.made, .used = book.used};
  stock.tolerance = 1e-3 + 1e-7 * std::max(std::abs(book.made), std::abs(book.used)) + kTolerance * book.fastest;
  double now = 0;
  double level = material.initial;
  double slope = 0;
  double room = material.storage == MaterialStorage::own ? material.capacity : 0;
  int endless_rooms = material.storage == MaterialStorage::unlimited ? 1 : 0;
  for_each_instant(book.changes, [&](std::span<const StockChange> instant) {
    StockPoint point{.time = instant.front().time, .before = level + slope * (instant.front().time - now)};
    for (const StockChange& change : instant) {
      level += slope * (change.time - now) + change.jump;
      now = change.time;
      slope += change.slope;
      room += change.room;
      endless_rooms += change.endless_rooms;
      if (change.run != kUnknown && change.jump != 0) (change.jump < 0 ? point.taker : point.giver) = change.run;
    }
    point.after = level;
    point.room = endless_rooms > 0 ? kEndlessRoom : room;
    stock.points.push_back(point);
  });
  return stock;
}

/// A level that is out of its limits.
struct Breach {
  double time = 0;
  double level = 0;
  double room = 0;
  int run = kUnknown;
};

std::string room_text(const Material& material, double room) {
  if (material.storage == MaterialStorage::none) return "it has no storage";
  if (material.storage == MaterialStorage::own) return "its capacity is " + figure(room);
  return figure(room) == "0" ? "it holds no tank" : "the tanks that it holds take " + figure(room);
}

void flag_breach(NetworkReview& review, const Material& material, const Breach& breach) {
  const bool is_short = breach.level < 0;
  const std::string run = breach.run == kUnknown ? "" : review.run_names[breach.run];
  const std::string when =
      review.vessels.at(breach.time) +
      (run.empty() ? "" : fmt::format(", as {} {}", run, is_short ? "starts" : "gives its output"));
  review.flag(is_short ? "stock" : "storage", run, material.name,
              is_short ? fmt::format("{} is short by {} at {}", material.name, figure(-breach.level), when)
                       : fmt::format("The stock of {} is {} at {}, but {}", material.name, figure(breach.level), when,
                                     room_text(material, breach.room)));
}

/// One violation for each time that the level leaves its limits.
void check_levels(NetworkReview& review, const Material& material, const StockHistory& stock) {
  int side = 0;
  const auto judge = [&](double time, double level, double room, int taker, int giver) {
    const int was = side;
    side = level < -stock.tolerance ? -1 : level > room + stock.tolerance ? 1 : 0;
    if (side != 0 && side != was) flag_breach(review, material, {time, level, room, side < 0 ? taker : giver});
  };
  const StockPoint* previous = nullptr;
  for (const StockPoint& point : stock.points) {
    if (previous != nullptr) judge(point.time, point.before, previous->room, kUnknown, kUnknown);
    judge(point.time, point.after, point.room, point.taker, point.giver);
    previous = &point;
  }
}

void check_final_stock(NetworkReview& review, const Material& material, const StockHistory& stock) {
  const double level = stock.points.back().after;
  const auto flag = [&](const char* limit, double amount) {
    review.flag("demand", "", material.name,
                fmt::format("The final stock of {} is {}, but its demand is {} {}", material.name, figure(level), limit,
                            figure(amount)));
  };
  const auto& [min, max] = material.demand;
  if (min && *min > 0 && level < *min - stock.tolerance) flag("at least", *min);
  if (max && level > *max + stock.tolerance) flag("at most", *max);
}

}  // namespace

std::vector<StockHistory> follow_stocks(const NetworkReading& reading) {
  std::vector<StockBook> books(reading.plant.materials.size());
  enter_movements(reading, books);
  enter_holds(reading, books);
  std::vector<StockHistory> stocks;
  stocks.reserve(books.size());
  for (std::size_t number = 0; number < books.size(); ++number) {
    stocks.push_back(follow_stock(reading.plant.materials[number], books[number]));
  }
  return stocks;
}

void check_stocks(NetworkReview& review) {
  for (std::size_t number = 0; number < review.plant.materials.size(); ++number) {
    const Material& material = review.plant.materials[number];
    if (material.unlimited) continue;
    check_levels(review, material, review.history.stocks[number]);
    check_final_stock(review, material, review.history.stocks[number]);
  }
}

}  // namespace batchwright::checking
