batchwright_layer(report USES plant io check)

# Each file in assets/ becomes a string literal, which assets.cpp includes. Editing one configures again.
file(GLOB assets CONFIGURE_DEPENDS assets/*.css assets/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
foreach(asset ${assets})
  cmake_path(GET asset FILENAME name)
  file(READ ${asset} text)
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "R\"asset(@text@)asset\"\n" @ONLY)
endforeach()
target_include_directories(batchwright_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
