#pragma once

// A plan under construction: runs are added one by one, each where all that is already there leaves room for it.

#include <optional>
#include <vector>

#include "network/events/layout.hpp"
#include "network/events/profile.hpp"
#include "network/plan.hpp"

namespace batchwright::network::events {

class Floor {
 public:
  /// A run that fits, with the changeover and the tanks that it needs.
  struct Placing {
    Run run;
    std::optional<Changeover> changeover;
    bool goes_on = false;  ///< It adds to the unit's last campaign.
    std::vector<std::pair<Hold, std::optional<Changeover>>> holds;
  };

  explicit Floor(const Layout& layout);

  /// The earliest run of the mode, after the unit's last, that takes from `least` to `most`.
  [[nodiscard]] std::optional<Placing> place(int mode, double least, double most) const;
  void add(const Placing& placing);
  /// Ships the order as soon as there is enough, if there ever is.
  bool ship(int order);
  /// Final cleanings are left to retiming.
  [[nodiscard]] Plan plan() const;

 private:
  struct Use {
    int state = 0;
    double free_from = 0;
    int last = kNone;  ///< Among the plan's runs, or its holds.
  };

  [[nodiscard]] const Method& method_of(const Changeover& changeover) const;
  [[nodiscard]] double change_over(int vessel, int state, double from, std::optional<Changeover>& changeover) const;
  [[nodiscard]] std::vector<double> starts_to_try(const Mode& mode, double from, double least, double most) const;
  [[nodiscard]] bool fit(Placing& placing, double least, double most) const;
  [[nodiscard]] double room_for(int material, double at, double wanted, Placing& placing) const;
  [[nodiscard]] double release_of(int tank, const Placing& placing) const;
  void add_changeover(const std::optional<Changeover>& changeover);
  void add_holds(const Placing& placing);
  void hold_resource(int stock, double from, double to, double amount);

  const Layout& layout_;
  const Network& network_;
  std::vector<Profile> levels_;  // By stock.
  std::vector<Use> uses_;        // By vessel.
  std::vector<int> runs_;        // By task.
  Plan plan_;
};

}  // namespace batchwright::network::events
