#include "solve/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "check/review.hpp"
#include "plant/defaults.hpp"
#include "solve/conflict/cures.hpp"

namespace batchwright {
namespace {

using namespace conflict;

/// With no time limit, for the conflict and the cures together.
constexpr std::chrono::seconds kUsualTime{8};
/// Each pass gives more steps to the conditions that the last left in doubt.
constexpr std::array<std::int64_t, 5> kPasses{0, 2'000, 20'000, 200'000, 2'000'000};
/// More orders than these are only named.
constexpr std::size_t kMostSentences = 20;

/// The least time from a batch's first `load` to its last `end`.
double least_recipe_time(const Product& product) {
  double load = 0;
  double end = 0;
  for (std::size_t index = 0; index < product.recipe.size(); ++index) {
    const Stage& stage = product.recipe[index];
    const double process = load + load_time(product, index);
    const double unload = process + std::ranges::min_element(stage.units, {}, &UnitTime::time)->time;
    end = unload + stage.unload;
    if (index + 1 == product.recipe.size()) break;
    const Sync sync = product.recipe[index + 1].sync;
    if (sync != Sync::load) load = sync == Sync::process ? process : unload;
  }
  return end;
}

std::string order_sentence(const Plant& plant, const Order& order) {
  const Product& product = *std::ranges::find(plant.products, order.product, &Product::name);
  const int count = batches_of(order, product);
  std::string sentence =
      fmt::format("Order {} ({} of {}, at least {}{})", order.id, batches_text(count), product.name,
                  checking::length_text(plant, least_recipe_time(product)), count > 1 ? " each" : "");
  if (order.release > 0)
    sentence += fmt::format(" is released at {} and", checking::instant_text(plant, order.release));
  return sentence + (order.deadline ? " must be complete by " + checking::instant_text(plant, *order.deadline) + "."
                                    : " must be made.");
}

std::vector<std::string> order_sentences(const Plant& plant) {
  std::vector<std::string> sentences;
  std::vector<std::string> others;
  for (const Order& order : plant.orders) {
    if (sentences.size() < kMostSentences) {
      sentences.push_back(order_sentence(plant, order));
    } else {
      others.push_back(order.id);
    }
  }
  if (!others.empty())
    sentences.push_back(
        fmt::format("So must these {} orders, by any deadlines: {}.", others.size(), checking::listed(others)));
  return sentences;
}

class Explainer {
 public:
  Explainer(const Terms& terms, Trials& trials)
      : terms_(terms), trials_(trials), conditions_(conditions_of(terms)), kept_(conditions_.size(), true) {}

  std::vector<std::string> conflict() {
    shrink_conditions();
    const Relaxed relaxed = keep_only(terms_, conditions_, kept_);
    std::vector<std::string> sentences = order_sentences(relaxed.without_unwanted().plant);
    for (const bool demands : {true, false}) {
      for (const int index : members(kept_)) {
        const Condition& condition = conditions_[index];
        if ((condition.kind == Condition::demand) == demands && !condition.sentence.empty())
          sentences.push_back(condition.sentence);
      }
    }
    for (std::string& sentence : crowded_vessels(relaxed)) sentences.push_back(std::move(sentence));
    if (!minimal_)
      sentences.emplace_back("This set may not be minimal: time ran out before every part was shown to matter.");
    return sentences;
  }

  std::vector<std::string> cures() { return find_cures(terms_, conditions_, kept_, trials_); }

 private:
  void shrink_conditions() {
    std::vector<int> in_doubt = members(kept_);
    const bool plain = trials_.judge(keep_only(terms_, conditions_, kept_), 0) == Verdict::impossible;
    for (const std::int64_t steps : std::span(kPasses).subspan(plain ? 0 : 1)) {
      in_doubt = shrink(kept_, in_doubt, Verdict::impossible, trials_,
                        [&](const Chosen& kept) { return trials_.judge(keep_only(terms_, conditions_, kept), steps); });
    }
    minimal_ = in_doubt.empty();
  }

  /// The vessels that would end the conflict if they took any number of batches at once.
  std::vector<std::string> crowded_vessels(const Relaxed& relaxed) {
    const Problem problem = compile_relaxed(relaxed);
    Chosen crowded(problem.vessels.size());
    for (const ProblemProduct& product : problem.products) {
      for (const ProblemStage& stage : product.stages) {
        for (const Mode& mode : stage.modes) crowded[mode.unit] = crowded[mode.unit] || product.most > 0;
        for (const int tank : stage.tanks) crowded[tank] = crowded[tank] || product.most > 0;
      }
    }
    std::vector<int> in_doubt = members(crowded);
    for (const std::int64_t steps : std::span(kPasses).subspan(2)) {
      in_doubt = shrink(crowded, in_doubt, Verdict::impossible, trials_, [&](Chosen roomy) {
        roomy.flip();
        return trials_.judge_with_room(problem, relaxed.terms.limits, roomy, steps);
      });
    }
    minimal_ = minimal_ && in_doubt.empty();
    std::vector<std::string> sentences;
    for (const int vessel : members(crowded)) {
      sentences.push_back(fmt::format("{} {} takes one batch at a time.", vessel < problem.units ? "Unit" : "Tank",
                                      problem.vessels[vessel].name));
    }
    return sentences;
  }

  const Terms& terms_;
  Trials& trials_;
  const std::vector<Condition> conditions_;
  Chosen kept_;
  bool minimal_ = true;
};

}  // namespace

Explanation explain(const Plant& plant, const std::vector<MetricLimit>& limits, const Effort& effort,
                    Board::Instant deadline) {
  const Board::Instant now = std::chrono::steady_clock::now();
  if (!effort.time_limit) deadline = std::min(deadline, now + kUsualTime);
  const Terms terms{plant, limits};
  Trials trials(effort);
  Explainer explainer(terms, trials);
  Explanation explanation;
  trials.allow_until(now + (deadline - now) / 5 * 3);
  explanation.conflict = explainer.conflict();
  trials.allow_until(deadline);
  explanation.cures = explainer.cures();
  return explanation;
}

}  // namespace batchwright
