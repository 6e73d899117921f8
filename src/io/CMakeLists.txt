find_package(nlohmann_json 3.11 REQUIRED)
foreach(library yaml expat zip uchardet xlsxwriter)
  find_library(BATCHWRIGHT_LIB_${library} ${library} REQUIRED)
  list(APPEND libraries ${BATCHWRIGHT_LIB_${library}})
endforeach()

batchwright_layer(io USES plant LINKS nlohmann_json::nlohmann_json ${libraries})
