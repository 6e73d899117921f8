#pragma once

#include <string>
#include <vector>

namespace batchwright::fuzz {

/// An input that the target accepts.
struct Seed {
  std::string target;
  std::string bytes;
};

/// Written by hand, and made from the examples and from `random_plants` random plants and as many networks.
std::vector<Seed> seeds(int random_plants);

}  // namespace batchwright::fuzz
