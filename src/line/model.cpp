#include "line/model.hpp"

#include <algorithm>
#include <deque>

#include "line/situations.hpp"

namespace batchwright::line {
namespace {

// One table of bounds has 64 bytes to a row, and takes about 10 ns to an arc.
constexpr int kMostNodes = 2'000'000;
constexpr int kMostRows = 1'500'000;
constexpr std::int64_t kMostArcs = 40'000'000;

Kind kind_of(const Problem& problem, const Concerns& concerns, const ProblemBatch& batch) {
  Kind kind{.product = batch.product, .release = batch.release};
  if (batch.order == kNone) return kind;
  const ProblemOrder& order = problem.orders[batch.order];
  kind.deadline = order.deadline;
  if (concerns.tardiness) kind.due = order.due, kind.weight = order.weight;
  return kind;
}

/// Returns false if there are too many vectors of counts.
bool sort_into_kinds(Model& model) {
  const Problem& problem = *model.problem;
  for (int index = 0; index < std::ssize(problem.batches); ++index) {
    const ProblemBatch& batch = problem.batches[index];
    const Kind own = kind_of(problem, model.concerns, batch);
    auto kind = std::ranges::find_if(model.kinds, [&](const Kind& other) {
      if (own.due != kNever || other.due != kNever) return problem.batches[other.batches.front()].order == batch.order;
      return own.product == other.product && own.release == other.release && own.deadline == other.deadline;
    });
    if (kind == model.kinds.end()) kind = model.kinds.insert(kind, own);
    kind->batches.push_back(index);
    ++kind->most;
    kind->fewest += batch.required ? 1 : 0;
    if (kMostNodes >> model.kinds.size() == 0) return false;
  }
  for (Kind& kind : model.kinds) {
    kind.stride = model.count_vectors;
    if (model.count_vectors > kMostNodes / (kind.most + 1)) return false;
    model.count_vectors *= kind.most + 1;
  }
  return true;
}

std::uint32_t open_kinds(const Model& model, int counts) {
  std::uint32_t open = Model::kEnough;
  for (std::size_t index = 0; index < model.kinds.size(); ++index) {
    const Kind& kind = model.kinds[index];
    if (kind.made(counts) < kind.most) open |= 1U << index;
    if (kind.made(counts) < kind.fewest || kind.made(counts) > kind.most) open &= ~Model::kEnough;
  }
  return open;
}

void number_node(Model& model, int counts, int index) {
  const Situation& situation = model.situations[index];
  model.first_row[model.node(counts, index)] = model.rows;
  model.rows += situation.clocks;
  for (const Move& move : situation.moves) {
    ++model.arcs;
    if (!model.allows(counts, move)) continue;
    model.arcs += std::ssize(move.arcs);
    if (move.leg != Leg::finish) model.first_row[model.node(model.counts_after(counts, move), move.target)] = 0;
  }
}

/// Returns false if the tables would be too large.
bool number_nodes(Model& model) {
  model.first_row.assign(model.count_vectors * model.situations.size(), kNone);
  model.first_row[0] = 0;
  model.open.clear();
  model.rows = 0;
  model.arcs = 0;
  for (int counts = 0; counts < model.count_vectors; ++counts) {
    model.open.push_back(open_kinds(model, counts));
    // Only a tail keeps the counts, and it empties the siding.
    for (const bool parked : {true, false}) {
      for (int index = 0; index < std::ssize(model.situations); ++index) {
        const bool reached = model.first_row[model.node(counts, index)] != kNone;
        if (reached && model.situations[index].parked == parked) number_node(model, counts, index);
      }
    }
    if (model.rows > kMostRows || model.arcs > kMostArcs) return false;
  }
  return true;
}

}  // namespace

std::span<const Step> steps_of(const Layout& layout, int product, Leg leg) {
  const Route& route = layout.routes[product];
  const std::span<const Step> steps = route.steps;
  if (leg == Leg::whole) return steps;
  const int parks = route.step_on[layout.siding];
  return leg == Leg::head ? steps.first(parks + 1) : steps.subspan(parks + 1);
}

Totals Model::production(int counts) const {
  Totals totals;
  std::vector<int> made(problem->products.size(), 0);
  for (const Kind& kind : kinds) {
    const ProblemProduct& product = problem->products[kind.product];
    Form batch{.amount = product.batch_size, .revenue = product.revenue, .burden = product.burden};
    for (const ProblemStage& stage : product.stages) batch.burden += stage.modes.front().burden;
    add(totals, batch, kind.made(counts));
    made[kind.product] += kind.made(counts);
  }
  for (std::size_t index = 0; index < made.size(); ++index) {
    totals.burden[Burden::kCost] += problem->products[index].shortfall_cost(made[index]);
  }
  return totals;
}

std::shared_ptr<const Model> model_of(const Problem& problem, const Goal& goal, bool passing) {
  auto model = std::make_shared<Model>();
  model->problem = &problem;
  std::optional<Concerns> concerns = concerns_of(problem, goal);
  if (!concerns) return nullptr;
  model->concerns = std::move(*concerns);
  // Kinds come first: there are then few enough products to compare their routes in pairs.
  if (!sort_into_kinds(*model)) return nullptr;
  std::optional<Layout> layout = layout_of(problem);
  if (!layout) return nullptr;
  model->layout = std::move(*layout);
  if (!passing) model->layout.siding = kNone;

  if (!lay_out_situations(*model, kMostNodes / model->count_vectors)) return nullptr;
  round_up_clocks(*model);
  for (const Situation& situation : model->situations) {
    model->most_clocks = std::max(model->most_clocks, situation.clocks);
  }
  return number_nodes(*model) ? model : nullptr;
}

Parts parts_of(const std::shared_ptr<const Model>& model, std::size_t most) {
  const std::int64_t size = model->arcs + 4 * std::ssize(model->first_row);
  most = std::min<std::size_t>(most, kMostArcs / size);
  const auto range = [](const Kind& kind) { return kind.most - kind.fewest; };
  std::deque<std::vector<Kind>> halved{model->kinds};
  for (std::size_t unchanged = 0; halved.size() < most && unchanged < halved.size(); halved.pop_front()) {
    std::vector<Kind> kinds = halved.front();
    const auto widest = std::ranges::max_element(kinds, {}, range);
    if (widest == kinds.end() || range(*widest) == 0) {
      ++unchanged;
    } else {
      unchanged = 0;
      const int middle = widest->fewest + range(*widest) / 2;
      halved.push_back(kinds);
      halved.back()[widest - kinds.begin()].most = middle;
      widest->fewest = middle + 1;
    }
    halved.push_back(std::move(kinds));
  }
  if (halved.size() == 1) return {model};
  Parts parts;
  for (std::vector<Kind>& kinds : halved) {
    auto part = std::make_shared<Model>(*model);
    part->kinds = std::move(kinds);
    number_nodes(*part);
    parts.push_back(std::move(part));
  }
  return parts;
}

}  // namespace batchwright::line
