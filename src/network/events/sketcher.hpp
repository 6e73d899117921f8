#pragma once

// The search over campaign models.

#include <functional>
#include <optional>
#include <vector>

#include "network/events/campaigns.hpp"
#include "network/events/drafts.hpp"

namespace batchwright::network::events {

class Sketcher {
 public:
  using OnDraft = std::function<void(const std::optional<Draft>&)>;

  Sketcher(Drafter& drafter, OnDraft on_draft);

  /// There is a model that may still give something.
  [[nodiscard]] bool active() const { return model_.has_value(); }
  /// The last sketch that was retimed was worth what it promised.
  [[nodiscard]] bool truthful() const { return truthful_; }
  /// Once a model is solved, it goes on to one with more campaigns, for as long as that gains.
  void run(double seconds);

 private:
  void next_model();
  bool work_on_model(double seconds);
  Answer solve(const linear::Model& model, const Try& how);
  Answer solve_for_demands(linear::Model model, const Try& how);
  bool solve_whole(double seconds, double gap);
  void aim_at_the_bound(double seconds);
  void rearrange(double seconds);
  void shake(double seconds);
  std::vector<bool> some_campaigns(double count);

  Drafter& drafter_;
  Job& job_;
  OnDraft on_draft_;
  int rounds_ = 0;
  std::optional<CampaignModel> model_;
  double value_before_ = kInfinity;  // The board's, when the model was made.
  std::vector<double> sketch_;       // The solution that is being rearranged.
  double sketch_value_ = kInfinity;
  double freed_ = 0;  // Campaigns in a neighbourhood.
  bool bound_in_reach_ = true;
  bool falls_short_ = false;  // The sketch does, and its value is its fault.
  bool truthful_ = false;
};

}  // namespace batchwright::network::events
