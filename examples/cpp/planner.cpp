#include <batchwright/files.hpp>
#include <batchwright/report.hpp>
#include <batchwright/solve.hpp>
#include <iostream>

int main(int count, char** words) {
  namespace bw = batchwright;
  if (count != 3) {
    std::cerr << "usage: planner PLANT CHART.svg\n";
    return 2;
  }
  try {
    const bw::Plant plant = bw::read_plant(words[1]);
    const bw::Result result = bw::solve(plant, {.effort = {.work_limit = 100}});
    std::cout << bw::summary_text(plant, result);
    bw::write_file(words[2], bw::chart_svg(plant, result));
  } catch (const bw::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
