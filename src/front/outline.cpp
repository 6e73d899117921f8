#include "front/outline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "front/dispatcher.hpp"

namespace batchwright::front {
namespace {

constexpr int kShortestCampaigns = 3;  // In batches, on average.

bool opens_campaign(const Problem& problem, int batch) {
  const std::vector<ProblemBatch>& batches = problem.batches;
  return batch == 0 || batches[batch].product != batches[batch - 1].product ||
         batches[batch].order != batches[batch - 1].order;
}

}  // namespace

bool Outline::suits(const Problem& problem) {
  int campaigns = 0;
  for (int batch = 0; batch < std::ssize(problem.batches); ++batch) campaigns += opens_campaign(problem, batch) ? 1 : 0;
  return std::ssize(problem.batches) >= kShortestCampaigns * campaigns;
}

Outline::Outline(const Problem& problem, Scout& scout)
    : problem_(&problem), final_method_(random_method(problem, scout)) {
  const int rule = random_rule(scout);
  for (int batch = 0; batch < std::ssize(problem.batches); ++batch) {
    if (opens_campaign(problem, batch)) {
      campaigns_.push_back({.first_batch = batch,
                            .first_method = final_method_,
                            .method = final_method_,
                            .first_gene = static_cast<int>(genes_.size())});
      genes_.resize(genes_.size() + problem.products[problem.batches[batch].product].stages.size(), rule);
    }
    campaigns_.back().made = ++campaigns_.back().batches;
  }
  for (std::size_t index = 1; index < campaigns_.size(); ++index)
    std::swap(campaigns_[index], campaigns_[scout.below(index + 1)]);
  double end = 0;
  for (Campaign& campaign : campaigns_) {
    campaign.start = end;
    campaign.length = campaign.batches;
    end += campaign.length;
  }
}

void Outline::mutate(Scout& scout) {
  Campaign& campaign = campaigns_[scout.below(campaigns_.size())];
  const double draw = scout.share();
  if (draw < 0.1 && !problem_->batches[campaign.first_batch + campaign.batches - 1].required) {
    campaign.made = std::clamp(campaign.made + (scout.below(2) == 0 ? 1 : -1), 0, campaign.batches);
  } else if (draw < 0.12 && problem_->methods.size() > 1) {
    change_methods(campaign, scout);
  } else if (draw < 0.45) {
    change_units(campaign, scout);
  } else {
    move(campaign, scout);
  }
}

void Outline::move(Campaign& campaign, Scout& scout) {
  Campaign& other = campaigns_[scout.below(campaigns_.size())];
  const double draw = scout.share();
  if (draw < 0.25) {
    std::swap(campaign.start, other.start);
    std::swap(campaign.length, other.length);
  } else if (draw < 0.45) {
    // Ahead of the other or behind it, with room made.
    const double start = other.start + (scout.below(2) == 0 ? 0 : other.length);
    for (Campaign& later : campaigns_) later.start += later.start >= start ? campaign.length : 0;
    campaign.start = start;
  } else if (draw < 0.55) {
    campaign.start = other.start;
    campaign.length = other.length;
  } else if (draw < 0.8) {
    campaign.start += (scout.share() - 0.5) * campaign.length;
  } else {
    const double length = std::clamp(campaign.length * std::exp2(2 * scout.share() - 1), 0.25 * campaign.batches,
                                     static_cast<double>(problem_->batches.size()));
    if (scout.below(2) == 0) campaign.start += campaign.length - length;
    campaign.length = length;
  }
}

void Outline::change_units(const Campaign& campaign, Scout& scout) {
  const std::vector<ProblemStage>& stages = problem_->products[problem_->batches[campaign.first_batch].product].stages;
  const std::size_t stage = scout.below(stages.size());
  const std::vector<Mode>& modes = stages[stage].modes;
  const double draw = scout.share();
  if (draw < 0.25) {
    std::fill_n(genes_.begin() + campaign.first_gene, stages.size(), random_rule(scout));
  } else {
    genes_[campaign.first_gene + stage] = draw < 0.5 ? modes[scout.below(modes.size())].unit : random_rule(scout);
  }
}

void Outline::change_methods(Campaign& campaign, Scout& scout) {
  const int method = random_method(*problem_, scout);
  const double draw = scout.share();
  if (draw < 0.1) {
    final_method_ = method;
  } else if (draw < 0.25) {
    for (Campaign& each : campaigns_) each.first_method = each.method = method;
  } else {
    (draw < 0.6 ? campaign.first_method : campaign.method) = method;
  }
}

void Outline::write(Genome& genome) const {
  const std::vector<ProblemBatch>& batches = problem_->batches;
  genome.made.resize(batches.size());
  genome.methods.assign(batches.size() + 1, final_method_);
  genome.units.resize(problem_->tasks.size());
  std::vector<std::pair<double, int>> places;
  places.reserve(batches.size());
  for (const Campaign& campaign : campaigns_) {
    const std::size_t stages = problem_->products[batches[campaign.first_batch].product].stages.size();
    for (int number = 0; number < campaign.batches; ++number) {
      const int batch = campaign.first_batch + number;
      genome.made[batch] = batches[batch].required || number < campaign.made;
      genome.methods[batch] = number == 0 ? campaign.first_method : campaign.method;
      std::copy_n(genes_.begin() + campaign.first_gene, stages, genome.units.begin() + batches[batch].first_task);
      places.emplace_back(campaign.start + campaign.length * (number + 0.5) / campaign.batches, batch);
    }
  }
  std::ranges::sort(places);
  genome.order.resize(batches.size());
  std::ranges::transform(places, genome.order.begin(), &std::pair<double, int>::second);
}

}  // namespace batchwright::front
