find_package(CLI11 2.1 REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

file(GLOB files CONFIGURE_DEPENDS *.cpp)
twise_add_unity_program(twise_command ${files})
target_link_libraries(twise_command PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(twise_command PROPERTIES OUTPUT_NAME twise RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading the shared C++ library takes as long as sampling a small model, and a quarter of the memory.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  include(CheckLinkerFlag)
  check_linker_flag(CXX "-static-libstdc++;-static-libgcc" TWISE_COMMAND_STATIC_RUNTIME)
  if(TWISE_COMMAND_STATIC_RUNTIME)
    target_link_options(twise_command PRIVATE -static-libstdc++ -static-libgcc)
  endif()
endif()

if(TWISE_INSTALL_COMMAND)
  install(TARGETS twise_command)
endif()
