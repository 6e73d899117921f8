#pragma once

// The parts of plant and schedule files that only networks have.

#include <string>

#include "batchwright/plant.hpp"

namespace batchwright::io {

class Emitter;
class Record;

/// `materials` and `tasks`.
void read_network(const Record& top, Plant& plant);
void write_network(Emitter& out, const Plant& plant);

/// `runs`, `holds` and `shipments`. Empty lists are not written.
void read_runs(const Record& top, Schedule& schedule);
void write_runs(Emitter& out, const Schedule& schedule);

std::string network_csv(const Plant& plant, const Schedule& schedule);

}  // namespace batchwright::io
