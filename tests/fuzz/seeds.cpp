#include "seeds.hpp"

#include <array>
#include <filesystem>
#include <string_view>
#include <utility>

#include "batchwright/files.hpp"
#include "batchwright/tables.hpp"
#include "io/text.hpp"
#include "support/random_network.hpp"
#include "support/random_plant.hpp"
#include "targets/bundle.hpp"
#include "targets/targets.hpp"

namespace batchwright::fuzz {
namespace {

namespace fs = std::filesystem;
using io::read_bytes;

constexpr std::array<std::pair<const char*, const char*>, 20> kWritten{{
    {"plant", R"(start: 2026-03-02 06:00
time_unit: min
units: [U, V]
products:
  A: &first
    batches: 2
    recipe: &steps
    - {units: {U: 1:30}, storage: ZW}
    - units: [U, V]
      time: 1h 30min
  B: {<<: *first, batches: 1}
  "C": {batches: 1, recipe: *steps}
)"},
    {"events", R"(now: 2026-03-02 08:00
downtime:
  Mill: [[2026-03-02 11:00, 15 h], [30, 31.5]]
orders:
- {id: RUSH, product: red, amount: 3, due: 2026-03-04 21:00, weight: 3}
- {id: 7, product: white, batches: 2, release: 4, deadline: 3 d}
cancel: [1003]
delays:
- {batch: 1001-1, stage: 1, process_end: 2026-03-02 12:00}
)"},
    {"events", R"({"format": 1, "now": 2, "cancel": ["1004"], "downtime": {"Buffer": [[3, 4]]}})"},
    {"tables", R"(events
@@ events.csv
setting,value
now,2026-03-02 08:00
@@ downtime.csv
unit;from;to
Mill;25.03.2026 11:00;25.03.2026 15:00
@@ cancel.csv
order
1003
@@ delays.csv
batch,stage,process end
1001-1,1,6.5
)"},
    {"tables", R"(orders
@@ week.csv
Week 13

Order No;Item;Quantity;Due date (dd/mm/yyyy);release (h);Note
="007";white;1.234,5;03/04/2026 6:30 PM;1,5;"a ""b""
c"
8;red;2,5;25/03/2026;90 min;
Total;;1.237;;;
)"},
    {"tables", "orders\n@@ week.tsv\norder\tproduct\tbatches\tdue\r\nR\xFChr\twhite\t1\t25 Mar 2026\r\n"},
    {"tables",
     "orders soup\n@@ week.csv\nsep=|\nmaterial|order|due|amount|lateness price\nleek cans|a|20260303|4|10\n"},
    {"tables", R"(plan
@@ tasks.csv
batch,product,order,stage,unit,start,end,tank
1001-1,white,1001,1,Mixer 1,2026-03-02 06:00,2026-03-02 09:15,
1001-1,white,1001,2,Mill,3,5.25,Buffer
1001-1,white,1001,3,Filler,6,7.5,
@@ cleanings.csv
unit,from,to,method,start,end
Mill,white,red,wash,5.25,5.75
)"},
    {"tables", R"(plan dynamic-reactor
@@ tasks.csv
batch,product,amount,stage,unit,start,end
P1-1,P1,0.5,1,R,0,1.5
@@ set-points.csv
batch,stage,time,control: u,state: xA
P1-1,1,0,0.5,1
P1-1,1,1,1.5,0.1
)"},
    {"tables", R"(plan soup
@@ runs.csv
run,task,unit,start,end,amount
1,cook tomato,Kettle 1,0,3,8
2,can tomato,Can line,3,7,8
@@ rates.csv
run,start,end,rate
2,3,7,2
@@ holds.csv
tank,material,start,end
Tank 1,tomato soup,3,7
@@ shipments.csv
order,at
grocer,10
)"},
    {"tables", "batches\n@@ past.csv\ntime (min);impact;yield\n1:30;4,5;25%\n100;3;30%\n2 h;2,75;31%\n150;2,5;33%\n"},
    {"benchmark", "jobshop\n# a note\n2 2\n0 3 1 4\n1 2 0 5\n"},
    {"benchmark", "flowshop\n2 2\n0 3 1 4\n0 2 1 5\n"},
    {"benchmark", "sdst\n2 2\n3 4\n2 5\n0 1\n2 0\n0 3\n4 0\n"},
    {"benchmark", "fjsp\n2 2 1.5\n1 2 1 4 2 5\n2 1 1 3 1 2 6\n"},
    {"benchmark", "hybrid\n2 2\n2 1\n3 4\n2 5\n"},
    {"expression", "-2.5e3 * exp(-t / (x + 1)) ^ sqrt(log(t))"},
    {"expression", "t^-x^2 - .5"},
    {"schedule", "starter\nstatus: infeasible\nobjective: cost\nconflict: [a]\ncures: [b]\n"},
    {"schedule", R"(starter
batches:
- id: 1001-1
  product: white
  tasks:
  - {unit: Mixer 1, start: 2026-03-02 06:00, load: 0, process: 0, process_end: 3 h, unload: 180 min, end: 3.25, tank: Buffer}
)"},
}};

/// Only the parts that are read, with a line for each cell and the like.
std::string parts_of(const std::string& workbook) {
  Bundle parts = unzipped(workbook);
  std::erase_if(parts, [](const auto& part) {
    return part.first.starts_with("docProps") || part.first.starts_with("[") || part.first.starts_with("xl/theme");
  });
  std::string text = bundle_text(parts);
  for (const std::string_view tag :
       {"<row ", "</row>", "<c ", "<si>", "<xf ", "<numFmt ", "<sheet ", "<Relationship "}) {
    for (std::size_t at = 0; (at = text.find(tag, at)) != std::string::npos; at += 2) text.insert(at, "\n");
  }
  return text;
}

void add_plant(const Plant& plant, std::vector<Seed>& all) {
  const Folder folder;
  write_csv_folder(folder.path(), plant);
  all.push_back({"tables", "plant\n" + bundle_text(folder.files())});
  all.push_back({"plant", all.size() % 3 == 0 ? to_json(plant) : to_yaml(plant)});
}

void add_files(std::vector<Seed>& all) {
  for (const fs::path& path : fs::directory_iterator("examples")) {
    if (path.extension() != ".yaml" || path.stem().string().ends_with("events") || fs::file_size(path) > 3500) continue;
    all.push_back({"plant", read_bytes(path)});
    add_plant(read_plant(path), all);
  }
  for (const std::string name : {"libreoffice", "openpyxl", "openpyxl-1904"})
    all.push_back({"workbook", parts_of(read_bytes("tests/tables/data/" + name + ".xlsx"))});
  all.push_back({"workbook", read_bytes("tests/tables/data/openpyxl.xlsx")});
  all.push_back({"workbook", parts_of(to_xlsx(read_plant("examples/swap.yaml")))});
  all.push_back({"tables", "batches\n@@ past.csv\n" + read_bytes("examples/past-batches.csv")});
  const Bundle messages{{"recipe.xml", read_bytes("examples/b2mml/recipe.xml")},
                        {"schedule.xml", read_bytes("examples/b2mml/schedule.xml")}};
  for (const auto& message : messages) all.push_back({"b2mml", bundle_text({message})});
  all.push_back({"b2mml", bundle_text(messages)});
}

}  // namespace

std::vector<Seed> seeds(int random_plants) {
  std::vector<Seed> all;
  all.reserve(std::size(kWritten));
  for (const auto& [target, bytes] : kWritten) all.push_back({target, bytes});
  add_files(all);
  add_plant(known_plants().at("starter").plant, all);
  for (const auto& [name, known] : known_plants()) {
    all.push_back({"schedule", name + "\n" + read_bytes("tests/fuzz/plans/" + name + ".json")});
    all.push_back({"tables", "plan " + name + "\n@@ plan.csv\n" + to_csv(known.plant, known.schedule)});
  }
  for (int seed = 1; seed <= random_plants; ++seed) {
    add_plant(support::random_plant(seed, support::Size::tiny), all);
    add_plant(support::random_network(seed), all);
  }
  return all;
}

}  // namespace batchwright::fuzz
