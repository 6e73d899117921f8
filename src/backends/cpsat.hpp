#pragma once

// CP-SAT, through its C interface: a model is written as protobuf bytes, and a reply is read from them.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace batchwright::sat {

/// A Boolean variable or its negation. One made by default is the constant false.
struct Literal {
  int index = -1;  ///< A variable's index, or -1 - index for its negation. Variable 0 is the constant true.

  Literal operator!() const { return {-1 - index}; }
  bool operator==(const Literal&) const = default;
};
inline constexpr Literal kTrue{0};
inline constexpr Literal kFalse{-1};
using Literals = std::vector<Literal>;

/// A constant, plus whole multiples of variables. A literal counts as 0 or 1.
struct Sum {
  std::vector<std::pair<int, std::int64_t>> terms;  ///< Variable and coefficient.
  std::int64_t constant = 0;

  Sum(std::int64_t value = 0) : constant(value) {}
  Sum(Literal literal);

  Sum& operator+=(const Sum& other);
  Sum& operator-=(const Sum& other) { return *this += other * -1; }
  friend Sum operator+(Sum left, const Sum& right) { return left += right; }
  friend Sum operator-(Sum left, const Sum& right) { return left -= right; }
  friend Sum operator*(Sum sum, std::int64_t factor) {
    for (auto& term : sum.terms) term.second *= factor;
    sum.constant *= factor;
    return sum;
  }
};

/// Both ends are included.
struct Range {
  std::int64_t low = 0;
  std::int64_t high = 0;
};
using Domain = std::vector<Range>;  ///< In order and not overlapping.

struct Interval {
  int index = 0;
};

struct Arc {
  int from = 0;
  int to = 0;
  Literal taken;
};

enum class Outcome { unknown, feasible, infeasible, optimal };

struct Reply {
  Outcome outcome = Outcome::unknown;
  std::vector<std::int64_t> values;   ///< By variable, if feasible or optimal.
  std::optional<std::int64_t> bound;  ///< No solution has a lower objective.
  double work = 0;                    ///< CP-SAT's deterministic time, which is meant to be near seconds.

  [[nodiscard]] bool solved() const { return outcome == Outcome::feasible || outcome == Outcome::optimal; }
  [[nodiscard]] bool holds(Literal literal) const { return value(literal) != 0; }
  [[nodiscard]] std::int64_t value(const Sum& sum) const;
};

enum class Presolve { none, light, full };

struct Settings {
  int workers = 1;  ///< With one, and no stop, a solve repeats exactly.
  int seed = 0;
  std::optional<double> most_work;
  bool first_solution = false;
  bool restless = false;  ///< Restart often, with another way of branching each time. It finds a first solution sooner.
  int linearization = 1;  ///< 0: no linear relaxation; 2: the strongest.
  Presolve presolve = Presolve::full;
  /// Asked every few milliseconds on the caller's thread. Once it says yes the solve ends within a moment, whatever
  /// CP-SAT is doing.
  std::function<bool()> should_stop;
};

/// Where a constraint takes `when`, it holds only if all of those literals do.
class Model {
 public:
  Model();

  Literal boolean();
  /// An empty range makes the model infeasible.
  Sum integer(std::int64_t low, std::int64_t high);
  /// The least and the most that the variables' ranges allow.
  [[nodiscard]] Range range(const Sum& sum) const;
  [[nodiscard]] int variables() const { return static_cast<int>(ranges_.size()); }
  /// About the length of the model's bytes.
  [[nodiscard]] std::size_t size() const { return constraints_.size() + 8 * ranges_.size(); }

  void within(const Sum& sum, const Domain& domain, const Literals& when = {});
  void at_most(const Sum& left, const Sum& right, const Literals& when = {});
  void equal(const Sum& left, const Sum& right, const Literals& when = {});
  void any_of(const Literals& literals, const Literals& when = {});
  void never(const Literals& when) { any_of({}, when); }
  void at_most_one(const Literals& literals);
  void exactly_one(const Literals& literals);
  /// There is at least one sum. The result is one of them, or a new variable.
  Sum maximum(const std::vector<Sum>& sums);
  Sum minimum(std::vector<Sum> sums);
  Sum choose(Literal condition, const Sum& then, const Sum& otherwise);
  /// A literal that holds just when both do.
  Literal both(Literal one, Literal other);
  /// A literal that holds just when one of these does. At most one of them may.
  Literal one_of(const Literals& literals);

  /// Each of the three has one variable at most.
  Interval interval(const Sum& start, const Sum& size, const Sum& end, Literal present);
  /// An interval of no length may touch another, but not lie inside it.
  void no_overlap(const std::vector<Interval>& intervals);
  void cumulative(const std::vector<std::pair<Interval, std::int64_t>>& demands, std::int64_t capacity);
  /// The arcs taken form one cycle through every node that does not take an arc to itself.
  void circuit(const std::vector<Arc>& arcs);

  void minimise(const Sum& objective) { objective_ = objective; }
  /// Suggests a value for a sum of one variable; other sums are passed over.
  void hint(const Sum& sum, std::int64_t value);

  /// Throws MissingLibrary, or std::logic_error if CP-SAT finds the model invalid.
  [[nodiscard]] Reply solve(const Settings& settings) const;

 private:
  int add(int kind, const std::string& body, const Literals& when = {});
  [[nodiscard]] std::string bytes() const;

  std::vector<Range> ranges_;
  std::string constraints_;
  int constraint_count_ = 0;
  std::optional<Sum> objective_;
  std::vector<std::pair<int, std::int64_t>> hints_;
};

}  // namespace batchwright::sat
