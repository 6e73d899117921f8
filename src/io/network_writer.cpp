#include "io/emitter.hpp"
#include "io/network_files.hpp"
#include "io/notation.hpp"

namespace batchwright::io {
namespace {

using enum Emitter::Shape;

template <class Thing>
void write_list(Emitter& out, std::string_view key, const std::vector<Thing>& things,
                void (*write_entries)(Emitter&, const Thing&)) {
  if (things.empty()) return;
  out.key(key).list(lines, things, [&](const Thing& thing) { out.map(one_line, [&] { write_entries(out, thing); }); });
}

void write_extent(Emitter& out, std::string_view key, const MinMax& extent) {
  out.key(key).map(one_line, [&] {
    out.entry_if_set("min", extent.min);
    out.entry_if_set("max", extent.max);
  });
}

MinMax extent_from(double min, std::optional<double> max) {
  return {min == 0 ? std::nullopt : std::optional(min), max};
}

void write_delivery(Emitter& out, const MaterialDelivery& delivery) {
  out.key("at").value(delivery.at);
  out.key("amount").value(delivery.amount);
}

void write_dated_demand(Emitter& out, const DatedDemand& order) {
  out.key("id").value(order.id);
  out.key("due").value(order.due);
  out.key("amount").value(order.amount);
  out.entry_if_set("lateness_price", order.lateness_price);
}

void write_material(Emitter& out, const Material& material) {
  out.key(material.name).map(material.deliveries.empty() && material.orders.empty() ? one_line : lines, [&] {
    material.unlimited ? out.key("initial").value("unlimited") : out.entry_unless("initial", material.initial, 0);
    if (material.storage == MaterialStorage::own) out.key("storage").value(material.capacity);
    if (material.storage == MaterialStorage::none) out.key("storage").value("none");
    if (material.storage == MaterialStorage::tanks) out.key("storage").value("tanks");
    out.entry_unless("price", material.price, 0);
    if (material.demand != MinMax{}) write_extent(out, "demand", material.demand);
    write_list(out, "deliveries", material.deliveries, write_delivery);
    write_list(out, "orders", material.orders, write_dated_demand);
  });
}

void write_shares(Emitter& out, std::string_view key, const std::vector<MaterialShare>& shares) {
  if (shares.empty()) return;
  out.key(key).map(one_line, [&] {
    for (const MaterialShare& share : shares) {
      if (!share.after) {
        out.key(share.material).value(share.share);
        continue;
      }
      out.key(share.material).map(one_line, [&] {
        out.key("share").value(share.share);
        out.entry_if_set("after", share.after);
      });
    }
  });
}

void write_charge(Emitter& out, std::string_view key, const RunCharge& charge) {
  if (charge.per_amount == 0) return out.key(key).value(charge.per_run);
  out.key(key).map(one_line, [&] {
    out.entry_unless("per_run", charge.per_run, 0);
    out.key("per_amount").value(charge.per_amount);
  });
}

void write_charges(Emitter& out, const RunCharge& cost, const RunCharge& impact) {
  if (cost != RunCharge{}) write_charge(out, "cost", cost);
  if (impact != RunCharge{}) write_charge(out, "impact", impact);
}

void write_task_mode(Emitter& out, const TaskMode& mode) {
  out.key(mode.unit).map(one_line, [&] {
    if (const auto* batch = std::get_if<BatchMode>(&mode.way)) {
      write_extent(out, "size", extent_from(batch->min_size, batch->max_size));
      out.key("time").value(batch->time);
      out.entry_unless("time_per_amount", batch->time_per_amount, 0);
    } else {
      const auto& flow = std::get<ContinuousMode>(mode.way);
      write_extent(out, "rate", extent_from(flow.min_rate, flow.max_rate));
      out.entry_unless("min_time", flow.min_time, 0);
    }
    write_charges(out, mode.cost, mode.impact);
  });
}

void write_network_task(Emitter& out, const NetworkTask& task) {
  out.key(task.name).map(lines, [&] {
    write_shares(out, "uses", task.uses);
    write_shares(out, "makes", task.makes);
    if (task.max_runs) out.key("runs").map(one_line, [&] { out.entry_if_set("max", task.max_runs); });
    write_charges(out, task.cost, task.impact);
    if (!task.needs.empty()) {
      out.key("needs").map(one_line, [&] {
        for (const auto& [resource, need] : task.needs) write_charge(out, resource, need);
      });
    }
    out.key("units").map(lines, [&] {
      for (const TaskMode& mode : task.modes) write_task_mode(out, mode);
    });
  });
}

void write_rate_step(Emitter& out, const RateStep& step) {
  out.key("from").value(tidied(step.from));
  out.key("to").value(tidied(step.to));
  out.key("rate").value(tidied(step.rate));
}

void write_task_run(Emitter& out, const TaskRun& run) {
  out.key("task").value(run.task);
  out.key("unit").value(run.unit);
  out.key("start").value(tidied(run.start));
  out.key("end").value(tidied(run.end));
  out.key("amount").value(tidied(run.amount));
  write_list(out, "rates", run.rates, write_rate_step);
}

void write_tank_hold(Emitter& out, const TankHold& hold) {
  out.key("tank").value(hold.tank);
  out.key("material").value(hold.material);
  out.key("start").value(tidied(hold.start));
  out.key("end").value(tidied(hold.end));
}

void write_shipment(Emitter& out, const Shipment& shipment) {
  out.key("order").value(shipment.order);
  out.key("at").value(tidied(shipment.at));
}

}  // namespace

void write_network(Emitter& out, const Plant& plant) {
  if (plant.materials.empty() && plant.tasks.empty()) return;
  out.key("materials").map(lines, [&] {
    for (const Material& material : plant.materials) write_material(out, material);
  });
  out.key("tasks").map(lines, [&] {
    for (const NetworkTask& task : plant.tasks) write_network_task(out, task);
  });
}

void write_runs(Emitter& out, const Schedule& schedule) {
  write_list(out, "runs", schedule.runs, write_task_run);
  write_list(out, "holds", schedule.holds, write_tank_hold);
  write_list(out, "shipments", schedule.shipments, write_shipment);
}

}  // namespace batchwright::io
