#include "solve/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "check/review.hpp"
#include "plant/curve.hpp"
#include "plant/defaults.hpp"
#include "solve/conflict/cures.hpp"
#include "solve/optimise.hpp"

namespace batchwright {
namespace {

using namespace conflict;

/// For the conflict and the cures together; with a time limit, a tenth of it if that is more.
constexpr double kUsualSeconds = 6;
/// Each pass gives more steps to the conditions that the last left in doubt.
constexpr std::array<std::int64_t, 4> kPasses{1'000, 20'000, 200'000, 2'000'000};
/// With more conditions than these in doubt, there is no hope of a run for each.
constexpr std::size_t kMostInDoubt = 100;
/// So many orders get a sentence each, and so many more are named.
constexpr std::size_t kMostSentences = 12;
constexpr std::size_t kMostNames = 500;

/// The least time from a batch's first `load` to its last `end`.
double least_recipe_time(const Product& product) {
  double load = 0;
  double end = 0;
  const auto shortest = [](const UnitTime& mode) { return times_of(mode).from; };
  for (std::size_t index = 0; index < product.recipe.size(); ++index) {
    const Stage& stage = product.recipe[index];
    const double process = load + load_time(product, index);
    const double unload = process + shortest(std::ranges::min(stage.units, {}, shortest));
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
  const std::size_t count = others.size();
  if (count > kMostNames) {
    others.resize(kMostNames);
    others.push_back(fmt::format("{} others", count - kMostNames));
  }
  if (count > 0)
    sentences.push_back(
        fmt::format("So must {} more, each by any deadline it has: {}.", count, checking::listed(others)));
  return sentences;
}

/// Proofs are quicker with fewer batches and with less time to put them in: so orders go first, and dates last.
int turn_of(const Condition& condition) {
  if (condition.kind == Condition::order || condition.kind == Condition::demand) return 0;
  return condition.kind == Condition::deadline || condition.kind == Condition::horizon ? 2 : 1;
}

class Explainer {
 public:
  Explainer(const Terms& terms, Trials& trials)
      : terms_(terms), trials_(trials), conditions_(conditions_of(terms)), kept_(conditions_.size(), true) {}

  void shrink_conditions() {
    std::vector<int> in_doubt = members(kept_);
    const auto pass = [&](std::span<const int> candidates, std::int64_t steps) {
      return shrink(kept_, candidates, Verdict::impossible, trials_,
                    [&](const Chosen& kept) { return trials_.judge(keep_only(terms_, conditions_, kept), steps); });
    };
    if (!trials_.over() && trials_.judge(keep_only(terms_, conditions_, kept_), 0) == Verdict::impossible) {
      // The cheap bounds suffice. Each kind of condition gets a chance to go in one block, the many orders last.
      for (auto first = in_doubt.begin(); first != in_doubt.end();) {
        const auto last = std::find_if(first, in_doubt.end(),
                                       [&](int index) { return conditions_[index].kind != conditions_[*first].kind; });
        pass({first, last}, 0);
        first = last;
      }
      in_doubt = members(kept_);
      if (in_doubt.size() > kMostInDoubt) {
        minimal_ = false;
        return;
      }
    }
    std::ranges::stable_sort(in_doubt, {}, [&](int index) { return turn_of(conditions_[index]); });
    for (const std::int64_t steps : kPasses) in_doubt = pass(in_doubt, steps);
    minimal_ = in_doubt.empty();
  }

  std::vector<std::string> conflict() {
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
      sentences.emplace_back("This set may not be minimal: there was no time to show that every part matters.");
    return sentences;
  }

  std::vector<std::string> cures() { return find_cures(terms_, conditions_, kept_, trials_); }

 private:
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
    const auto pass = [&](std::int64_t steps) {
      in_doubt = shrink(crowded, in_doubt, Verdict::impossible, trials_, [&](Chosen roomy) {
        roomy.flip();
        return trials_.judge_with_room(problem, relaxed.terms.limits, roomy, steps);
      });
    };
    // The cheap bounds count on every order that the problem has.
    if (problem.orders.size() == static_cast<std::size_t>(std::ranges::count(relaxed.wanted, true))) pass(0);
    if (problem.batches.size() <= kMostInDoubt && !problem.history)
      std::ranges::for_each(std::span(kPasses).subspan(1), pass);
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
  deadline =
      std::min(deadline, deadline_of({.time_limit = std::max(kUsualSeconds, effort.time_limit.value_or(0) / 10)}, now));
  const Terms terms{plant, limits};
  Trials trials(effort);
  Explainer explainer(terms, trials);
  Explanation explanation;
  trials.allow_until(now + (deadline - now) / 2);
  explainer.shrink_conditions();
  trials.allow_until(now + (deadline - now) / 3 * 2);
  explanation.conflict = explainer.conflict();
  trials.allow_until(deadline);
  explanation.cures = explainer.cures();
  return explanation;
}

}  // namespace batchwright
