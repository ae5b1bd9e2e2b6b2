file(GLOB targets CONFIGURE_DEPENDS fuzz-*.c)

if(NOT LCDSTAT_FUZZ)
  # Compiled all the same, so that the warnings and the linters cover them.
  add_library(fuzz-targets OBJECT ${targets})
  target_link_libraries(fuzz-targets daemon)
  return()
endif()

foreach(source ${targets})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} daemon)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  list(APPEND names ${name})
endforeach()
add_custom_target(fuzzers DEPENDS ${names})
