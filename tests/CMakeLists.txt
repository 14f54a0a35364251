find_package(doctest REQUIRED CONFIG)

set(TWISE_TEST_FLAGS "" CACHE STRING "Further compiler flags for the tests, such as -O1")

add_library(twise_test_main OBJECT main.cpp)
target_link_libraries(twise_test_main PUBLIC doctest::doctest)
target_include_directories(twise_test_main PUBLIC .)
target_compile_features(twise_test_main PUBLIC cxx_std_20)
# Assertions that expand to one call compile several times as fast.
target_compile_definitions(twise_test_main PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS DOCTEST_CONFIG_USE_STD_HEADERS TWISE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(twise_test_main PUBLIC ${TWISE_TEST_FLAGS})

# Each folder with *_test.cpp files becomes one program, and one test of the folder's name.
file(GLOB test_files CONFIGURE_DEPENDS */*_test.cpp)
list(TRANSFORM test_files REPLACE ".*/([^/]+)/[^/]+$" "\\1" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT TARGET twise_command OR CMAKE_CROSSCOMPILING OR NOT UNIX)
  list(REMOVE_ITEM folders cli)
endif()

foreach(folder IN LISTS folders)
  set(files ${test_files})
  list(FILTER files INCLUDE REGEX "/${folder}/[^/]+$")
  twise_add_unity_program(${folder}_tests ${files})
  target_link_libraries(${folder}_tests PRIVATE twise_test_main $<TARGET_NAME_IF_EXISTS:twise::cadical>)
  add_test(NAME ${folder} COMMAND ${folder}_tests)
  set_tests_properties(${folder} PROPERTIES LABELS unit)
endforeach()

if(TARGET cli_tests)
  find_package(nlohmann_json REQUIRED CONFIG)
  add_dependencies(cli_tests twise_command)
  target_link_libraries(cli_tests PRIVATE nlohmann_json::nlohmann_json)
  target_compile_definitions(cli_tests PRIVATE TWISE_COMMAND="$<TARGET_FILE:twise_command>")
endif()
