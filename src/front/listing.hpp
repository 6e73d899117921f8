#pragma once

#include <memory>

#include "front/dispatcher.hpp"

namespace batchwright::front {

/// A step of the native search takes about as long as so many moves.
inline constexpr std::int64_t kMovesPerStep = 32;

/// Dispatches a few plain genomes, which gives the objectives their scales.
void list_campaigns(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout);

/// Simulated annealing of the weighted objectives over outlines, from a random one.
void anneal_outline(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout,
                    const Values& weights, std::int64_t moves);

/// Simulated annealing of the weighted objectives over genomes, from the best known point for them. At a heat of 1, a
/// change that loses one batch's share of the objectives' ranges is often taken.
void anneal_list(const std::shared_ptr<const Dispatcher>& dispatcher, const Survey& survey, Scout& scout,
                 const Values& weights, double heat, std::int64_t moves);

}  // namespace batchwright::front
