#include "batchwright/files.hpp"
#include "batchwright/pareto.hpp"
#include "io/emitter.hpp"
#include "io/keywords.hpp"
#include "io/network_files.hpp"
#include "io/notation.hpp"
#include "io/process_files.hpp"

namespace batchwright {
namespace {

using namespace io;

using enum Emitter::Shape;

std::optional<double> tidied_if_set(std::optional<double> number) {
  return number ? std::optional(tidied(*number)) : std::nullopt;
}

void write_task(Emitter& out, const Task& task) {
  out.map(one_line, [&] {
    out.key("unit").value(task.unit);
    out.key("start").value(tidied(task.start));
    out.key("load").value(tidied(task.load));
    out.key("process").value(tidied(task.process));
    out.key("process_end").value(tidied(task.process_end));
    out.key("unload").value(tidied(task.unload));
    out.key("end").value(tidied(task.end));
    out.key("tank").value_or_null(task.tank);
    if (!task.conditions.empty()) write_named_values(out.key("conditions"), task.conditions);
    if (task.profile) write_profile(out.key("profile"), *task.profile);
  });
}

void write_batch(Emitter& out, const Batch& batch) {
  out.map(lines, [&] {
    out.key("id").value(batch.id);
    out.key("product").value(batch.product);
    out.key("order").value_or_null(batch.order);
    out.entry_if_set("amount", tidied_if_set(batch.amount));
    out.key("tasks").list(lines, batch.tasks, [&](const Task& task) { write_task(out, task); });
  });
}

void write_cleaning(Emitter& out, const Cleaning& cleaning) {
  out.map(one_line, [&] {
    out.key("unit").value(cleaning.unit);
    out.key("from").value(cleaning.from);
    out.key("to").value(cleaning.to);
    out.key("method").value_or_null(cleaning.method);
    out.key("start").value(tidied(cleaning.start));
    out.key("end").value(tidied(cleaning.end));
  });
}

void write_sentences(Emitter& out, std::string_view key, const std::vector<std::string>& sentences) {
  if (!sentences.empty()) out.key(key).list(lines, sentences, [&](const std::string& text) { out.value(text); });
}

void write_schedule(Emitter& out, const Schedule& schedule) {
  out.map(lines, [&] {
    out.key("format").value(1);
    out.key("status").value(word_for(schedule.status, kStatuses));
    if (const auto& objective = schedule.objective) {
      out.key("objective").map(one_line, [&] {
        out.key("name").value(objective->name);
        out.key("value").value_or_null(tidied_if_set(objective->value));
        out.key("bound").value_or_null(tidied_if_set(objective->bound));
      });
    }
    out.key("metrics").map(lines, [&] {
      for (const auto& [name, value] : schedule.metrics) out.key(name).value(tidied(value));
    });
    write_sentences(out, "conflict", schedule.conflict);
    write_sentences(out, "cures", schedule.cures);
    if (!schedule.batches.empty() || schedule.runs.empty()) {
      out.key("batches").list(lines, schedule.batches, [&](const Batch& batch) { write_batch(out, batch); });
    }
    write_runs(out, schedule);
    out.key("cleanings").list(lines, schedule.cleanings, [&](const Cleaning& entry) { write_cleaning(out, entry); });
  });
}

void write_values(Emitter& out, const std::vector<double>& values) {
  out.list(one_line, values, [&](double value) { out.value(tidied(value)); });
}

}  // namespace

std::string to_json(const Schedule& schedule) {
  Emitter out(Emitter::Syntax::json);
  write_schedule(out, schedule);
  return out.finish();
}

std::string to_json(const Front& front) {
  Emitter out(Emitter::Syntax::json, /*compact=*/true);
  const auto write_pick = [&](std::string_view key, std::size_t index) {
    out.key(key).value_or_null(front.points.empty() ? std::nullopt : std::optional(static_cast<double>(index)));
  };
  out.map(lines, [&] {
    out.key("format").value(1);
    out.key("objectives").value(front.objectives);
    out.key("status").value(front.exact ? "exact" : "approximate");
    write_values(out.key("utopia"), front.utopia);
    write_values(out.key("nadir"), front.nadir);
    write_pick("nearest_utopia", front.nearest_utopia);
    write_pick("farthest_from_nadir", front.farthest_from_nadir);
    write_sentences(out, "conflict", front.conflict);
    out.key("points").list(lines, front.points, [&](const FrontPoint& point) {
      out.map(one_line, [&] {
        write_values(out.key("values"), point.values);
        write_schedule(out.key("schedule"), point.schedule);
      });
      // The points are much of a size, and to move a text of a hundred megabytes takes as long as to write it.
      if (&point == &front.points.front()) out.reserve(2 * out.size() * front.points.size());
    });
  });
  return out.finish();
}

}  // namespace batchwright
