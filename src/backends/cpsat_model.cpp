// Writes CpModelProto. The field numbers are those of OR-Tools' cp_model.proto.

#include <algorithm>
#include <array>
#include <protozero/pbf_writer.hpp>

#include "backends/cpsat.hpp"

namespace batchwright::sat {
namespace {

using protozero::pbf_writer;
using Terms = std::vector<std::pair<int, std::int64_t>>;

enum ModelField { kVariables = 2, kConstraints = 3, kObjective = 4, kHint = 6 };
enum ConstraintField {
  kEnforcement = 2,
  kBoolOr = 3,
  kLinear = 12,
  kCircuit = 15,
  kInterval = 19,
  kNoOverlap = 20,
  kCumulative = 22,
  kAtMostOne = 26,
  kLinMax = 27,
  kExactlyOne = 29
};

/// Each variable once, and none with a coefficient of 0.
Terms merged(Terms terms) {
  std::sort(terms.begin(), terms.end());
  Terms result;
  for (const auto& term : terms) {
    if (!result.empty() && result.back().first == term.first) {
      result.back().second += term.second;
    } else {
      result.push_back(term);
    }
  }
  std::erase_if(result, [](const auto& term) { return term.second == 0; });
  return result;
}

/// Every number in the model is a varint, and negative 32-bit ones are written as 64 bits.
template <typename Items, typename Number>
void pack(pbf_writer& writer, int field, const Items& items, Number number) {
  protozero::packed_field_int64 packed(writer, field);
  for (const auto& item : items) packed.add_element(number(item));
}

void write_terms(pbf_writer& writer, const Terms& terms, int coefficient_field = 2) {
  pack(writer, 1, terms, [](const auto& term) { return term.first; });
  pack(writer, coefficient_field, terms, [](const auto& term) { return term.second; });
}

void write_sum(pbf_writer& writer, int field, const Sum& sum) {
  pbf_writer expression(writer, field);
  write_terms(expression, merged(sum.terms));
  expression.add_int64(3, sum.constant);
}

void write_literals(pbf_writer& writer, int field, const Literals& literals) {
  pack(writer, field, literals, [](Literal literal) { return literal.index; });
}

template <typename Write>
std::string message(Write write) {
  std::string bytes;
  pbf_writer writer(bytes);
  write(writer);
  return bytes;
}

std::string literal_list(const Literals& literals) {
  return message([&](pbf_writer& writer) { write_literals(writer, 1, literals); });
}

bool contains(const Literals& literals, Literal literal) {
  return std::find(literals.begin(), literals.end(), literal) != literals.end();
}

}  // namespace

Sum::Sum(Literal literal) : constant(literal == kTrue || (literal.index < 0 && literal != kFalse) ? 1 : 0) {
  if (literal.index > 0) terms.emplace_back(literal.index, 1);
  if (literal.index < -1) terms.emplace_back((!literal).index, -1);
}

Sum& Sum::operator+=(const Sum& other) {
  terms.insert(terms.end(), other.terms.begin(), other.terms.end());
  constant += other.constant;
  return *this;
}

std::int64_t Reply::value(const Sum& sum) const {
  std::int64_t total = sum.constant;
  for (const auto& [variable, coefficient] : sum.terms) total += coefficient * values[variable];
  return total;
}

Model::Model() : ranges_{{1, 1}} {}

Literal Model::boolean() {
  ranges_.push_back({0, 1});
  return {variables() - 1};
}

Sum Model::integer(std::int64_t low, std::int64_t high) {
  if (low > high) never({});
  if (low >= high) return low;
  Sum sum;
  sum.terms.emplace_back(variables(), 1);
  ranges_.push_back({low, high});
  return sum;
}

Range Model::range(const Sum& sum) const {
  Range total{sum.constant, sum.constant};
  for (const auto& [variable, coefficient] : merged(sum.terms)) {
    total.low += coefficient * (coefficient > 0 ? ranges_[variable].low : ranges_[variable].high);
    total.high += coefficient * (coefficient > 0 ? ranges_[variable].high : ranges_[variable].low);
  }
  return total;
}

int Model::add(int kind, const std::string& body, const Literals& when) {
  if (contains(when, kFalse)) return -1;
  Literals open = when;
  std::erase(open, kTrue);
  pbf_writer model(constraints_);
  pbf_writer constraint(model, kConstraints);
  write_literals(constraint, kEnforcement, open);
  constraint.add_message(kind, body);
  return constraint_count_++;
}

void Model::within(const Sum& sum, const Domain& domain, const Literals& when) {
  if (contains(when, kFalse)) return;
  const Range reach = range(sum);
  std::vector<std::int64_t> ends;
  for (const Range& part : domain) {
    if (part.low <= reach.low && reach.high <= part.high) return;
    const std::int64_t low = std::max(part.low, reach.low) - sum.constant;
    const std::int64_t high = std::min(part.high, reach.high) - sum.constant;
    if (low > high) continue;
    // CP-SAT wants a gap between the parts of a domain.
    if (!ends.empty() && low <= ends.back() + 1) {
      ends.back() = std::max(ends.back(), high);
    } else {
      ends.insert(ends.end(), {low, high});
    }
  }
  if (ends.empty()) return never(when);
  const std::string body = message([&](pbf_writer& writer) {
    write_terms(writer, merged(sum.terms));
    writer.add_packed_int64(3, ends.begin(), ends.end());
  });
  add(kLinear, body, when);
}

void Model::at_most(const Sum& left, const Sum& right, const Literals& when) {
  within(left - right, {{INT64_MIN, 0}}, when);
}

void Model::equal(const Sum& left, const Sum& right, const Literals& when) { within(left - right, {{0, 0}}, when); }

void Model::any_of(const Literals& literals, const Literals& when) {
  Literals clause = literals;
  for (const Literal literal : when) clause.push_back(!literal);
  if (!contains(clause, kTrue)) add(kBoolOr, literal_list(clause));
}

void Model::at_most_one(const Literals& literals) {
  if (literals.size() > 1) add(kAtMostOne, literal_list(literals));
}

void Model::exactly_one(const Literals& literals) { add(kExactlyOne, literal_list(literals)); }

Sum Model::maximum(const std::vector<Sum>& sums) {
  if (sums.size() == 1) return sums.front();
  Range ends{INT64_MIN, INT64_MIN};
  for (const Sum& sum : sums) {
    const Range own = range(sum);
    ends = {std::max(ends.low, own.low), std::max(ends.high, own.high)};
  }
  Sum target = integer(ends.low, ends.high);
  add(kLinMax, message([&](pbf_writer& writer) {
        write_sum(writer, 1, target);
        for (const Sum& sum : sums) write_sum(writer, 2, sum);
      }));
  return target;
}

Sum Model::minimum(std::vector<Sum> sums) {
  for (Sum& sum : sums) sum = sum * -1;
  return maximum(sums) * -1;
}

Sum Model::choose(Literal condition, const Sum& then, const Sum& otherwise) {
  if (condition == kTrue) return then;
  if (condition == kFalse) return otherwise;
  const Range one = range(then);
  const Range other = range(otherwise);
  Sum chosen = integer(std::min(one.low, other.low), std::max(one.high, other.high));
  equal(chosen, then, {condition});
  equal(chosen, otherwise, {!condition});
  return chosen;
}

Literal Model::both(Literal one, Literal other) {
  if (one == kFalse || other == kFalse || one == !other) return kFalse;
  if (one == kTrue || one == other) return other;
  if (other == kTrue) return one;
  const Literal result = boolean();
  any_of({one}, {result});
  any_of({other}, {result});
  any_of({result}, {one, other});
  return result;
}

Literal Model::one_of(const Literals& literals) {
  Literals open = literals;
  std::erase(open, kFalse);
  if (open.size() <= 1) return open.empty() ? kFalse : open.front();
  const Literal result = boolean();
  open.push_back(!result);
  exactly_one(open);
  return result;
}

Interval Model::interval(const Sum& start, const Sum& size, const Sum& end, Literal present) {
  // The interval's own fields do not tie the three together.
  equal(start + size, end, {present});
  const std::string body = message([&](pbf_writer& writer) {
    write_sum(writer, 4, start);
    write_sum(writer, 5, end);
    write_sum(writer, 6, size);
  });
  return {add(kInterval, body, {present})};
}

void Model::no_overlap(const std::vector<Interval>& intervals) {
  std::vector<Interval> possible = intervals;
  std::erase_if(possible, [](Interval interval) { return interval.index < 0; });
  if (possible.size() < 2) return;
  add(kNoOverlap, message([&](pbf_writer& writer) {
        pack(writer, 1, possible, [](Interval interval) { return interval.index; });
      }));
}

void Model::cumulative(const std::vector<std::pair<Interval, std::int64_t>>& demands, std::int64_t capacity) {
  auto possible = demands;
  std::erase_if(possible, [](const auto& demand) { return demand.first.index < 0; });
  if (possible.empty()) return;
  add(kCumulative, message([&](pbf_writer& writer) {
        write_sum(writer, 1, capacity);
        pack(writer, 2, possible, [](const auto& demand) { return demand.first.index; });
        for (const auto& demand : possible) write_sum(writer, 3, demand.second);
      }));
}

void Model::circuit(const std::vector<Arc>& arcs) {
  add(kCircuit, message([&](pbf_writer& writer) {
        pack(writer, 3, arcs, [](const Arc& arc) { return arc.from; });
        pack(writer, 4, arcs, [](const Arc& arc) { return arc.to; });
        pack(writer, 5, arcs, [](const Arc& arc) { return arc.taken.index; });
      }));
}

void Model::hint(const Sum& sum, std::int64_t value) {
  if (sum.terms.size() != 1) return;
  const auto [variable, coefficient] = sum.terms.front();
  const Range range = ranges_[variable];
  hints_.emplace_back(variable, std::clamp((value - sum.constant) / coefficient, range.low, range.high));
}

std::string Model::bytes() const {
  std::string bytes = constraints_;
  pbf_writer model(bytes);
  for (const Range& range : ranges_) {
    const std::array ends{range.low, range.high};
    pbf_writer(model, kVariables).add_packed_int64(2, ends.begin(), ends.end());
  }
  if (objective_) {
    pbf_writer objective(model, kObjective);
    write_terms(objective, merged(objective_->terms), 4);
  }
  // A variable that is hinted twice makes the model invalid.
  Terms hints = hints_;
  std::stable_sort(hints.begin(), hints.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  hints.erase(std::unique(hints.begin(), hints.end(), [](const auto& a, const auto& b) { return a.first == b.first; }),
              hints.end());
  pbf_writer hint(model, kHint);
  write_terms(hint, hints);
  hint.commit();
  return bytes;
}

}  // namespace batchwright::sat
