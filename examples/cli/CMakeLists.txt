find_package(CLI11 2.1 REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

file(GLOB files CONFIGURE_DEPENDS *.cpp)
twise_add_unity_program(twise_command ${files})
target_link_libraries(twise_command PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(twise_command PROPERTIES OUTPUT_NAME twise RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(TWISE_INSTALL_COMMAND)
  install(TARGETS twise_command)
endif()
