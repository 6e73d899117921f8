find_package(nlohmann_json 3.11 REQUIRED)
find_library(BATCHWRIGHT_LIBYAML yaml REQUIRED)

batchwright_layer(io USES plant LINKS nlohmann_json::nlohmann_json ${BATCHWRIGHT_LIBYAML})
