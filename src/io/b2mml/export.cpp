// A schedule as an OperationsSchedule of B2MML V0700. The schema fixes the order of the elements.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

#include "batchwright/b2mml.hpp"
#include "io/notation.hpp"

namespace batchwright {
namespace {

/// XML cannot hold control characters, U+FFFE or U+FFFF, even as references.
void append_xml_text(std::string& xml, std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (text.substr(i, 3) == "\xEF\xBF\xBE" || text.substr(i, 3) == "\xEF\xBF\xBF") {
      xml += "\uFFFD";
      i += 2;
    } else if (c == '&' || c == '<' || c == '>') {
      xml += c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;";
    } else {
      xml += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
}

std::string decimal_text(double number) {
  std::string text;
  io::append_exact(text, io::tidied(number));
  return text;
}

struct MaterialFlow {
  std::string_view material;
  std::string_view use;
  double amount;
};

/// One stay on one unit.
struct Operation {
  std::string name;
  std::string_view unit;
  Interval time;
  std::vector<std::pair<std::string, std::string>> parameters;
  std::vector<MaterialFlow> materials;
};

class OperationsWriter {
 public:
  explicit OperationsWriter(const Plant& plant) : plant_(plant) {}

  /// To the millisecond, on the plant's own clock.
  [[nodiscard]] std::string date(double time) const {
    constexpr double kYear10000 = 253'402'300'800;
    const std::chrono::local_seconds start = plant_.start.value_or(std::chrono::local_seconds{});
    if (static_cast<double>(start.time_since_epoch().count()) + time * io::seconds_per(plant_.time_unit) >=
        kYear10000) {
      throw InputError({Diagnostic{.cause = "the schedule ends after the year 9999, so it has no dates for B2MML"}});
    }
    const std::chrono::milliseconds offset{milliseconds(time)};
    const auto whole = std::chrono::floor<std::chrono::seconds>(offset);
    std::string text = io::date_text(start + whole);
    std::ranges::replace(text, ' ', 'T');
    return offset == whole ? text : fmt::format("{}.{:03}", text, (offset - whole).count());
  }

  void request(const std::string& id, std::string_view type, std::string_view definition,
               const std::vector<Operation>& operations) {
    if (operations.empty()) return;
    Interval time = operations.front().time;
    for (const Operation& operation : operations) {
      time = {std::min(time.from, operation.time.from), std::max(time.to, operation.time.to)};
    }
    end_ = std::max(end_, time.to);
    within("OperationsRequest", [&] {
      leaf("ID", id);
      leaf("StartTime", date(time.from));
      leaf("EndTime", date(time.to));
      leaf("OperationsType", type);
      leaf("OperationsDefinitionID", definition);
      for (std::size_t i = 0; i < operations.size(); ++i) {
        within("SegmentRequirement", [&] { segment(fmt::format("{}/{}", id, i + 1), definition, operations[i]); });
      }
    });
  }

  std::string finish() {
    if (xml_.empty())
      throw InputError({Diagnostic{.cause = "the schedule is empty, and a B2MML schedule needs a request",
                                   .fix = "Write it as .json."}});
    const std::string requests = std::exchange(
        xml_,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<OperationsSchedule xmlns=\"http://www.mesa.org/xml/B2MML\">\n");
    leaf("ID", plant_.name.empty() ? "schedule" : plant_.name);
    if (!plant_.start) leaf("Description", "The plant has no start date, so times count from 1970-01-01.");
    leaf("StartTime", date(0));
    leaf("EndTime", date(end_));
    xml_.append(requests).append("</OperationsSchedule>\n");
    return std::move(xml_);
  }

 private:
  [[nodiscard]] std::int64_t milliseconds(double time) const {
    return std::llround(time * io::seconds_per(plant_.time_unit) * 1000);
  }

  [[nodiscard]] std::string period(Interval time) const {
    const std::int64_t length = std::max<std::int64_t>(milliseconds(time.to) - milliseconds(time.from), 0);
    return fmt::format("PT{}H{}M{}S", length / 3'600'000, length / 60'000 % 60,
                       decimal_text(static_cast<double>(length % 60'000) / 1000));
  }

  void leaf(std::string_view name, std::string_view text) {
    xml_.append(2 * depth_, ' ').append("<").append(name).append(">");
    append_xml_text(xml_, text);
    xml_.append("</").append(name).append(">\n");
  }

  template <class Body>
  void within(std::string_view name, Body write_children) {
    xml_.append(2 * depth_++, ' ').append("<").append(name).append(">\n");
    write_children();
    xml_.append(2 * --depth_, ' ').append("</").append(name).append(">\n");
  }

  void segment(const std::string& id, std::string_view definition, const Operation& operation) {
    leaf("ID", id);
    leaf("EarliestStartTime", date(operation.time.from));
    leaf("LatestEndTime", date(operation.time.to));
    leaf("ProcessSegmentID", operation.name);
    leaf("Duration", period(operation.time));
    leaf("OperationsDefinitionID", definition);
    leaf("OperationsSegmentID", operation.name);
    for (const auto& parameter : operation.parameters) {
      within("SegmentParameter", [&] {
        leaf("ID", parameter.first);
        within("Value", [&] { leaf("ValueString", parameter.second); });
      });
    }
    within("EquipmentRequirement", [&] {
      leaf("ID", id + "/unit");
      leaf("EquipmentID", operation.unit);
    });
    for (const MaterialFlow& flow : operation.materials) {
      within("MaterialRequirement", [&] {
        leaf("ID", fmt::format("{}/{}/{}", id, flow.use, flow.material));
        leaf("MaterialDefinitionID", flow.material);
        leaf("MaterialUse", flow.use);
        within("Quantity", [&] { leaf("QuantityString", decimal_text(flow.amount)); });
      });
    }
  }

  const Plant& plant_;
  std::string xml_;
  std::size_t depth_ = 1;
  double end_ = 0;
};

std::vector<Operation> operations_of(const Batch& batch, const Product& product, const OperationsWriter& writer) {
  std::vector<Operation> operations;
  for (const Task& task : batch.tasks) {
    const std::string& name = product.recipe.at(operations.size()).name;
    Operation operation{name.empty() ? fmt::format("stage {}", operations.size() + 1) : name,
                        task.unit,
                        {task.start, task.end},
                        {{"load", writer.date(task.load)},
                         {"process", writer.date(task.process)},
                         {"process_end", writer.date(task.process_end)},
                         {"unload", writer.date(task.unload)}}};
    if (batch.order) operation.parameters.emplace_back("order", *batch.order);
    if (task.tank) operation.parameters.emplace_back("tank", *task.tank);
    for (const NamedValue& condition : task.conditions)
      operation.parameters.emplace_back(condition.name, decimal_text(condition.value));
    operations.push_back(std::move(operation));
  }
  if (!operations.empty())
    operations.back().materials = {{product.name, "Produced", batch.amount.value_or(product.batch_size)}};
  return operations;
}

Operation operation_of(const TaskRun& run, const NetworkTask& task, const OperationsWriter& writer) {
  Operation operation{run.task, run.unit, {run.start, run.end}};
  for (const RateStep& step : run.rates)
    operation.parameters.emplace_back("rate from " + writer.date(step.from), decimal_text(step.rate));
  for (const auto& [material, share, after] : task.uses)
    operation.materials.push_back({material, "Consumed", share * run.amount});
  for (const auto& [material, share, after] : task.makes)
    operation.materials.push_back({material, "Produced", share * run.amount});
  return operation;
}

template <class Thing>
std::map<std::string_view, const Thing*> indexed_by_name(const std::vector<Thing>& things) {
  std::map<std::string_view, const Thing*> index;
  for (const Thing& thing : things) index.emplace(thing.name, &thing);
  return index;
}

}  // namespace

std::string to_b2mml(const Plant& plant, const Schedule& schedule) {
  OperationsWriter writer(plant);
  const auto products = indexed_by_name(plant.products);
  for (const Batch& batch : schedule.batches) {
    writer.request(batch.id, "Production", batch.product, operations_of(batch, *products.at(batch.product), writer));
  }
  const auto tasks = indexed_by_name(plant.tasks);
  int number = 0;
  for (const TaskRun& run : schedule.runs) {
    writer.request(fmt::format("run {}", ++number), "Production", run.task,
                   {operation_of(run, *tasks.at(run.task), writer)});
  }
  number = 0;
  for (const TankHold& hold : schedule.holds) {
    writer.request(fmt::format("hold {}", ++number), "Inventory", hold.material,
                   {{"hold", hold.tank, {hold.start, hold.end}}});
  }
  number = 0;
  for (const Cleaning& cleaning : schedule.cleanings) {
    const Operation operation{cleaning.method.value_or("cleaning"),
                              cleaning.unit,
                              {cleaning.start, cleaning.end},
                              {{"from", cleaning.from}, {"to", cleaning.to}}};
    writer.request(fmt::format("cleaning {}", ++number), "Maintenance", "cleaning", {operation});
  }
  return writer.finish();
}

}  // namespace batchwright
