#pragma once

// A genome in a few numbers for each campaign. Changing one of them moves many batches at once, which a genome that is
// tuned batch by batch no longer allows, so outlines settle the order and the overlap of campaigns first.

#include <vector>

#include "front/genome.hpp"

namespace batchwright::front {

class Outline {
 public:
  /// Whether campaigns are long enough for an outline to be much smaller than a genome.
  static bool suits(const Problem& problem);

  /// The campaigns in a random order, one after the other.
  Outline(const Problem& problem, Scout& scout);

  void mutate(Scout& scout);
  void write(Genome& genome) const;

 private:
  /// The batches of an order, or of a product without orders. They are evenly spread along a stretch of an axis that
  /// only serves to order them.
  struct Campaign {
    int first_batch = 0;
    int batches = 0;
    int made = 0;
    double start = 0;
    double length = 0;
    int first_method = 0;  // Ahead of its first batch.
    int method = 0;
    int first_gene = 0;  // In `genes_`, which has a unit or a rule for each stage.
  };

  void move(Campaign& campaign, Scout& scout);
  void change_units(const Campaign& campaign, Scout& scout);
  void change_methods(Campaign& campaign, Scout& scout);

  const Problem* problem_;
  std::vector<Campaign> campaigns_;
  std::vector<int> genes_;
  int final_method_ = 0;
};

}  // namespace batchwright::front
