#pragma once

// A model of a plant whose tasks are all continuous, by campaigns in place of points: when each starts and ends, and
// which of two comes first. It follows Mendez and Cerda (2002) and chapter 6 of the thesis.
//
// It looks at a stock only where campaigns start and end, and asks what each could have done by then. That is far
// smaller than a model of every interval, and may promise too much: a solution is a sketch, which retiming makes true.

#include <map>
#include <vector>

#include "network/events/layout.hpp"
#include "network/events/rows.hpp"
#include "network/goal.hpp"
#include "network/plan.hpp"

namespace batchwright::network::events {

class CampaignModel {
 public:
  /// A task may have `rounds` campaigns on each of its units.
  CampaignModel(const Layout& layout, int rounds);

  /// The campaigns and dates that the model would have.
  static int size(const Layout& layout, int rounds);

  linear::Model model;
  Totals totals;
  Sum fault;  ///< The sum of the shares by which demands fall short. Its columns are held at 0 until `let_fall_short`.

  /// For the model, or one that `around` gave.
  void let_fall_short(linear::Model& copy) const;

  /// No task may run more often than it can here.
  [[nodiscard]] bool complete() const { return complete_; }
  /// No schedule beats the model's optimum.
  [[nodiscard]] bool bounds_the_plant() const;
  /// The task of each campaign.
  [[nodiscard]] std::vector<int> tasks() const;
  /// The model in which the campaigns that are not `freed` keep the units, tanks and order that they have in a
  /// solution.
  [[nodiscard]] linear::Model around(const std::vector<double>& values, const std::vector<bool>& freed) const;
  /// Without rates or changeovers.
  [[nodiscard]] Plan sketch(const std::vector<double>& values) const;

 private:
  struct Way {
    int mode = 0;
    Sum taken;
    Sum length;
    Sum amount;
  };
  struct Campaign {
    int task = 0;
    int series = 0;  ///< Those of one series are on one unit, in the order of the list.
    Sum start;
    Sum end;
    Sum taken;
    Sum amount;
    std::vector<Way> ways;
  };
  /// A campaign or a date, as it bears on one material.
  struct Party {
    int id = 0;        ///< A campaign, or the number of campaigns plus a date.
    double share = 0;  ///< Negative if it takes. 1 or -1 for a date.
    Sum start;
    Sum end;
    Sum amount;
    Sum room;  ///< Of the tanks that it fills.
  };
  /// The tanks given to a material from the start of a party that gives it until none is left.
  struct Filling {
    int id = 0;
    int material = 0;
    Sum start;
    Sum end;
    std::map<int, Sum> tanks;
  };
  /// Where a stock is looked at: just before a party starts, or just after it ends. With no party, at `time`.
  struct Look {
    int owner = 0;  ///< The campaign or date that it belongs to.
    const Party* party = nullptr;
    bool after = false;
    Sum time;
  };

  // campaigns.cpp
  void add_campaign(int task, int series, const std::vector<int>& modes);
  Sum precedes(int first, int second);
  void add_unit(int unit);
  Sum add_succession(const Succession& succession, Sum& time);
  void add_resource(int resource);
  void keep_within(const std::vector<Interval>& hours, const Sum& taken, const Sum& start, const Sum& end);

  // campaign_stocks.cpp
  void add_material(int material);
  std::vector<Party> parties_of(int material);
  void add_looks(int material, std::vector<Party>& parties);
  Sum add_filling(int material, const Party& giver, const std::vector<Party>& parties);
  void add_tank(int tank);
  std::vector<Sum> keep_level(int material, const std::vector<Party>& parties, const Look& look, const Sum* room);
  Sum done_by(const Party& party, const Look& look, bool at_most);
  void keep_to_one_side(const Party& taker, int owner, const Sum& within, const Sum& beyond);
  void add_looks_at_sole_giver(int material, const Party& giver, const std::vector<Party>& parties, const Sum& room);
  Sum part_of(int id, int owner, const Sum& within, const Sum& beyond);
  [[nodiscard]] bool is_date(const Party& party) const { return party.id >= std::ssize(campaigns_); }
  [[nodiscard]] double fastest(const Campaign& campaign) const;
  [[nodiscard]] bool has_sole_giver(int material, const std::vector<Party>& parties) const;
  [[nodiscard]] bool givers_keep_up(const std::vector<Party>& parties) const;

  const Layout& layout_;
  const Network& network_;
  bool complete_ = true;
  std::vector<double> required_;  // By task: the least that it takes in all.
  std::vector<Campaign> campaigns_;
  std::map<std::pair<int, int>, Sum> order_;
  std::multimap<std::pair<int, int>, Sum> sides_;  // Whether one has a part on some side of a look at the other.
  std::vector<Filling> fillings_;
  std::vector<Sum> shipped_;
};

}  // namespace batchwright::network::events
