#pragma once

// Models, dynamics and profiles in plant and schedule files. Each `write_` gives the value that follows a key.

#include <vector>

#include "batchwright/plant.hpp"
#include "io/emitter.hpp"
#include "io/reading.hpp"

namespace batchwright::io {

inline constexpr Keywords<Collocation, 2> kCollocations{
    {{"radau", Collocation::radau}, {"legendre", Collocation::legendre}}};

ProcessModel read_model(const Value& value);
Dynamics read_dynamics(const Value& value);
Profile read_profile(const Value& value);
std::vector<NamedValue> read_named_values(const Value& value);

void write_model(Emitter& out, const ProcessModel& model);
void write_dynamics(Emitter& out, const Dynamics& dynamics);
void write_profile(Emitter& out, const Profile& profile);
void write_named_values(Emitter& out, const std::vector<NamedValue>& values);
void write_unit_time(Emitter& out, const UnitTime& mode);

}  // namespace batchwright::io
