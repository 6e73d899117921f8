#pragma once

// The fixed words of the files. Where several mean the same, the first is the one that is written.

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

#include "batchwright/plant.hpp"

namespace batchwright::io {

template <class Meaning>
struct Keyword {
  std::string_view word;
  Meaning meaning;
};

template <class Meaning, std::size_t N>
using Keywords = std::array<Keyword<Meaning>, N>;

inline constexpr Keywords<TimeUnit, 6> kTimeUnits{{{"h", TimeUnit::hours},
                                                   {"min", TimeUnit::minutes},
                                                   {"d", TimeUnit::days},
                                                   {"hours", TimeUnit::hours},
                                                   {"minutes", TimeUnit::minutes},
                                                   {"days", TimeUnit::days}}};
inline constexpr Keywords<Storage, 9> kPolicies{{{"unlimited", Storage::unlimited},
                                                 {"none", Storage::none},
                                                 {"zero_wait", Storage::zero_wait},
                                                 {"tanks", Storage::tanks},
                                                 {"UIS", Storage::unlimited},
                                                 {"NIS", Storage::none},
                                                 {"ZW", Storage::zero_wait},
                                                 {"FIS", Storage::tanks},
                                                 {"CIS", Storage::tanks}}};
inline constexpr Keywords<Sync, 3> kSyncs{{{"unload", Sync::unload}, {"load", Sync::load}, {"process", Sync::process}}};
inline constexpr Keywords<Status, 4> kStatuses{{{"optimal", Status::optimal},
                                                {"feasible", Status::feasible},
                                                {"infeasible", Status::infeasible},
                                                {"unknown", Status::unknown}}};
inline constexpr Keywords<bool, 2> kSameSequence{{{"free", false}, {"same", true}}};
inline constexpr Keywords<bool, 2> kSwapsAllowed{{{"forbidden", false}, {"allowed", true}}};
inline constexpr Keywords<bool, 2> kCleaningPerBatch{{{"per_unit", false}, {"per_batch", true}}};
inline constexpr Keywords<bool, 6> kTruths{
    {{"true", true}, {"false", false}, {"yes", true}, {"no", false}, {"on", true}, {"off", false}}};

/// Files may cut them to three letters or more.
inline constexpr std::array<std::string_view, 7> kWeekdays{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                           "Friday", "Saturday", "Sunday"};

/// As a changeover's time.
inline constexpr std::string_view kForbidden = "forbidden";

template <class Meaning, std::size_t N>
constexpr std::string_view word_for(Meaning meaning, const Keywords<Meaning, N>& keywords) {
  return std::ranges::find(keywords, meaning, &Keyword<Meaning>::meaning)->word;
}

}  // namespace batchwright::io
