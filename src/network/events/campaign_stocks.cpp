// The stocks and tanks of the campaign model.

#include <algorithm>
#include <cmath>

#include "network/events/campaigns.hpp"

namespace batchwright::network::events {

std::vector<CampaignModel::Party> CampaignModel::parties_of(int material) {
  std::vector<Party> parties;
  for (int id = 0; id < std::ssize(campaigns_); ++id) {
    const Campaign& campaign = campaigns_[id];
    const Task& task = network_.tasks[campaign.task];
    double net = 0;
    for (const Share& share : task.uses) net -= share.material == material ? share.share : 0;
    for (const Share& share : task.makes) net += share.material == material ? share.share : 0;
    if (net != 0) parties.push_back({id, net, campaign.start, campaign.end, campaign.amount});
  }
  std::vector<int> dates;
  for (int index = 0; index < std::ssize(layout_.dates); ++index) {
    if (layout_.dates[index].stock == material) dates.push_back(index);
  }
  std::ranges::stable_sort(dates, {}, [&](int index) { return layout_.dates[index].at; });
  Sum last_shipped;
  for (const int index : dates) {
    const Date& date = layout_.dates[index];
    Sum time = date.at;
    if (date.movable) {
      // Orders that may be late leave in the order in which they are due.
      time = model.continuous("shipped", date.at, network_.horizon);
      model.at_least("in_turn", time, last_shipped);
      totals.add_lateness(network_.orders[date.order], time - date.at);
      last_shipped = time;
    }
    if (date.order != kNone) shipped_[date.order] = time;
    const int id = static_cast<int>(campaigns_.size()) + index;
    parties.push_back({id, date.amount > 0 ? 1.0 : -1.0, time, time, std::abs(date.amount)});
  }
  return parties;
}

void CampaignModel::let_fall_short(linear::Model& copy) const {
  for (const auto& [column, factor] : fault.terms) copy.columns[column].upper = 1;
}

void CampaignModel::add_material(int index) {
  const Material& material = network_.materials[index];
  if (material.unlimited) return;
  std::vector<Party> parties = parties_of(index);
  Sum level = layout_.opening[index];
  for (const Party& party : parties) level += party.amount * party.share;
  Sum missing;
  if (material.least_final > 0) missing = model.continuous("missing", 0, 0);
  fault += missing;
  model.at_least("demand", level + missing * material.least_final, material.least_final);
  const double most = std::min(material.most_final, material.capacity);
  if (std::isfinite(most)) model.at_most("most_left", level, most);
  if (layout_.stock_clock[index] != kNone) add_looks(index, parties);
}

/// A stock is lowest as a giver starts or a taker ends, and highest as a giver ends or a taker starts.
void CampaignModel::add_looks(int index, std::vector<Party>& parties) {
  const Material& material = network_.materials[index];
  Sum all_room = material.in_tanks ? 0 : material.capacity;
  for (Party& party : parties) {
    if (!material.in_tanks || party.share < 0) continue;
    party.room = add_filling(index, party, parties);
    all_room += party.room;
  }
  const bool givers_alone = givers_keep_up(parties);
  for (const Party& party : parties) {
    const bool gives = party.share > 0;
    if (!gives && givers_alone && !is_date(party)) continue;
    if (gives && has_sole_giver(index, parties)) {
      add_looks_at_sole_giver(index, party, parties, all_room);
      continue;
    }
    const Look low{party.id, &party, !gives, gives ? party.start : party.end};
    const Look high{party.id, &party, gives, gives ? party.end : party.start};
    const std::vector<Sum> done_when_low = keep_level(index, parties, low, nullptr);
    if (!layout_.limited(index)) continue;
    const std::vector<Sum> done_when_high =
        keep_level(index, parties, high, material.in_tanks && gives ? &party.room : &all_room);
    // What those on the other side do while this one runs is also limited by how long it does.
    for (std::size_t other = 0; other < parties.size() && !is_date(party); ++other) {
      if (is_date(parties[other]) || (parties[other].share > 0) == gives) continue;
      model.at_most("meanwhile", (done_when_high[other] - done_when_low[other]) * (gives ? 1 : -1),
                    (party.end - party.start) * fastest(campaigns_[parties[other].id]));
    }
  }
}

bool CampaignModel::has_sole_giver(int material, const std::vector<Party>& parties) const {
  return layout_.opening[material] == 0 &&
         std::ranges::none_of(parties, [&](const Party& party) { return is_date(party); }) &&
         std::ranges::count_if(parties, [](const Party& party) { return party.share > 0; }) == 1;
}

/// With one giver the looks can be stated for each taker alone, and the solver draws much more from them.
void CampaignModel::add_looks_at_sole_giver(int material, const Party& giver, const std::vector<Party>& parties,
                                            const Sum& room) {
  Sum level = giver.amount * giver.share;
  for (const Party& taker : parties) {
    if (&taker == &giver) continue;
    keep_to_one_side(taker, giver.id, taker.end - giver.start, giver.start - taker.start);
    if (!layout_.limited(material)) continue;
    Sum done = taker.amount;
    if (room.is(0)) {
      keep_to_one_side(taker, giver.id, giver.end - taker.start, taker.end - giver.end);
    } else {
      done = done_by(taker, {giver.id, &giver, true, giver.end}, true);
      model.at_most("to_come", (done - taker.amount) * taker.share, room);
    }
    model.at_most("meanwhile", done, (giver.end - giver.start) * fastest(campaigns_[taker.id]));
    level += done * taker.share;
  }
  if (layout_.limited(material)) model.at_most("ceiling", level, room);
}

/// The taker does all of its work on one side of an instant, with the times as for `part_of`.
void CampaignModel::keep_to_one_side(const Party& taker, int owner, const Sum& within, const Sum& beyond) {
  const Campaign& campaign = campaigns_[taker.id];
  const bool works =
      required_[campaign.task] > 0 && std::ranges::count(campaigns_, campaign.task, &Campaign::task) == 1;
  const bool may_have_to_idle = std::ranges::any_of(campaign.ways, [&](const Way& way) {
    return network_.modes[way.mode].least == 0 && network_.modes[way.mode].time > 0;
  });
  if (works && !may_have_to_idle) {
    model.at_most("one_side", beyond, 0);
  } else {
    model.equal("one_side", part_of(taker.id, owner, within, beyond), campaign.amount);
  }
}

/// Whether any one giver can feed all takers at once, and either matches them or always outruns them. Then the stock
/// need turn only where a giver starts or ends.
bool CampaignModel::givers_keep_up(const std::vector<Party>& parties) const {
  double slowest_giver = kInfinity;
  std::vector<double> drawn(layout_.units);
  for (const Party& party : parties) {
    if (is_date(party)) continue;
    for (const Way& way : campaigns_[party.id].ways) {
      const Mode& mode = network_.modes[way.mode];
      if (party.share > 0)
        slowest_giver = std::min(slowest_giver, party.share * (mode.least > 0 ? mode.least : mode.most));
      drawn[mode.unit] = std::max(drawn[mode.unit], -party.share * mode.most);
    }
  }
  for (const double rate : drawn) slowest_giver -= rate;
  return slowest_giver >= 0;
}

/// Without `room`, the highest level that the parties could have brought about is no less than 0. With it, the lowest
/// fits. Returns what each has done by then.
std::vector<Sum> CampaignModel::keep_level(int material, const std::vector<Party>& parties, const Look& look,
                                           const Sum* room) {
  std::vector<Sum> done;
  Sum level = layout_.opening[material];
  for (const Party& party : parties) {
    level += done.emplace_back(done_by(party, look, (party.share > 0) == (room == nullptr))) * party.share;
  }
  if (room == nullptr) {
    model.at_least("floor", level, 0);
  } else {
    model.at_most("ceiling", level, *room);
  }
  return done;
}

/// No more than the party can have done by then, or no less than it must have.
Sum CampaignModel::done_by(const Party& party, const Look& look, bool at_most) {
  if (look.party == &party) return look.after ? party.amount : 0;
  if (!is_date(party)) {
    const Campaign& campaign = campaigns_[party.id];
    if (look.party != nullptr && !is_date(*look.party) && campaign.series != kNone &&
        campaign.series == campaigns_[look.party->id].series) {
      return party.id < look.party->id ? party.amount : 0;
    }
    const Sum since = look.time - party.start;
    const Sum until = party.end - look.time;
    return at_most ? part_of(party.id, look.owner, since, until)
                   : party.amount - part_of(party.id, look.owner, until, since);
  }
  if (look.party != nullptr && is_date(*look.party) && party.start.terms.empty() == look.time.terms.empty()) {
    if (!look.time.terms.empty()) return &party < look.party ? party.amount : 0;
    const double ahead = look.time.constant - party.start.constant;
    return ahead > kInstant || (ahead >= -kInstant && look.after) ? party.amount : 0;
  }
  const Sum passed = model.binary("passed");
  if (at_most) not_before(model, "passed", look.time, party.start, 0, 1 - passed);
  if (!at_most) not_before(model, "to_come", party.start, look.time, 0, passed);
  return passed * party.amount.constant;
}

/// At most what the campaign does on one side of an instant. `within` is the time from that instant to the campaign's
/// end on that side, and `beyond` to its other end.
Sum CampaignModel::part_of(int id, int owner, const Sum& within, const Sum& beyond) {
  const Campaign& campaign = campaigns_[id];
  const double horizon = network_.horizon;
  const double rate = fastest(campaign);
  Sum part = model.continuous("part", 0, rate * horizon);
  const Sum any = model.binary("any");
  sides_.emplace(std::pair(id, owner), any);
  model.at_most("part", part, campaign.amount);
  model.at_most("part", part, any * (rate * horizon));
  model.at_most("part", part, (within + (1 - any) * horizon) * rate);
  for (const Way& way : campaign.ways) {
    const Mode& mode = network_.modes[way.mode];
    if (mode.most < rate) {
      model.at_most("part", part, (within + (1 - any) * horizon) * mode.most + (1 - way.taken) * (rate * horizon));
    }
    if (mode.least > 0) {
      model.at_most("part", part, campaign.amount - (beyond - (2 - any - way.taken) * horizon) * mode.least);
    }
  }
  return part;
}

double CampaignModel::fastest(const Campaign& campaign) const {
  double rate = 0;
  for (const Way& way : campaign.ways) rate = std::max(rate, network_.modes[way.mode].most);
  return rate;
}

/// Returns the room of the tanks that the giver fills.
Sum CampaignModel::add_filling(int index, const Party& giver, const std::vector<Party>& parties) {
  const Material& material = network_.materials[index];
  Filling filling{giver.id, index, giver.start, model.continuous("emptied", 0, network_.horizon)};
  double most = 0;
  for (const Party& party : parties) most += std::max(0.0, most_of(model, party.amount * party.share));
  Sum room;
  for (const int tank : material.tanks) {
    const Sum taken = filling.tanks[tank] = model.binary("fills");
    room += taken * std::min(most, network_.tanks[tank].capacity);
    keep_within(network_.tanks[tank].usable, taken, filling.start, filling.end);
    not_before(model, "holds", totals.makespan, filling.end, 0, 1 - taken);
  }
  model.at_least("emptied", filling.end, giver.end);
  Sum left;
  const bool supplied =
      std::ranges::any_of(parties, [&](const Party& party) { return party.share > 0 && is_date(party); });
  if (supplied || material.price > 0 || material.product ||
      network_.tasks[campaigns_[giver.id].task].makes.size() > 1) {
    const Sum lasts = model.binary("lasts");
    left = model.continuous("left", 0, most);
    model.at_most("left", left, room);
    model.at_most("left", left, lasts * most);
    not_before(model, "lasts", filling.end, totals.makespan, 0, 1 - lasts);
  }
  // The giver has ended by then, and so counts whole.
  Sum level = giver.amount * giver.share;
  const bool all_taken = left.is(0) && has_sole_giver(index, parties);
  for (const Party& party : parties) {
    if (&party == &giver) continue;
    if (all_taken) keep_to_one_side(party, giver.id, filling.end - party.start, party.end - filling.end);
    level += (all_taken ? party.amount : done_by(party, {.owner = giver.id, .time = filling.end}, party.share < 0)) *
             party.share;
  }
  model.at_most("empty", level, left);
  fillings_.push_back(std::move(filling));
  return room;
}

void CampaignModel::add_tank(int index) {
  const Tank& tank = network_.tanks[index];
  const auto state_of = [&](const Filling& filling) {
    return static_cast<int>(std::ranges::find(tank.materials, filling.material) - tank.materials.begin()) + 1;
  };
  for (const Filling& first : fillings_) {
    for (const Filling& second : fillings_) {
      if (first.material == second.material || !first.tanks.contains(index) || !second.tanks.contains(index)) continue;
      const Sum both = first.tanks.at(index) + second.tanks.at(index);
      if (first.id == second.id) {
        model.at_most("one_material", both, 1);
        continue;
      }
      const double gap = std::min(tank.between(state_of(first), state_of(second)).least_time(), 2 * network_.horizon);
      not_before(model, "after", second.start, first.end + gap, 0, 3 - precedes(first.id, second.id) - both);
    }
  }
}

}  // namespace batchwright::network::events
